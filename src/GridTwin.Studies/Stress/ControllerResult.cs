using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>The runs of one controller under one variant.</summary>
internal sealed record ControllerResult(
    int Variant,
    string Controller,
    IReadOnlyList<CampaignRun> Finished,
    int FailedRuns
)
{
    /// <summary>A plan's own figures, as if it were one run.</summary>
    public static ControllerResult OfPlan(Plan plan)
    {
        const string Name = "plan";
        var run = new CampaignRun(Variant: 0, Name, Seed: 0, Metric.Of(RunRecord.Of(plan)));
        return new ControllerResult(Variant: 0, Name, [run], FailedRuns: 0);
    }

    /// <summary>Null where no run has the metric.</summary>
    public Sample? Sample(string metric)
    {
        var bySeed = ValuesOf(metric);
        return bySeed.Count > 0 ? new Sample(bySeed.Values) : null;
    }

    /// <summary>A metric's value for each seed.</summary>
    public Dictionary<int, double> ValuesOf(string metric)
    {
        var bySeed = new Dictionary<int, double>();
        foreach (var run in Finished)
        {
            if (run.Metrics is not null && run.Metrics.TryGetValue(metric, out var value))
                bySeed.Add(run.Seed, value);
        }

        return bySeed;
    }

    /// <summary>The paired differences, over the seeds that both have finished. Null if there are none.</summary>
    public Sample? Minus(ControllerResult other, string metric)
    {
        var otherBySeed = other.ValuesOf(metric);
        var differences = new List<double>();
        foreach (var (seed, value) in ValuesOf(metric))
        {
            if (otherBySeed.TryGetValue(seed, out var otherValue))
                differences.Add(value - otherValue);
        }

        return differences.Count > 0 ? new Sample(differences) : null;
    }
}
