namespace GridTwin.Planning;

/// <summary>
/// The grid connection, which balances the main bus. It prices import, export and each month's peak. Its limits are
/// soft: a flow may exceed them at a penalty, so that there is always a plan.
/// </summary>
internal sealed class GridFormulation : IFormulation
{
    private readonly Grid _grid;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly Bus _bus;
    private readonly FlowLimits _limits;
    private readonly List<Exchange> _exchanges = [];

    // The variable for the highest import in the month of the step that was added last.
    private Var? _monthPeak;

    public GridFormulation(Grid grid, PlanContext context)
    {
        _grid = grid;
        _context = context;
        _model = context.Model;
        _bus = context.BusOf(grid);

        var window = context.Window;
        var importLimitKw = grid.ImportLimitKw.Means(window);
        var exportLimitKw = grid.ExportLimitKw.Means(window);
        _limits = new FlowLimits(grid.Id, _bus, importLimitKw, exportLimitKw, context);

        var buyPrice = grid.BuyPrice.Means(window);
        var sellPrice = grid.SellPrice.Means(window);
        var emissionCostPerKwh = grid.Footprint.CostPerKwh(context.Site.EmissionPrices);
        for (var step = 0; step < window.Count; step++)
        {
            var exchange = AddExchange(step, buyPrice[step] + emissionCostPerKwh, sellPrice[step]);
            _exchanges.Add(exchange);
            if (grid.DemandChargePerKw != 0)
                AddDemandCharge(step, exchange);
        }
    }

    /// <summary>The terms that price each step's import and export at these rates.</summary>
    public List<LinearTerm> PriceTerms(double[] importPerKwh, double[] exportPerKwh)
    {
        var terms = new List<LinearTerm>();
        void Add(Var? flow, double pricePerKwh)
        {
            if (flow is { } present)
                terms.Add(new LinearTerm(present, pricePerKwh * _context.StepHours));
        }

        foreach (var (step, exchange) in _exchanges.Index())
        {
            Add(exchange.Import, importPerKwh[step]);
            Add(exchange.ImportExcess, importPerKwh[step]);
            Add(exchange.Export, exportPerKwh[step]);
            Add(exchange.ExportExcess, exportPerKwh[step]);
        }

        return terms;
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        // This is a copy, since recording the grid's own power changes the bus's draw.
        double[] neededKw = [.. draft.DrawKw(_context.Network.MainBus)];
        foreach (var (step, importKw) in neededKw.Index())
        {
            draft.AddPower(_grid, step, importKw);
            draft.AddFlow(_grid, step, importKw);
            ReadBreaches(step, importKw, values, draft);
        }
    }

    private Exchange AddExchange(int step, double importCostPerKwh, double sellPrice)
    {
        var hours = _context.StepHours;
        var importLimitKw = _limits.MaxInKw[step];
        var exportLimitKw = _limits.MaxOutKw[step];

        // Bounds no wider than the site can use keep the either/or tight under a limit that never binds.
        var (minDrawKw, maxDrawKw) = _bus.DrawRange(step);
        var maxImportKw = Math.Clamp(maxDrawKw, 0, importLimitKw);
        var maxExportKw = Math.Clamp(-minDrawKw, 0, exportLimitKw);
        var import = _model.AddVariable(Named("grid_import", step), upper: maxImportKw, cost: importCostPerKwh * hours);
        var export = _model.AddVariable(Named("grid_export", step), upper: maxExportKw, cost: -sellPrice * hours);

        var penalty = _context.Site.Penalties.GridLimit;
        Var? importExcess = null;
        Var? exportExcess = null;
        if (maxDrawKw > importLimitKw)
            importExcess = _model.AddSlack(Named("grid_import_excess", step), (importCostPerKwh + penalty) * hours);
        if (-minDrawKw > exportLimitKw)
            exportExcess = _model.AddSlack(Named("grid_export_excess", step), (penalty - sellPrice) * hours);

        _bus.AddPowerBalance(step).Minus(import).Minus(importExcess).Plus(export).Plus(exportExcess);
        _limits.AddRows(step, import, export);

        // At any other prices, flowing both ways at once gains nothing, and only the net flow is read.
        if (sellPrice > importCostPerKwh)
            _model.NeverBoth(Named("grid_one_way", step), import, export);
        return new Exchange(import, importExcess, export, exportExcess);
    }

    private void AddDemandCharge(int step, Exchange exchange)
    {
        var window = _context.Window;
        if (step == 0)
            _monthPeak = AddMonthPeak(step, peakSoFarKw: _context.StateOf<GridState>(_grid)?.MonthPeakKw ?? 0);
        else if (window.MonthOf(step) != window.MonthOf(step - 1))
            _monthPeak = AddMonthPeak(step, peakSoFarKw: 0);

        _model
            .AtMost(Named("monthly_peak", step), 0)
            .Plus(exchange.Import)
            .Plus(exchange.ImportExcess)
            .Minus(_monthPeak);
    }

    private Var AddMonthPeak(int step, double peakSoFarKw) =>
        _model.AddVariable(Named("grid_peak", step), lower: peakSoFarKw, cost: _grid.DemandChargePerKw);

    private void ReadBreaches(int step, double meanImportKw, VariableValues values, PlanDraft draft)
    {
        foreach (var (from, to, importKw) in _limits.FlowsIn(step, meanImportKw, values))
        {
            if (Grid.BreachAt(importKw, _limits.MaxInKw[step], _limits.MaxOutKw[step]) is not { } breach)
                continue;
            draft.Add(_grid, Quantity.ExcessKwh, step, breach.ExcessKw * from.HoursUntil(to));
            draft.Violations.Add(_grid.Id, Grid.WithContributors(breach, DrawsOnMainBus(step, draft)), from, to);
        }
    }

    private IEnumerable<(string Id, double DrawKw)> DrawsOnMainBus(int step, PlanDraft draft)
    {
        var network = _context.Network;
        foreach (var asset in _context.Site.Assets)
        {
            if (asset is Grid || network.BusOf(asset) != network.MainBus)
                continue;
            var energyKwh = draft.Trace[asset.Id][Quantity.EnergyKwh][step];
            yield return (asset.Id, asset.DrawSign * energyKwh / _context.StepHours);
        }
    }

    private Label Named(string name, int step) => new(name, _grid.Id, step);

    /// <summary>The flows of one step. An excess is null where the site cannot reach that limit.</summary>
    private readonly record struct Exchange(Var Import, Var? ImportExcess, Var Export, Var? ExportExcess);
}
