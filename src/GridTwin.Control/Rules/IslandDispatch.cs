namespace GridTwin.Control;

/// <summary>
/// Runs a site that has generators while it has no grid. The generators and batteries take the grid's place for the
/// rule. Batteries store any surplus and cover the demand, and the generators supply the rest, the cheapest first.
/// </summary>
internal sealed class IslandDispatch(IRule rule, BatteryDispatch batteryDispatch, PriorKnowledge knowledge)
{
    private static readonly Duration Horizon = Duration.FromDays(1);

    private readonly Site _site = knowledge.Site;
    private readonly Lazy<Profile> _netLoadKw = new(() => IslandOutlook.NetLoadKwOf(knowledge.Site, knowledge.Network));
    private readonly Dictionary<string, double> _lastStepKw = [];
    private readonly List<Generator> _meritOrder =
    [
        .. knowledge
            .Site.Assets.OfType<Generator>()
            .Where(generator => knowledge.Network.DrawsOn(generator, knowledge.Network.MainBus))
            .OrderBy(generator => FullLoadCostPerKwh(generator, knowledge.Site.EmissionPrices)),
    ];

    /// <summary>Null where no generator is called for: the site has none, or no outage is in sight.</summary>
    public IslandOutlook? OutlookFor(Observation observation)
    {
        if (_meritOrder.Count == 0)
            return null;

        TrackOutputs(observation);
        var outlook = new IslandOutlook(_site, _netLoadKw.Value, observation);
        return outlook.IsIslandAhead ? outlook : null;
    }

    /// <summary>The generators that are to run, and when that choice is next due.</summary>
    public (List<ObservedGenerator> Running, Instant NextAt) Commit(
        PowerBudget trial,
        Observation observation,
        IslandOutlook outlook
    )
    {
        var units = Observe(observation);
        SwitchOffGenerators(trial, observation);
        var batteries = ObserveBatteries(trial, observation, outlook);
        trial.IslandSupplyKw = units.Sum(unit => unit.CapacityKw) + SpareKw(trial, batteries);

        var demand = new IslandDemand(trial, rule, observation, outlook, batteries);
        var chosen = new UnitCommitment(demand, outlook, observation.Now).Choose(units);
        var running = units.FindAll(chosen.Contains);
        running.AddRange(units.Except(chosen).Where(unit => unit.MustRampDown));
        return (running, NextChoiceAt(units, outlook, trial));
    }

    public void Dispatch(
        PowerBudget budget,
        Observation observation,
        IslandOutlook outlook,
        List<ObservedGenerator> running
    )
    {
        SwitchOffGenerators(budget, observation);
        var batteries = ObserveBatteries(budget, observation, outlook);
        var delivering = running.FindAll(unit => unit.DeliversAtOnce);
        foreach (var unit in delivering)
            budget.Set(unit.Generator.Id, unit.State, new SetPoint(unit.LowestKw));
        var headroomKw = budget.SupplyKwOf(delivering.Select(unit => ((Asset)unit.Generator, -unit.HighestKw)));

        budget.IslandSupplyKw = headroomKw + SpareKw(budget, batteries);
        budget.ChargeVehicles();
        rule.ChargeCars(budget, observation);

        // Where the generators cannot cover the demand alone, they run at full output to make the batteries last.
        budget.IslandSupplyKw = headroomKw;
        var thresholdKw = budget.ImportKw > headroomKw ? headroomKw : 0;
        batteryDispatch.Dispatch(budget, batteries, new BatteryTargets(thresholdKw, budget.LimitKw));
        foreach (var unit in delivering)
        {
            budget.RelieveFeeders(unit.Generator, -unit.HighestKw, -unit.LowestKw);
            budget.Lower(unit.Generator, -unit.HighestKw, floorKw: 0);
        }
    }

    private static double FullLoadCostPerKwh(Generator generator, EmissionPrices emissionPrices)
    {
        var quadraticPerKwh = (generator.QuadraticCost?.PerKw2H ?? 0) * generator.MaxKw;
        var noLoadPerKwh = generator.NoLoadCostPerH / generator.MaxKw;
        return generator.CostPerKwh + generator.Footprint.CostPerKwh(emissionPrices) + quadraticPerKwh + noLoadPerKwh;
    }

    /// <summary>What the batteries can give without losing a charge that they must keep.</summary>
    private static double SpareKw(PowerBudget budget, List<ObservedBattery> batteries) =>
        budget.SupplyKwOf(batteries.Select(entry => ((Asset)entry.Battery, Math.Min(0, entry.LowestKw))));

    /// <summary>When a minimum time ends, or a generator must start to be warm for a change that is expected.</summary>
    private static Instant NextChoiceAt(List<ObservedGenerator> units, IslandOutlook outlook, PowerBudget budget)
    {
        var now = budget.Now;
        var switchTimes = units.Select(unit => unit.MaySwitchAt).Where(time => time > now);
        var delays = units.Select(unit => unit.Generator.StartDelay);
        var startTimes = delays.Select(delay => outlook.NextChangeAfter(now + delay) - delay);
        return switchTimes.Concat(startTimes).Append(budget.StepEnd).Min();
    }

    private void TrackOutputs(Observation observation)
    {
        var now = observation.Now;
        if (!_site.Time.IsBoundary(now))
            return;

        foreach (var (id, state) in observation.StatesOf<GeneratorState>())
            _lastStepKw[id] = state.OutputKw;
    }

    /// <summary>The generators that have not failed, the cheapest first.</summary>
    private List<ObservedGenerator> Observe(Observation observation)
    {
        var units = new List<ObservedGenerator>();
        foreach (var generator in _meritOrder)
        {
            if (observation.States[generator.Id] is GeneratorState state)
                units.Add(new(generator, state, _lastStepKw.GetValueOrDefault(generator.Id), _site.Time));
        }

        return units.FindAll(unit => unit.CapacityKw > 0);
    }

    private void SwitchOffGenerators(PowerBudget budget, Observation observation)
    {
        foreach (var generator in _meritOrder)
            budget.Set(generator.Id, observation.States[generator.Id], new SetPoint(0));
    }

    /// <summary>The spare output of the fewest generators that could fill the batteries within the horizon.</summary>
    private double RefillKw(List<ObservedGenerator> units, double loadKw)
    {
        var enoughKw = batteryDispatch.CapacityKwh / Horizon.TotalHours;
        return units.Aggregate(-loadKw, (spareKw, unit) => spareKw < enoughKw ? spareKw + unit.CapacityKw : spareKw);
    }

    /// <summary>The batteries keep the energy for the coming peaks that the generators cannot cover alone.</summary>
    private List<ObservedBattery> ObserveBatteries(PowerBudget budget, Observation observation, IslandOutlook outlook)
    {
        var units = Observe(observation);
        var meanLoadKw = Math.Max(0, budget.ImportKw + outlook.MeanRiseKw(Horizon));
        var batteries = batteryDispatch
            .Observe(observation, RefillKw(units, meanLoadKw))
            .ConvertAll(entry => entry.WithPresentRange());

        var chargeKw = batteries.Sum(entry => entry.Battery.Charging.ChargeKw);
        if (outlook.KwhForPeaks(units.Sum(unit => unit.CapacityKw), chargeKw, Horizon) is not { } keptKwh)
            return batteries;

        // Each battery keeps the same share of its window.
        var keptShare = keptKwh / Math.Max(Tolerance.Kwh, batteries.Sum(entry => entry.UsableKwhWhenFull));
        return batteries.ConvertAll(entry => entry.Keeping(keptShare));
    }
}
