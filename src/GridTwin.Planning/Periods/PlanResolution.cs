namespace GridTwin.Planning;

/// <summary>
/// Chooses a plan's periods. A step is cut wherever a price, a limit or a profile changes or a car comes or goes,
/// which makes the plan exact. A kind of change that would make the model too large is averaged over the step instead.
/// </summary>
internal sealed class PlanResolution
{
    // The variables that cuts may add to the model, as estimated here.
    private const int MaxAddedVariables = 120_000;

    // A plan that is replaced soon is cut beyond that time only if it stays this small.
    private const int MaxAddedToRollingPlan = 600;

    private const int VariablesPerAsset = 3;

    private readonly List<Instant> _cuts = [];
    private readonly List<ChangeKind> _averaged = [];
    private readonly Site _site;
    private readonly TimeGrid _window;

    /// <param name="site">The site to plan.</param>
    /// <param name="window">The steps to plan.</param>
    /// <param name="parkedCars">The cars that are there when the window starts.</param>
    /// <param name="followedUntil">When the next plan takes over.</param>
    public PlanResolution(Site site, TimeGrid window, IEnumerable<CarState> parkedCars, Instant followedUntil)
    {
        _site = site;
        _window = window;
        Changes = new StepChanges(site, window, parkedCars);
        if (site.HasNaivePlanner)
        {
            _averaged.AddRange(Enum.GetValues<ChangeKind>());
            return;
        }

        foreach (var kind in Enum.GetValues<ChangeKind>())
        {
            var changes = Changes.Until(window.End, kind);
            if (followedUntil < window.End && AddedVariables(changes) > MaxAddedToRollingPlan)
                changes.RemoveAll(time => time > followedUntil);

            if (changes.Count == 0 || AddedVariables(changes) <= MaxAddedVariables)
                _cuts.AddRange(changes);
            else
                _averaged.Add(kind);
        }
    }

    public StepChanges Changes { get; }

    /// <summary>The kinds of change within a step that the plan is too large, or too naive, to follow.</summary>
    public IReadOnlyList<ChangeKind> Averaged => _averaged;

    public PlanPeriods Periods => new(_window, _cuts);

    /// <summary>For one plan that is followed to the end of its window.</summary>
    public static PlanResolution Of(Site site, TimeGrid window) =>
        new(site, window, parkedCars: [], followedUntil: window.End);

    /// <summary>What these cuts add, together with those that are chosen already.</summary>
    private long AddedVariables(List<Instant> changes)
    {
        List<Instant> cuts = [.. _cuts.Union(changes).Order()];
        int CutsBefore(Instant time)
        {
            var index = cuts.BinarySearch(time);
            return index >= 0 ? index : ~index;
        }

        var ofCars = Changes.Stays.Sum(stay =>
            (long)stay.VariablesPerPeriod * (CutsBefore(stay.To) - CutsBefore(stay.From))
        );
        return ofCars + ((long)cuts.Count * _site.Assets.Count * VariablesPerAsset);
    }
}
