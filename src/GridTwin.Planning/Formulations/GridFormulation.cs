namespace GridTwin.Planning;

internal sealed class GridFormulation : IFormulation
{
    private readonly Grid _grid;
    private readonly PlanContext _context;
    private readonly FlowLimits _limits;
    private readonly List<(int Step, Var Flow, bool IsImport)> _flows = [];

    public GridFormulation(Grid grid, PlanContext context)
    {
        (_grid, _context) = (grid, context);
        var (model, window, hours) = (context.Model, context.Window, context.Hours);
        var (bus, importLimitKw, exportLimitKw) = (
            context.BusOf(grid),
            grid.ImportLimitKw.Means(window),
            grid.ExportLimitKw.Means(window)
        );
        _limits = new(grid.Id, bus, importLimitKw, exportLimitKw, context);
        var (buyPrice, sellPrice) = (grid.BuyPrice.Means(window), grid.SellPrice.Means(window));
        var footprintCost = grid.Footprint.CostPerKwh(context.Site.EmissionPrices);
        var penalty = context.Site.Penalties.GridLimit;
        Var? peak = null;
        for (var step = 0; step < window.Count; step++)
        {
            // Bounds no wider than the site can use keep the either/or tight under a limit that never binds.
            var (lowKw, highKw) = bus.DrawRange(step);
            var importCost = buyPrice[step] + footprintCost;
            var import = model.Add(
                new("grid_import", grid.Id, step),
                0,
                Math.Clamp(highKw, 0, importLimitKw[step]),
                importCost * hours
            );
            var export = model.Add(
                new("grid_export", grid.Id, step),
                0,
                Math.Clamp(-lowKw, 0, exportLimitKw[step]),
                -sellPrice[step] * hours
            );
            Var? importExcess =
                highKw > importLimitKw[step]
                    ? model.Slack(new("grid_import_excess", grid.Id, step), (importCost + penalty) * hours)
                    : null;
            Var? exportExcess =
                -lowKw > exportLimitKw[step]
                    ? model.Slack(new("grid_export_excess", grid.Id, step), (penalty - sellPrice[step]) * hours)
                    : null;
            bus.PowerBalance(step).Plus(import, -1).Plus(importExcess, -1).Plus(export).Plus(exportExcess);
            _limits.Add(step, import, export);
            foreach (var (index, flow) in new[] { import, importExcess, export, exportExcess }.Index())
            {
                if (flow is { } present)
                    _flows.Add((step, present, index < 2));
            }

            // At any other prices, running both ways gains nothing, and the net flow is what is read.
            if (sellPrice[step] > importCost)
                model.NeverBoth(new("grid_one_way", grid.Id, step), import, export);

            if (grid.DemandChargePerKw == 0)
                continue;
            if (step == 0 || window.MonthOf(step) != window.MonthOf(step - 1))
            {
                peak = model.Add(
                    new("grid_peak", grid.Id, step),
                    step == 0 ? context.StateOf<GridState>(grid)?.MonthPeakKw ?? 0 : 0,
                    double.PositiveInfinity,
                    grid.DemandChargePerKw
                );
            }

            model.AtMost(new("monthly_peak", grid.Id, step), 0).Plus(import).Plus(importExcess).Plus(peak, -1);
        }
    }

    /// <summary>The terms that price each step's import and export at these rates per kWh.</summary>
    public List<(Var Var, double Factor)> Priced(double[] perKwhIn, double[] perKwhOut) =>
        _flows.ConvertAll(flow => (flow.Flow, (flow.IsImport ? perKwhIn : perKwhOut)[flow.Step] * _context.Hours));

    public void Read(VariableValues values, PlanDraft draft)
    {
        foreach (var (step, importKw) in draft.DrawKw(_context.Network.MainBus).ToArray().Index())
        {
            draft.AddPower(_grid, step, importKw);
            draft.AddFlow(_grid, step, importKw);
            var draws = _context
                .Site.Assets.Where(asset =>
                    asset is not Grid && _context.Network.BusOf(asset) == _context.Network.MainBus
                )
                .Select(asset =>
                    (asset.Id, asset.DrawSign * draft.Trace[asset.Id][Quantity.EnergyKwh][step] / _context.Hours)
                );
            foreach (var (from, to, kw) in _limits.Flows(step, importKw, values))
            {
                if (Grid.BreachAt(kw, _limits.InKw[step], _limits.OutKw[step]) is not { } breach)
                    continue;
                draft.Add(_grid, Quantity.ExcessKwh, step, breach.ExcessKw * from.HoursUntil(to));
                draft.Violations.Add(_grid.Id, Grid.Blame(breach, draws), from, to);
            }
        }
    }
}
