using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>Which remedies are checked by a run.</summary>
internal enum AdviceScope
{
    None,
    Cheap,
    All,
}

/// <summary>
/// Checks remedies by playing a run again with each. What is cheap is counted in work, never in time, so that the same
/// run gets the same advice on every machine.
/// </summary>
/// <param name="record">The run.</param>
/// <param name="controller">The name of its controller.</param>
/// <param name="scope">Which remedies to check.</param>
/// <param name="play">Plays a world under the named controller, or under the run's own if the name is null.</param>
internal sealed class AdviceChecks(
    RunRecord record,
    string controller,
    AdviceScope scope,
    Func<World, string?, Task<RunRecord>> play
)
{
    private const int MaxPlays = 6;

    // A unit of work is one step of one asset or parked car, which takes about 10 µs.
    private const double CheapWork = 60_000;

    // Each plan costs about as much as this many plays without one.
    private const double PlaysPerSolve = 4;

    private readonly Dictionary<string, RunRecord> _playedControllers = [];
    private double _work;
    private int _plays;

    public async Task<List<Trial>> RunAsync(World world)
    {
        List<Trial> trials = [];
        if (scope == AdviceScope.None || record.Violations.Count == 0 || record.Site.HasOutsideModels)
            return trials;

        var drivers = new ShortDrivers(record, Remedies.HeedsLimits(controller)).All();
        foreach (var remedy in Remedies.For(record, controller, drivers).Where(remedy => remedy.CanBePlayed))
        {
            if (await StrongestNeededAsync(world, remedy).ConfigureAwait(false) is { } trial)
                trials.Add(trial);
        }

        return trials;
    }

    /// <summary>
    /// Raises the dose for as long as that helps. The trial keeps the first remedy's place in the advice.
    /// </summary>
    private async Task<Trial?> StrongestNeededAsync(World world, Remedy remedy)
    {
        if (await TryAsync(world, remedy).ConfigureAwait(false) is not { } outcome)
            return null;

        var harm = remedy.HarmIn(outcome);
        var stronger =
            harm > 0 && remedy.Stronger is { } next
                ? await StrongestNeededAsync(world, next).ConfigureAwait(false)
                : null;
        return stronger is not null && remedy.HarmIn(stronger.Record) < harm ? stronger : new Trial(remedy, outcome);
    }

    private async Task<RunRecord?> TryAsync(World world, Remedy remedy)
    {
        if (remedy.Controller is { } known && _playedControllers.TryGetValue(known, out var played))
            return played;
        if (!TrySpend(remedy.Controller ?? controller))
            return null;

        var changed = remedy.Change is { } change ? world.Map(change) : world;
        var outcome = await play(changed, remedy.Controller).ConfigureAwait(false);
        if (remedy.Controller is { } name)
            _playedControllers[name] = outcome;
        return outcome;
    }

    private bool TrySpend(string name)
    {
        var isOurs = name == Remedies.Schedule || Controllers.IsBuiltIn(name);
        var work = WorkOf(name);
        if (!isOurs || (scope == AdviceScope.Cheap && (_plays >= MaxPlays || _work + work > CheapWork)))
            return false;

        _plays++;
        _work += work;
        return true;
    }

    private double WorkOf(string name)
    {
        var site = record.Site;
        var parkedSteps = record.Sessions.Sum(outcome =>
            (Instant.Min(outcome.LeftAt, site.Time.End) - outcome.Session.Arrival) / site.Time.Step
        );
        var playWork = ((double)site.Time.Count * site.Assets.Count) + parkedSteps;
        if (!Controllers.Plans(name))
            return playWork;

        // How long a search over on/off decisions takes cannot be told from its size.
        var mayBeHard =
            site.Assets.Any(asset => asset is Generator or Hydrogen or Cabinet) || record.Status != "optimal";
        return mayBeHard ? double.PositiveInfinity : playWork * (1 + (PlaysPerSolve * record.Solves.Count));
    }
}
