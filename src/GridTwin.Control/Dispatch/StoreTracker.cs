using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Makes the stores do what a plan meant. A plan counts on full-load efficiencies, so each power is adjusted until the
/// asset's own part-load curve stores the planned energy. No store is asked for what it would refuse.
/// </summary>
internal sealed class StoreTracker(Site site)
{
    private readonly Dictionary<string, Asset> _assets = site.Assets.ToDictionary(asset => asset.Id);

    public void Adjust(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan)
    {
        var isLinearPlan = !site.HasNaivePlanner && plan?.OperatingKw.Count == 0;
        foreach (var (id, state) in observation.States)
        {
            if (!setPoints.TryGetValue(id, out var setPoint) || setPoint.PowerKw == 0)
                continue;

            var kw = isLinearPlan ? AlongCurve(id, state, setPoint.PowerKw) : setPoint.PowerKw;
            setPoints[id] = setPoint with { PowerKw = kw > 0 && IsOnCurve(id, state) ? kw : WithinReach(state, kw) };
        }
    }

    /// <summary>A car that is full gives its power back, and a store stops at the edge of its window.</summary>
    private static double WithinReach(AssetState state, double kw) =>
        state switch
        {
            CarState { MaxKw: 0 } when kw > 0 => 0,
            CarState { Pilot: not null } car => car.LevelKwFor(Math.Max(kw, car.MinKw)),
            CarState car => Math.Clamp(kw, car.MinKw, car.Charging.ChargeKw),
            SocState => state.DrawKwUnder(new SetPoint(kw)),
            _ => kw,
        };

    private static double AlongCurve(ChargingModel charging, double kw)
    {
        if (charging.Converter is null)
            return kw;

        var plannedStoredKw = kw > 0 ? kw * charging.ChargeEfficiency : kw / charging.DischargeEfficiency;
        return charging.PowerKwFor(plannedStoredKw);
    }

    private static double AlongCurve(Hydrogen hydrogen, double kw)
    {
        var unit = hydrogen.UnitFor(kw);
        if (unit.PartLoad is null)
            return kw;

        var plannedKgPerHour = Math.Abs(((Hydrogen)hydrogen.WithoutEffects(PlantEffects.Losses)).KgPerHour(kw));
        double KwAt(double share) => Math.Sign(kw) * double.Lerp(unit.MinKw, hydrogen.MaxPowerKw(Math.Sign(kw)), share);
        return KwAt(Bisection.LargestShare(share => Math.Abs(hydrogen.KgPerHour(KwAt(share))) <= plannedKgPerHour));
    }

    /// <summary>A vehicle that only its curve holds back keeps to that by itself, even as it rises.</summary>
    private bool IsOnCurve(string id, AssetState state) =>
        state is VehicleState now
        && _assets[id] is Vehicle { Charging: { Curve: not null } charging } vehicle
        && now.MaxKw >= charging.LowestReportedKw(now.Soc, vehicle.CapacityKwh, site.Tick) - Tolerance.Kw;

    private double AlongCurve(string id, AssetState state, double kw)
    {
        switch (_assets[CarPark.AssetIdOf(id)], state)
        {
            case (CarPark park, CarState car):
                var adjustedKw = AlongCurve(park.ChargingOf(car.Session), kw);
                var minKw = kw > 0 ? car.MinChargeKw : car.Park.MinDischargeKwOf(car.Session);
                return Math.Abs(adjustedKw) < minKw ? kw : adjustedKw;
            case (Battery battery, _):
                return AlongCurve(battery.Charging, kw);
            case (Hydrogen hydrogen, _):
                return AlongCurve(hydrogen, kw);
            default:
                return kw;
        }
    }
}
