namespace GridTwin.Control;

/// <summary>
/// Chooses the generators that run by a priority list: the cheapest first, until the demand is covered. If the site
/// cannot take their minimum outputs, it tries shorter lists, and takes the one that comes nearest to a balance.
/// </summary>
internal sealed class UnitCommitment(IslandDemand demand, IslandOutlook outlook, Instant now)
{
    /// <param name="meritOrder">The generators that have not failed, the cheapest first.</param>
    public List<ObservedGenerator> Choose(List<ObservedGenerator> meritOrder)
    {
        var heldOn = meritOrder.FindAll(unit => unit.State.IsOn && now < unit.MaySwitchAt);
        var free = meritOrder.FindAll(unit => now >= unit.MaySwitchAt);
        var cheapest = Commit(heldOn, free);
        if (free.Count == 0 || SurplusKw(cheapest) <= Tolerance.Kw)
            return cheapest;

        var neededKw = free.Max(unit => demand.KwToStart(unit.LeadTime));
        double MismatchKw(List<ObservedGenerator> units) =>
            SurplusKw(units) + Math.Max(0, neededKw - units.Sum(unit => unit.CapacityKw));

        var withoutOne = free.Select(omitted => free.Where(unit => unit != omitted));
        var withoutCheapest = Enumerable.Range(1, free.Count).Select(count => free.Skip(count));
        var alternatives = withoutOne.Concat(withoutCheapest).Select(list => Commit(heldOn, list));
        return alternatives.Prepend(cheapest).MinBy(MismatchKw)!;
    }

    private List<ObservedGenerator> Commit(List<ObservedGenerator> heldOn, IEnumerable<ObservedGenerator> priorityList)
    {
        List<ObservedGenerator> committed = [.. heldOn];
        foreach (var unit in priorityList)
        {
            if (IsNeeded(unit, committed))
                committed.Add(unit);
        }

        return committed;
    }

    private bool IsNeeded(ObservedGenerator unit, List<ObservedGenerator> committed)
    {
        var neededKw = unit.State.IsOn ? demand.KwToKeepRunning(unit.LeadTime) : demand.KwToStart(unit.LeadTime);
        if (neededKw > committed.Sum(other => other.CapacityKw) + Tolerance.Kw)
            return true;

        // It carries the loads while cheaper generators warm up.
        var deliveredKw = committed.Where(other => other.DeliversAtOnce).Sum(other => other.CapacityKw);
        return unit.DeliversAtOnce && demand.UnservedKw > deliveredKw + Tolerance.Kw;
    }

    /// <summary>How far the minimum outputs exceed what the site can take, once the generators deliver.</summary>
    private double SurplusKw(List<ObservedGenerator> units)
    {
        var delays = units.Where(unit => !unit.DeliversAtOnce).Select(unit => unit.Generator.StartDelay);
        var riseKw = Math.Max(0, outlook.RiseKwWithin(delays.DefaultIfEmpty().Max()));
        return Math.Max(0, units.Sum(unit => unit.Generator.MinRunningKw) - demand.AbsorbableKw - riseKw);
    }
}
