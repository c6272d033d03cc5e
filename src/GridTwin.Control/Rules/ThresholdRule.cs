namespace GridTwin.Control;

/// <summary>
/// Holds the import at a threshold. Cars, then batteries, take the power that is left below it, and batteries cover
/// the demand above it. Only cars that are running out of time, and batteries that must regain their final state of
/// charge, may exceed it. A threshold of 0 gives self-consumption, and a higher one gives peak shaving.
/// </summary>
/// <param name="site">The site as it is expected.</param>
/// <param name="thresholdKwFor">Gives the threshold from the import limit that is in force.</param>
/// <param name="reserve">How long before its deadline each car and battery should have finished charging.</param>
internal sealed class ThresholdRule(Site site, Func<double, double> thresholdKwFor, Duration reserve) : IRule
{
    // A full battery rests until it has lost this much, or self-discharge would have it topped up in endless bursts.
    private const double TopUpSoc = 0.01;

    private readonly HashSet<string> _urgentCars = [];
    private readonly Dictionary<string, double> _socWhenFull = [];

    public void Allocate(PowerBudget budget, Observation observation)
    {
        var now = observation.Now;
        var thresholdKw = thresholdKwFor(budget.LimitKw);

        // The rule is asked again at the step's end at the latest.
        var stepEnd = site.Time.NextBoundaryAfter(now);
        foreach (var car in budget.WaitingCars.OrderBy(car => car.LaxityHours(now)))
        {
            // An urgent car stays urgent, so that its charger does not switch on and off.
            if (car.LaxityHours(stepEnd) < reserve.TotalHours)
                _urgentCars.Add(car.Id);
            budget.Charge(car, _urgentCars.Contains(car.Id) ? budget.LimitKw : thresholdKw);
        }

        foreach (var battery in site.Assets.OfType<Battery>().Where(store => store is not Vehicle))
        {
            if (observation.States[battery.Id] is not BatteryState state)
                continue;

            TrackFullness(battery, state);
            var isResting = _socWhenFull.ContainsKey(battery.Id);
            var preferredImportKw = isResting ? Math.Min(thresholdKw, budget.ImportKw) : thresholdKw;
            var minImportKw = budget.ImportKw + MinPowerKw(battery, state, now, stepEnd);
            budget.Steer(battery.Id, state, Math.Max(preferredImportKw, minImportKw));
        }
    }

    /// <summary>
    /// The lowest power for the rest of this step that keeps the final state of charge within reach. It is negative
    /// where the battery can afford to discharge.
    /// </summary>
    private double MinPowerKw(Battery battery, BatteryState state, Instant now, Instant stepEnd)
    {
        var charging = battery.Charging;
        var missingKwh = (battery.SocFinal - state.Soc) * battery.CapacityKwh * state.Health;
        var laterHours = Math.Max(0, stepEnd.HoursUntil(site.Time.End - reserve));
        var reachableLaterKwh = charging.ChargeKw * charging.ChargeEfficiency * laterHours;

        var neededNowKwh = missingKwh - reachableLaterKwh;
        var atTerminalsKwh =
            neededNowKwh > 0 ? neededNowKwh / charging.ChargeEfficiency : neededNowKwh * charging.DischargeEfficiency;
        return atTerminalsKwh / now.HoursUntil(stepEnd);
    }

    private void TrackFullness(Battery battery, BatteryState state)
    {
        var isFull = state.MaxKw == 0 && state.Soc > battery.SocMax - TopUpSoc;
        if (isFull)
            _socWhenFull[battery.Id] = state.Soc;
        else if (state.Soc < _socWhenFull.GetValueOrDefault(battery.Id) - TopUpSoc)
            _socWhenFull.Remove(battery.Id);
    }
}
