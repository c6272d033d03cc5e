namespace GridTwin.Control;

/// <summary>
/// Holds the import at a threshold: cars, then batteries, take what lies below it, and batteries cover what lies above.
/// Only cars that are running out of time, and batteries that must regain their final charge, may pass it.
/// A threshold of 0 is self-consumption; a higher one shaves peaks.
/// </summary>
internal sealed class ThresholdRule(Site site, Func<double, double> thresholdOfLimitKw, Duration reserve) : IRule
{
    // A full battery is left until it has lost this much, or self-discharge would have it topped up in endless bursts.
    private const double TopUpSoc = 0.01;
    private readonly HashSet<string> _urgent = [];
    private readonly Dictionary<string, double> _fullAtSoc = [];

    public void Allocate(PowerBudget budget, Observation observation)
    {
        var (now, thresholdKw) = (observation.Now, thresholdOfLimitKw(budget.LimitKw));

        // It is next asked at the step's end at the latest. Once urgent, always urgent, so that nothing flickers.
        var nextAsked = site.Time.NextBoundaryAfter(now);
        foreach (var car in budget.Waiting.OrderBy(car => car.SpareHours(now)))
        {
            if (car.SpareHours(nextAsked) < reserve.TotalHours)
                _urgent.Add(car.Id);
            budget.Charge(car, _urgent.Contains(car.Id) ? budget.LimitKw : thresholdKw);
        }

        foreach (var battery in site.Assets.OfType<Battery>().Where(store => store is not Vehicle))
        {
            if (observation.States[battery.Id] is not BatteryState state)
                continue;

            var (charging, hoursToNext) = (battery.Charging, now.HoursUntil(nextAsked));
            var missingKwh = (battery.SocFinal - state.Soc) * battery.CapacityKwh * state.Health;
            var laterKwh =
                charging.ChargeKw
                * charging.ChargeEfficiency
                * Math.Max(0, nextAsked.HoursUntil(site.Time.End - reserve));

            // The least power that keeps its final charge within reach. It gives way to the grid limit.
            var leastKw =
                missingKwh > laterKwh
                    ? (missingKwh - laterKwh) / charging.ChargeEfficiency / hoursToNext
                    : (missingKwh - laterKwh) * charging.DischargeEfficiency / hoursToNext;
            if (state.HighestKw == 0 && state.Soc > battery.SocMax - TopUpSoc)
                _fullAtSoc[battery.Id] = state.Soc;
            else if (state.Soc < _fullAtSoc.GetValueOrDefault(battery.Id) - TopUpSoc)
                _fullAtSoc.Remove(battery.Id);
            budget.Steer(
                battery.Id,
                state,
                Math.Max(
                    _fullAtSoc.ContainsKey(battery.Id) ? Math.Min(thresholdKw, budget.ImportKw) : thresholdKw,
                    budget.ImportKw + leastKw
                )
            );
        }
    }
}
