using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Uses what a plan says about prices to absorb the difference between the forecast and the site as it is measured.
/// Where the plan holds the import at zero, batteries follow the load up and down. Where it uses all that it may
/// import, power that is not drawn goes to those that can use it. Elsewhere the grid takes the difference.
/// </summary>
internal sealed class Rebalancer(SetPointDraft draft, Site site, Plan plan, PlannedImport planned)
{
    // A car is behind its plan when it lacks more than this, which is below what counts as a shortfall.
    private const double MaxLagKwh = Tolerance.Kwh / 2;

    private static readonly Duration MaxFinePeriod = Duration.FromMinutes(1);

    private readonly Observation _observation = draft.Observation;
    private readonly Instant _now = draft.Observation.Now;

    /// <summary>A car that is limited in how often it may run keeps to the times that the plan gave it.</summary>
    private IEnumerable<CarState> CarsThatCanTakeMore =>
        _observation.Cars.Where(car =>
            car.MaxKw > 0
            && car.Park.Rules is { MaxActiveSteps: null, MaxReversals: null }
            && draft.DrawKw(car.Id, car) >= 0
        );

    /// <summary>
    /// Gives what is left under the ceiling to cars that are behind their plan, or that will be short.
    /// </summary>
    public void ServeUrgentCars()
    {
        if (!draft.IsImportBelow(planned.CeilingKw))
            return;

        var urgent = CarsThatCanTakeMore
            .Select(car => (Car: car, WantedKw: UrgentKw(car)))
            .Where(each => each.WantedKw > 0);
        foreach (var (car, wantedKw) in urgent.OrderBy(each => each.Car.LaxityHours(_now)).ToList())
            Charge(car, wantedKw, planned.CeilingKw);
    }

    public void FollowLoad(GridState meter)
    {
        // Reserve that has been offered rests on the stores' planned powers.
        if (site.Reserve is { } reserve && plan.SetPointAt(reserve.Id, _now)?.PowerKw > 0)
            return;

        var isExportLimited = planned.Kw <= -meter.ExportLimitKw + Tolerance.Kw;
        if (isExportLimited)
        {
            foreach (var (id, source) in _observation.StatesOf<RenewableState>())
                draft.LowerDraw(id, source, -source.AvailableKw, ceilingKw: planned.Kw);
        }

        if (planned.Kw <= Tolerance.Kw)
            draft.LowerBatteries(ceilingKw: 0, PaysToCycle);
        if (planned.Kw >= -Tolerance.Kw)
            AbsorbSurplus();
        if (planned.UsesAllItMay)
            FillUpToCeiling();
    }

    private void AbsorbSurplus()
    {
        StopDischarging(floorKw: 0);
        foreach (var (id, battery) in draft.StationaryBatteries.Where(store => PaysToCycle(store.Id)))
            draft.RaiseDraw(id, battery, battery.MaxKw, floorKw: 0);
        ChargeWaitingCars(ceilingKw: 0);
    }

    private void FillUpToCeiling()
    {
        StopDischarging(planned.CeilingKw);
        ChargeWaitingCars(planned.CeilingKw);
    }

    private void StopDischarging(double floorKw)
    {
        foreach (var (id, battery) in draft.StationaryBatteries)
            draft.RaiseDraw(id, battery, maxDrawKw: 0, floorKw);
    }

    private void ChargeWaitingCars(double ceilingKw)
    {
        if (!draft.IsImportBelow(ceilingKw))
            return;

        foreach (var car in CarsThatCanTakeMore.Where(NeedsEnergy).OrderBy(car => car.LaxityHours(_now)).ToList())
            Charge(car, car.MaxKw, ceilingKw);
    }

    private void Charge(CarState car, double wantedKw, double ceilingKw)
    {
        var beforeKw = draft.DrawKw(car.Id, car);
        var levelKw = Math.Max(car.Pilot?.RoundUpKw(wantedKw) ?? wantedKw, car.MinChargeKw);
        draft.RaiseDraw(car.Id, car, Math.Min(car.MaxKw, levelKw), ceilingKw);

        // A metered car stops by itself. Any other would go on beyond its target.
        if (draft.DrawKw(car.Id, car) > beforeKw && !car.Session.IsMetered && car.MissingKwh > 0)
            draft.StopAtTarget(car.Id);
    }

    /// <summary>A metered car that still takes power needs more, whatever its driver stated.</summary>
    private static bool NeedsEnergy(CarState car) => car.Session.IsMetered || car.MissingKwh > Tolerance.StoredKwh;

    /// <summary>The power that a car should have now in place of its planned one, or 0 if that will do.</summary>
    private double UrgentKw(CarState car)
    {
        if (!NeedsEnergy(car))
            return 0;

        var schedule = plan.Cars.GetValueOrDefault(car.Id);
        if (schedule is null)
            return car.LaxityHours(site.Time.NextBoundaryAfter(_now)) <= 0 ? car.MaxKw : 0;
        if (schedule.At(_now) is not { } period)
            return 0;

        // A plan with long periods holds a tapering car well below what it can take.
        var isHeldBack = period.ForgoneKwh > 0 || plan.ChargePaths.ContainsKey(car.Id);
        if (schedule.IsShort && isHeldBack && period.To - period.From > MaxFinePeriod)
            return car.MaxKw;

        // A plan leaves a little of a full line unused, and knows only the forecast of the loads on it.
        if (schedule.IsShort && IsOnFullLine(car, period))
            return car.MaxKw;

        var efficiency = car.Charging.ChargeEfficiency;
        var scheduledKwh = plan.ScheduledKwh(car.Id, _now, period.To);
        var lagKwh = Math.Min(period.StoredKwh, car.Session.TargetKwh) - car.StoredKwh - (scheduledKwh * efficiency);
        var isCatchingUp = lagKwh > MaxLagKwh && period.Kw >= 0;
        return isCatchingUp ? draft.DrawKw(car.Id, car) + (lagKwh / efficiency / _now.HoursUntil(period.To)) : 0;
    }

    private bool IsOnFullLine(CarState car, CarPeriod period) =>
        period.Tap is { } tap
        && !plan.Lines[plan.Periods.IndexOf(_now)].HasMarginFor([new DrawSwing(tap, period.Kw, period.Kw, car.MaxKw)]);

    /// <summary>
    /// Whether the gap between the buying and the selling price is worth a battery's losses and wear.
    /// </summary>
    private bool PaysToCycle(string batteryId)
    {
        if (plan.SetPointAt(batteryId, _now)?.PowerKw is not (null or 0))
            return true;
        if (plan.Site.Grid is not { } grid || draft.Network.AssetOf(batteryId) is not Battery battery)
            return false;

        var roundTrip = battery.Charging.ChargeEfficiency * battery.Charging.DischargeEfficiency;
        var wear = battery.BookedWear;
        var ageingPerKwh = battery.LinearAgeingOver(site.Time)?.DeepSwingCostPerKwh ?? 0;
        var cyclingCostPerKwh = wear.PerKwhCharged + wear.PerKwhDischarged + (2 * ageingPerKwh);
        var sellPrice = grid.SellPriceAt(_now, plan.Meter, site.Time);
        return grid.BuyPriceAt(_now, plan.Meter, site.Time) > (sellPrice / roundTrip) + cyclingCostPerKwh;
    }
}
