namespace GridTwin.Planning;

/// <summary>A plan being filled in from a solution.</summary>
internal sealed class PlanDraft(Site site, TimeGrid window)
{
    public Trace Trace { get; } = new(site.Assets, window);

    public Dictionary<string, SetPointSeries> SetPoints { get; } = [];

    public List<SessionOutcome> Sessions { get; } = [];

    public ViolationLog Violations { get; } = new();

    /// <summary>What the assets read so far draw from the site in each step.</summary>
    public double[] DrawKw { get; } = new double[window.Count];

    public void AddPower(Asset asset, int step, double meanKw)
    {
        Add(asset, Quantity.EnergyKwh, step, meanKw * window.StepHours);
        DrawKw[step] += asset.DrawSign * meanKw;
    }

    /// <summary>For an asset whose set-point in each step is simply its power.</summary>
    public void Command(Asset asset, double[] powerKw)
    {
        SetPoints[asset.Id] = new(0, [.. powerKw.Select(kw => (SetPoint?)new SetPoint(kw))]);
        foreach (var (step, kw) in powerKw.Index()) AddPower(asset, step, kw);
    }

    public void Add(Asset asset, Quantity quantity, int step, double amount) => Trace[asset.Id][quantity][step] += amount;

    public void AddBreach(string assetId, int step, Breach? breach) => Violations.Add(assetId, breach, window.At(step), window.At(step + 1));

    public Plan ToPlan(SolveResult solve) => new(site, Trace, SetPoints, Sessions, Violations.ToList(), solve);
}
