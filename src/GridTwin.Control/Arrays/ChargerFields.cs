namespace GridTwin.Control;

/// <summary>The car at each charger, as its driver has stated it. All values of a free charger are 0.</summary>
internal sealed class ChargerFields(ObservationFields fields, ActionLayout layout, Network network)
{
    private readonly float[] _occupied = fields.Add("charger_occupied", layout.Chargers);
    private readonly float[] _neededKwh = fields.Add("charger_needed_kwh", layout.Chargers);
    private readonly float[] _hoursLeft = fields.Add("charger_hours_left", layout.Chargers);
    private readonly float[] _soc = fields.Add("charger_soc", layout.Chargers);
    private readonly float[] _ratingKw = fields.Add("charger_rating_kw", layout.Chargers);
    private readonly float[] _minKw = fields.Add("charger_min_kw", layout.Chargers);
    private readonly float[] _maxKw = fields.Add("charger_max_kw", layout.Chargers);
    private readonly float[] _minChargeKw = fields.Add("charger_min_charge_kw", layout.Chargers);
    private readonly float[] _currentsAPerKw = fields.Add(
        "charger_a_per_kw",
        network.Circuit is null ? 0 : layout.Chargers,
        LineCurrents.LineCount
    );

    public void Fill(Observation observation)
    {
        foreach (var car in observation.Cars)
        {
            if (layout.IndexOf(car) is not { } index)
                continue;

            var session = car.Session;
            var missingKwh = car.MissingKwh > Tolerance.StoredKwh ? car.MissingKwh : 0;
            _occupied[index] = 1;
            _neededKwh[index] = (float)(missingKwh / car.Park.ChargingOf(session).ChargeEfficiency);
            _hoursLeft[index] = (float)observation.Now.HoursUntil(session.Departure);
            _soc[index] = session.IsMetered ? 0 : (float)(car.StoredKwh / session.CapacityKwh);
            _ratingKw[index] = (float)ActionLayout.RatingKwFor(car);
            _minKw[index] = (float)car.MinKw;
            _maxKw[index] = (float)car.MaxKw;
            _minChargeKw[index] = (float)car.MinChargeKw;
            if (network.Circuit is not null)
                FillCurrents(index, WiringViews.CurrentsPerKw(network, car.Park, session));
        }
    }

    private void FillCurrents(int index, LineCurrents? perKw)
    {
        for (var line = 0; line < LineCurrents.LineCount; line++)
            _currentsAPerKw[(index * LineCurrents.LineCount) + line] = (float)(perKw?[line].Magnitude ?? 0);
    }
}
