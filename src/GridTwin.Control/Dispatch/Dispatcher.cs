using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Turns a plan's set-points into those for the site as it is measured, at every change between two plans. A site that
/// is just as the plan expected gets the plan's set-points.
/// </summary>
/// <param name="site">The site as the controller knows it.</param>
internal sealed class Dispatcher(Site site)
{
    private readonly Network _network = new(site.Assets);
    private readonly StoreTracker _stores = new(site);
    private readonly ResaleGuard _resale = new(site);
    private readonly FinalLevels _finalLevels = new(site);
    private readonly CabinetGuard _cabinets = new(site);

    /// <summary>The cars' flows show in the currents, at the cabinets and in what balances an island.</summary>
    public bool IgnoresCarFlows => site.Grid is not null && !_network.HasNestedLimits;

    /// <summary>Returns when it must be called again, even if nothing changes.</summary>
    public Instant Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan)
    {
        var nextWarmUp =
            plan is null || site.HasNaivePlanner ? Instant.MaxValue : WarmUp.Apply(setPoints, observation, site, plan);
        observation = _cabinets.WithPlugsGivenOut(observation, plan);
        _stores.Adjust(setPoints, observation, plan);
        var draft = new SetPointDraft(setPoints, observation, _network);
        _cabinets.KeepToPower(draft);
        if (plan is not null)
            _finalLevels.Secure(draft, plan);

        // An island balances itself.
        if (observation.Meter is { } meter)
            KeepToGrid(draft, meter, plan);
        new LineGuard(draft, site.Time.NextBoundaryAfter(observation.Now)).Apply();
        _finalLevels.NoteSent(setPoints, observation);
        if (site.Grid?.Tariff is not { DemandInterval: not null } tariff)
            return nextWarmUp;
        return Instant.Min(nextWarmUp, tariff.IntervalAt(observation.Now, site.Time).End);
    }

    private void KeepToGrid(SetPointDraft draft, GridState meter, Plan? plan)
    {
        var guard = new LimitGuard(draft, site);
        if (plan?.Site.Grid is not { } grid)
        {
            guard.Apply(meter, meter.ImportLimitKw);
            return;
        }

        var planned = PlannedImport.Of(plan, grid, meter, draft.Observation.Now);
        var isAtPlannedImport = !draft.IsImportAbove(planned.Kw) && !draft.IsImportBelow(planned.Kw);
        var isAsPlanned = isAtPlannedImport && planned.HasSameLimits && draft.Flows.OverloadKw < Tolerance.Kw;

        var rebalancer = new Rebalancer(draft, site, plan, planned);
        rebalancer.ServeUrgentCars();
        if (isAsPlanned)
            return;

        rebalancer.FollowLoad(meter);
        guard.Apply(meter, planned.CeilingKw);
        if (grid.Tariff.BansResale)
            _resale.Apply(draft, plan, planned);
    }
}
