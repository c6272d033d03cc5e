using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Cluster;

/// <summary>A twin's text, and for each path in it the hash of that file.</summary>
internal sealed record SentTwin(string Yaml, Dictionary<string, string> Files);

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
            options.Name,
            options.Solver.Gap,
            options.Solver.TimeLimit.BclCompatibleTicks,
            options.Horizon?.BclCompatibleTicks,
            options.ReplanEvery?.BclCompatibleTicks,
            options.Timeout.BclCompatibleTicks,
            options.Fallback
        );

    public ControllerOptions ToOptions() =>
        new(Name, new(Gap, Duration.FromTicks(TimeLimitTicks)), Span(HorizonTicks), Span(ReplanTicks))
        {
            Timeout = Duration.FromTicks(TimeoutTicks),
            Fallback = Fallback,
        };

    private static Duration? Span(long? ticks) => ticks is { } given ? Duration.FromTicks(given) : null;
}

/// <summary>The set-points of a plan for a whole run. They are all of it that the plant meets.</summary>
internal sealed record SentPlan(Dictionary<string, SetPointSeries> SetPoints)
{
    public Plan On(Site site) =>
        new(site, new(site.Assets, site.Time), SetPoints, [], [], new(false, 0, TimeSpan.Zero))
        {
            OperatingKw = new Dictionary<OperatingPoint, double>(),
        };
}
