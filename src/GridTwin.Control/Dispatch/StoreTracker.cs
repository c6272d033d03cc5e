using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Makes the stores do what a plan meant. A plan counts on full-load efficiencies, so each power is adjusted until the
/// asset's own part-load curve stores the planned energy. No store is asked for what it would refuse, and in the run's
/// last step a battery is steered to its final charge by what it reports.
/// </summary>
internal sealed class StoreTracker(Site site)
{
    // A reported rate that is further than this from the model's belongs to some other set-point.
    private const double MaxRateError = 0.5;

    private readonly Dictionary<string, Asset> _assets = site.Assets.ToDictionary(asset => asset.Id);

    // What each battery was last told, which its reported rate of change answers.
    private readonly Dictionary<string, double> _sentKw = [];

    public void Adjust(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan)
    {
        var isLinearPlan = !site.HasNaivePlanner && plan?.OperatingKw.Count == 0;
        foreach (var (id, state) in observation.States)
        {
            if (!setPoints.TryGetValue(id, out var setPoint) || setPoint.PowerKw == 0)
                continue;

            var kw = isLinearPlan ? AlongCurve(id, state, setPoint.PowerKw) : setPoint.PowerKw;
            setPoints[id] = setPoint with { PowerKw = WithinReach(state, kw) };
        }
    }

    /// <summary>
    /// Raises each store that would otherwise end the run below its final charge, and protects that draw.
    /// </summary>
    public void SecureFinalCharge(SetPointDraft draft, Plan plan)
    {
        var now = draft.Observation.Now;
        if (site.Time.NextBoundaryAfter(now) < site.Time.End)
            return;

        bool CanBeSteered(string id) =>
            plan.Trace[id].Total(Quantity.FinalShortfallKwh) == 0
            && plan.SetPoints[id].NextChangeAfter(now) >= site.Time.End;

        var hoursLeft = now.HoursUntil(site.Time.End);
        foreach (var (id, state) in draft.Observation.StatesOf<HydrogenState>().Where(tank => CanBeSteered(tank.Id)))
            SecureFinalMass(draft, (Hydrogen)_assets[id], state, hoursLeft);

        foreach (var (id, state) in draft.StationaryBatteries.Where(store => CanBeSteered(store.Id)))
        {
            var battery = (Battery)_assets[id];

            // What it has above its final charge may be spent, and what it lacks must be made up.
            var capacityKwh = battery.CapacityKwh * state.Health;

            var neededKw = ((battery.SocFinal - state.Soc) * capacityKwh / hoursLeft) - UnmodelledKw(battery, state);
            var lowestKw = Math.Clamp(battery.Charging.PowerKwFor(neededKw), state.MinKw, state.MaxKw);
            draft.ProtectedDrawKw[id] = lowestKw;
            if (draft.DrawKw(id, state) < lowestKw - Tolerance.Kw)
                draft.SetDraw(id, state, lowestKw);
        }
    }

    public void NoteSent(Dictionary<string, SetPoint> setPoints, Observation observation)
    {
        foreach (var (id, state) in observation.StatesOf<BatteryState>())
            _sentKw[id] = state.DrawKwUnder(setPoints.GetValueOrDefault(id));
    }

    /// <summary>
    /// Runs the fuel cell less or the electrolyser more, to make up for start delays and part-load losses.
    /// </summary>
    private static void SecureFinalMass(SetPointDraft draft, Hydrogen hydrogen, HydrogenState state, double hoursLeft)
    {
        var neededKgPerHour = (hydrogen.Tank.InitialKg - hydrogen.Tank.MassKgAt(state.PressureBar)) / hoursLeft;
        var plannedKw = draft.DrawKw(hydrogen.Id, state);
        var lackingKwh = (neededKgPerHour - hydrogen.KgPerHour(plannedKw)) * hoursLeft * Hydrogen.KwhPerKg;
        if (lackingKwh <= Tolerance.Kwh / 2)
            return;

        var lowestKw = neededKgPerHour > 0 ? hydrogen.Electrolyser.MinKw : plannedKw;
        var highestKw = neededKgPerHour > 0 ? hydrogen.MaxPowerKw(1) : -hydrogen.FuelCell.MinKw;
        double KwAt(double share) => double.Lerp(lowestKw, highestKw, share);
        var kw = KwAt(Bisection.LargestShare(share => hydrogen.KgPerHour(KwAt(share)) <= neededKgPerHour));
        var stopsFuelCell = neededKgPerHour <= 0 && hydrogen.KgPerHour(highestKw) < neededKgPerHour;
        draft.SetDraw(hydrogen.Id, state, stopsFuelCell ? 0 : kw);
    }

    /// <summary>A car that is full gives its power back, and a store stops at the edge of its window.</summary>
    private static double WithinReach(AssetState state, double kw) =>
        state switch
        {
            CarState { MaxKw: 0 } when kw > 0 => 0,
            CarState car => Math.Clamp(kw, car.MinKw, car.Park.ChargingOf(car.Session).ChargeKw),
            BatteryState or ThermalStoreState => state.DrawKwUnder(new SetPoint(kw)),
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
        var unit = kw > 0 ? hydrogen.Electrolyser : hydrogen.FuelCell;
        if (unit.PartLoad is null)
            return kw;

        var plannedKgPerHour = Math.Abs(((Hydrogen)hydrogen.WithoutEffects(PlantEffects.Losses)).KgPerHour(kw));
        double KwAt(double share) => Math.Sign(kw) * double.Lerp(unit.MinKw, hydrogen.MaxPowerKw(Math.Sign(kw)), share);
        return KwAt(Bisection.LargestShare(share => Math.Abs(hydrogen.KgPerHour(KwAt(share))) <= plannedKgPerHour));
    }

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

    /// <summary>How much faster the battery reports to be filling than its last set-point explains.</summary>
    private double UnmodelledKw(Battery battery, BatteryState state)
    {
        var reportedKw = state.SocPerHour * battery.CapacityKwh * state.Health;
        var modelledKw = battery.Charging.StoredKw(_sentKw.GetValueOrDefault(battery.Id));
        var selfDischargeKw = battery.SelfDischargeKw + (state.Soc * battery.CapacityKwh * battery.LeakPerHour);
        var errorKw = reportedKw - modelledKw;
        return Math.Abs(errorKw + selfDischargeKw) <= MaxRateError * Math.Abs(modelledKw) ? errorKw : -selfDischargeKw;
    }
}
