namespace GridTwin.Planning;

/// <summary>A plan that the formulations fill in from a solution, one after another.</summary>
internal sealed class PlanDraft(PlanContext context)
{
    private readonly TimeGrid _window = context.Window;
    private readonly Dictionary<string, double[]> _drawKwByBus = [];
    private readonly Dictionary<OperatingPoint, double> _operatingKw = [];

    public Trace Trace { get; } = new(context.Site.Assets, context.Window);

    public Dictionary<string, SetPointSeries> SetPoints { get; } = [];

    public List<SessionOutcome> Sessions { get; } = [];

    public ViolationLog Violations { get; } = new();

    /// <summary>What the assets read so far draw from a bus in each step.</summary>
    public double[] DrawKw(string bus)
    {
        if (!_drawKwByBus.TryGetValue(bus, out var drawKw))
        {
            drawKw = new double[_window.Count];
            _drawKwByBus[bus] = drawKw;
        }

        return drawKw;
    }

    public void Add(Asset asset, Quantity quantity, int step, double amount)
    {
        Trace[asset.Id][quantity][step] += amount;
        foreach (var flow in asset.PricedFlows().Where(flow => flow.Energy == quantity))
            Trace[asset.Id][flow.Money][step] += amount * flow.Price.Mean(_window.At(step), _window.At(step + 1));
    }

    /// <summary>Records a power in the trace and on its bus.</summary>
    /// <param name="asset">The asset that it counts for.</param>
    /// <param name="step">The step of the window.</param>
    /// <param name="kw">The power while it flows, with the sign of a set-point.</param>
    /// <param name="shareOfStep">The share of the step for which it flows.</param>
    /// <param name="owner">A car's id, or by default the asset's own.</param>
    public void AddPower(Asset asset, int step, double kw, double shareOfStep = 1, string? owner = null)
    {
        var direction = BusDirections.Of(asset.DrawSign * kw);
        var terminalDrawKw = asset.DrawSign * kw * shareOfStep;
        var busDrawKw = terminalDrawKw * context.BusFactor(asset, step, direction, owner);

        Add(asset, Quantity.EnergyKwh, step, kw * shareOfStep * _window.StepHours);
        DrawKw(context.Network.BusOf(asset))[step] += busDrawKw;
        if (asset.Connection is not null)
            Add(asset, Quantity.ConnectionLossKwh, step, (busDrawKw - terminalDrawKw) * _window.StepHours);

        var isRunning = direction != BusDirection.None && Math.Abs(kw) > Tolerance.Kw;
        if (context.IsIterated && isRunning)
            _operatingKw[new OperatingPoint(owner ?? asset.Id, step, direction)] = Math.Abs(kw);
    }

    /// <summary>Records a flow through the grid connection or a feeder as import or export.</summary>
    public void AddFlow(Asset asset, int step, double inwardKw)
    {
        Add(asset, Quantity.ImportKwh, step, Math.Max(0, inwardKw) * _window.StepHours);
        Add(asset, Quantity.ExportKwh, step, Math.Max(0, -inwardKw) * _window.StepHours);
    }

    /// <summary>Records the set-points and the powers of an asset whose set-point is simply its power.</summary>
    public void AddSchedule(Asset asset, double[] powerKw, double[]? sharesOfStep = null)
    {
        SetPoints[asset.Id] = new SetPointSeries(FirstStep: 0, [.. powerKw.Select(kw => new SetPoint(kw))]);
        foreach (var (step, kw) in powerKw.Index())
            AddPower(asset, step, kw, sharesOfStep?[step] ?? 1);
    }

    /// <summary>Records that a store ends below its target. That counts only if the window ends the run.</summary>
    public void AddFinalShortfall(Asset asset, FinalShortfall? shortfall)
    {
        if (shortfall is null || !context.EndsRun)
            return;
        Add(asset, Quantity.FinalShortfallKwh, _window.Count - 1, shortfall.Kwh);
        Violations.Add(shortfall.Violation);
    }

    public void AddBreach(string assetId, int step, Breach? breach) =>
        Violations.Add(assetId, breach, _window.At(step), _window.At(step + 1));

    public Plan ToPlan(SolveResult solve) =>
        new(context.Site, Trace, SetPoints, Sessions, Violations.ToList(), solve) { OperatingKw = _operatingKw };
}
