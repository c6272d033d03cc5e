namespace GridTwin.Planning;

/// <summary>A plan being filled in from a solution.</summary>
internal sealed class PlanDraft(PlanContext context)
{
    private readonly TimeGrid _window = context.Window;
    private readonly Dictionary<string, double[]> _drawKw = [];
    private readonly Dictionary<OperatingPoint, double> _operatingKw = [];

    public Trace Trace { get; } = new(context.Site.Assets, context.Window);

    public Dictionary<string, SetPointSeries> SetPoints { get; } = [];

    public List<SessionOutcome> Sessions { get; } = [];

    public ViolationLog Violations { get; } = new();

    /// <summary>What the assets read so far draw from a bus in each step.</summary>
    public double[] DrawKw(string bus) =>
        _drawKw.TryGetValue(bus, out var kw) ? kw : _drawKw[bus] = new double[_window.Count];

    /// <summary>A power that flows for a share of the step. The owner is a car, or else the asset itself.</summary>
    public void AddPower(Asset asset, int step, double kw, double share = 1, string? owner = null)
    {
        var (drawKw, direction) = (asset.DrawSign * kw * share, Math.Sign(asset.DrawSign * kw));
        var busKw = drawKw * context.BusFactor(asset, owner ?? asset.Id, step, direction);
        Add(asset, Quantity.EnergyKwh, step, kw * share * _window.StepHours);
        DrawKw(context.Network.BusOf(asset))[step] += busKw;
        if (asset.Connection is not null)
            Add(asset, Quantity.ConnectionLossKwh, step, (busKw - drawKw) * _window.StepHours);
        if (context.IsIterated && direction != 0 && Math.Abs(kw) > Tolerance.Kw)
            _operatingKw[new(owner ?? asset.Id, step, direction)] = Math.Abs(kw);
    }

    public void AddFlow(Asset asset, int step, double inwardKw)
    {
        Add(asset, Quantity.ImportKwh, step, Math.Max(0, inwardKw) * _window.StepHours);
        Add(asset, Quantity.ExportKwh, step, Math.Max(0, -inwardKw) * _window.StepHours);
    }

    /// <summary>For an asset whose set-point in each step is simply its power, which flows for all of the step or a share of it.</summary>
    public void Command(Asset asset, double[] powerKw, double[]? shares = null)
    {
        SetPoints[asset.Id] = new(0, [.. powerKw.Select(kw => (SetPoint?)new SetPoint(kw))]);
        foreach (var (step, kw) in powerKw.Index())
            AddPower(asset, step, kw, shares?[step] ?? 1);
    }

    public void Add(Asset asset, Quantity quantity, int step, double amount) =>
        Trace[asset.Id][quantity][step] += amount;

    /// <summary>It counts only in a plan that reaches the run's end.</summary>
    public void AddFinalMiss(Asset asset, FinalShortfall? miss)
    {
        if (miss is null || !context.EndsRun)
            return;
        Add(asset, Quantity.FinalMissKwh, _window.Count - 1, miss.Kwh);
        Violations.Add(miss.Violation);
    }

    public void AddBreach(string assetId, int step, Breach? breach) =>
        Violations.Add(assetId, breach, _window.At(step), _window.At(step + 1));

    public Plan ToPlan(SolveResult solve) =>
        new(context.Site, Trace, SetPoints, Sessions, Violations.ToList(), solve) { OperatingKw = _operatingKw };
}
