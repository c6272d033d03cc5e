namespace GridTwin.Control;

/// <summary>The assets that take a set-point, other than the chargers. A reading that one does not have is 0.</summary>
internal sealed class AssetFields(ObservationFields fields, IReadOnlyList<Asset> assets)
{
    private readonly float[] _minKw = fields.Add("asset_min_kw", assets.Count);
    private readonly float[] _maxKw = fields.Add("asset_max_kw", assets.Count);
    private readonly float[] _soc = fields.Add("asset_soc", assets.Count);
    private readonly float[] _pressureBar = fields.Add("asset_pressure_bar", CountIfAny<Hydrogen>(assets));
    private readonly float[] _isOn = fields.Add("asset_is_on", CountIfAny<Generator>(assets));
    private readonly float[] _shiftedKwh = fields.Add("asset_shifted_kwh", CountIfAny<Load>(assets));
    private readonly float[] _hoursLeft = fields.Add("asset_hours_left", CountIfAny<Vehicle>(assets));
    private readonly float[] _tripKwh = fields.Add("asset_trip_kwh", CountIfAny<Vehicle>(assets));

    public void Fill(Observation observation)
    {
        foreach (var (index, asset) in assets.Index())
        {
            var state = observation.States[asset.Id];
            var gauges = state.GaugesOf(asset);
            _minKw[index] = (float)gauges.MinKw;
            _maxKw[index] = (float)gauges.MaxKw;
            _soc[index] = (float)(gauges.Soc ?? 0);
            if (asset is Hydrogen)
                _pressureBar[index] = (float)(gauges.PressureBar ?? 0);
            if (asset is Generator)
                _isOn[index] = gauges.IsOn == true ? 1 : 0;
            if (state is LoadState load)
                _shiftedKwh[index] = (float)load.ShiftedTodayKwh;
            if (asset is Vehicle vehicle && vehicle.TripAfter(observation.Now) is { } trip)
            {
                _hoursLeft[index] = (float)observation.Now.HoursUntil(trip.Departure);
                _tripKwh[index] = (float)trip.EnergyKwh;
            }
        }
    }

    private static int CountIfAny<T>(IReadOnlyList<Asset> assets) => assets.OfType<T>().Any() ? assets.Count : 0;
}
