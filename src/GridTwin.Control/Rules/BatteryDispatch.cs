namespace GridTwin.Control;

/// <summary>
/// Runs the stationary batteries once the cars are served. Under every rule they relieve overloaded feeders and return
/// to their SoC window. Given targets, they also hold the import at a threshold and regain their final charge.
/// </summary>
/// <param name="knowledge">The site as it is expected.</param>
/// <param name="reserve">How long before the run's end each battery should have its final charge.</param>
internal sealed class BatteryDispatch(PriorKnowledge knowledge, Duration reserve)
{
    // A full battery rests until it has lost this much, or self-discharge would have it topped up in endless bursts.
    private const double TopUpSoc = 0.01;

    private readonly TimeGrid _time = knowledge.Site.Time;
    private readonly Dictionary<string, double> _socWhenFull = [];
    private readonly List<Battery> _batteries =
    [
        .. knowledge
            .Site.Assets.OfType<Battery>()
            .Where(battery => battery is not Vehicle && knowledge.Network.DrawsOn(battery, knowledge.Network.MainBus)),
    ];

    public double CapacityKwh => _batteries.Sum(battery => battery.CapacityKwh);

    /// <summary>The batteries as they are now, each with the charge that keeps its final one within reach.</summary>
    /// <param name="observation">The present states.</param>
    /// <param name="refillKw">The most power that they can count on later, all together.</param>
    public List<ObservedBattery> Observe(Observation observation, double refillKw = double.PositiveInfinity)
    {
        var observed = new List<ObservedBattery>();
        if (_batteries.Count == 0)
            return observed;

        var now = observation.Now;
        var stepEnd = _time.NextBoundaryAfter(now);
        var laterHours = Math.Max(0, stepEnd.HoursUntil(_time.End - reserve));
        var isOutage = observation.Faults.Any(fault => fault.Kind == FaultKind.Outage && fault.IsActiveAt(now));
        var ratingsKw = Math.Max(Tolerance.Kw, _batteries.Sum(battery => battery.Charging.ChargeKw));
        var refillShare = Math.Clamp(refillKw / ratingsKw, 0, 1);
        foreach (var battery in _batteries)
        {
            if (observation.States[battery.Id] is not BatteryState state)
                continue;

            var storedKw = refillShare * battery.Charging.ChargeKw * battery.Charging.ChargeEfficiency;
            var reachableSoc = storedKw * laterHours / (battery.CapacityKwh * state.Health);
            var lowestSoc = battery.SocFinal - reachableSoc;
            double? requiredSoc = !isOutage && lowestSoc > battery.SocMin ? lowestSoc : null;
            observed.Add(new(battery, state, battery.FloorSoc(isOutage), requiredSoc, now.HoursUntil(stepEnd)));
        }

        return observed;
    }

    public void Dispatch(PowerBudget budget, List<ObservedBattery> batteries, BatteryTargets? targets)
    {
        foreach (var observed in batteries)
            budget.RelieveFeeders(observed.Battery, observed.State.MinKw, observed.State.MaxKw);

        foreach (var observed in batteries)
        {
            if (targets is not null)
                HoldThreshold(budget, observed, targets);
            ReturnToWindow(budget, observed, targets?.RefillCeilingKw ?? budget.LimitKw);
        }
    }

    private static void ReturnToWindow(PowerBudget budget, ObservedBattery observed, double ceilingKw)
    {
        var battery = observed.Battery;
        var toleranceSoc = Tolerance.Kwh / observed.CapacityKwh;
        if (observed.State.Soc < observed.FloorSoc - toleranceSoc)
            budget.Raise(battery, observed.KwToReach(observed.FloorSoc), ceilingKw);
        else if (observed.State.Soc > battery.SocMax + toleranceSoc)
            budget.Lower(battery, observed.KwToReach(battery.SocMax), budget.FloorKw);
    }

    private void HoldThreshold(PowerBudget budget, ObservedBattery observed, BatteryTargets targets)
    {
        var battery = observed.Battery;
        TrackFullness(battery, observed.State);
        if (budget.ImportKw > Math.Min(targets.ThresholdKw, budget.LimitKw))
            budget.Lower(battery, observed.State.MinKw, targets.ThresholdKw);
        else if (!_socWhenFull.ContainsKey(battery.Id))
            budget.Raise(battery, observed.State.MaxKw, targets.ThresholdKw);

        budget.Raise(battery, observed.LowestKw, targets.RefillCeilingKw);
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
