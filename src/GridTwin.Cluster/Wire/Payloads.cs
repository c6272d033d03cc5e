using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Cluster;

// The wire forms of a twin, a controller and a plan. Their property names are part of the wire format.

/// <summary>A twin's text, with the hash of each data file that it names, by path.</summary>
internal sealed record SentTwin(string Yaml, Dictionary<string, string> Files);

/// <summary>A controller's options, with durations in ticks.</summary>
internal sealed record SentController(
    string Name,
    double Gap,
    long TimeLimitTicks,
    long? HorizonTicks,
    long? ReplanTicks,
    long TimeoutTicks,
    string? Fallback
)
{
    public static SentController Of(ControllerOptions options) =>
        new(
            Name: options.Name,
            Gap: options.Solver.Gap,
            TimeLimitTicks: options.Solver.TimeLimit.BclCompatibleTicks,
            HorizonTicks: options.Horizon?.BclCompatibleTicks,
            ReplanTicks: options.ReplanEvery?.BclCompatibleTicks,
            TimeoutTicks: options.Timeout.BclCompatibleTicks,
            Fallback: options.Fallback
        );

    public ControllerOptions ToOptions()
    {
        var solver = new SolverOptions(Gap, Duration.FromTicks(TimeLimitTicks));
        return new ControllerOptions(Name, solver, ToDuration(HorizonTicks), ToDuration(ReplanTicks))
        {
            Timeout = Duration.FromTicks(TimeoutTicks),
            Fallback = Fallback,
        };
    }

    private static Duration? ToDuration(long? ticks) => ticks is null ? null : Duration.FromTicks(ticks.Value);
}

/// <summary>The set-points of a plan for a whole run. The plant needs no other part of a plan.</summary>
internal sealed record SentPlan(Dictionary<string, List<SentSetPoint>> SetPoints)
{
    public static SentPlan Of(Plan plan)
    {
        static List<SentSetPoint> ToSent(SetPointSeries series) =>
            [.. series.Entries.Select(entry => new SentSetPoint(entry.Time.ToUnixTimeTicks(), entry.SetPoint))];

        return new SentPlan(plan.SetPoints.ToDictionary(owner => owner.Key, owner => ToSent(owner.Value)));
    }

    public Plan ToPlan(Site site)
    {
        var setPoints = SetPoints.ToDictionary(owner => owner.Key, owner => ToSeries(owner.Value));
        var emptyTrace = new Trace(site.Assets, site.Time);
        var noSolve = new SolveResult(HitTimeLimit: false, Gap: 0, Elapsed: TimeSpan.Zero);
        return new Plan(site, new PlanPeriods(site.Time, cuts: []), emptyTrace, setPoints, noSolve);
    }

    private static SetPointSeries ToSeries(List<SentSetPoint> sent)
    {
        var series = new SetPointSeries();
        foreach (var (unixTicks, setPoint) in sent)
            series.Add(Instant.FromUnixTimeTicks(unixTicks), setPoint);
        return series;
    }
}

internal sealed record SentSetPoint(long UnixTicks, SetPoint? SetPoint);
