namespace GridTwin.Planning;

internal sealed class GridFormulation : IFormulation
{
    private readonly Grid _grid;
    private readonly PlanContext _context;
    private readonly double[] _importLimitKw;
    private readonly double[] _exportLimitKw;

    public GridFormulation(Grid grid, PlanContext context)
    {
        (_grid, _context) = (grid, context);
        var (model, window, hours) = (context.Model, context.Window, context.Hours);
        (_importLimitKw, _exportLimitKw) = (grid.ImportLimitKw.Means(window), grid.ExportLimitKw.Means(window));
        var (buyPrice, sellPrice) = (grid.BuyPrice.Means(window), grid.SellPrice.Means(window));
        var footprintCost = grid.Footprint.CostPerKwh(context.Site.EmissionPrices);
        var penalty = context.Site.Penalties.GridLimit;
        Var? peak = null;
        for (var step = 0; step < window.Count; step++)
        {
            // Bounds no wider than the site can use keep the either/or tight under a limit that never binds.
            var (lowKw, highKw) = context.DrawRange(step);
            var importCost = buyPrice[step] + footprintCost;
            var import = model.Add(new("grid_import", grid.Id, step), 0, Math.Clamp(highKw, 0, _importLimitKw[step]), importCost * hours);
            var export = model.Add(new("grid_export", grid.Id, step), 0, Math.Clamp(-lowKw, 0, _exportLimitKw[step]), -sellPrice[step] * hours);
            Var? importExcess = highKw > _importLimitKw[step] ? model.Slack(new("grid_import_excess", grid.Id, step), (importCost + penalty) * hours) : null;
            Var? exportExcess = -lowKw > _exportLimitKw[step] ? model.Slack(new("grid_export_excess", grid.Id, step), (penalty - sellPrice[step]) * hours) : null;
            context.PowerBalance(step).Plus(import, -1).Plus(importExcess, -1).Plus(export).Plus(exportExcess);

            // At any other prices, running both ways gains nothing, and the net flow is what is read.
            if (sellPrice[step] > importCost) model.NeverBoth(new("grid_one_way", grid.Id, step), import, export);

            if (grid.DemandChargePerKw == 0) continue;
            if (step == 0 || window.MonthOf(step) != window.MonthOf(step - 1))
                peak = model.Add(new("grid_peak", grid.Id, step), step == 0 ? context.StateOf<GridState>(grid)?.MonthPeakKw ?? 0 : 0, double.PositiveInfinity, grid.DemandChargePerKw);
            model.AtMost(new("monthly_peak", grid.Id, step), 0).Plus(import).Plus(importExcess).Plus(peak, -1);
        }
    }

    public void Read(Values values, PlanDraft draft)
    {
        foreach (var (step, importKw) in draft.DrawKw.ToArray().Index())
        {
            var breach = Grid.BreachAt(importKw, _importLimitKw[step], _exportLimitKw[step]);
            draft.AddPower(_grid, step, importKw);
            draft.Add(_grid, Quantity.ImportKwh, step, Math.Max(0, importKw) * _context.Hours);
            draft.Add(_grid, Quantity.ExportKwh, step, Math.Max(0, -importKw) * _context.Hours);
            draft.Add(_grid, Quantity.ExcessKwh, step, (breach?.ExcessKw ?? 0) * _context.Hours);
            var draws = _context.Site.Assets.Where(asset => asset is not Grid).Select(asset => (asset.Id, asset.DrawSign * draft.Trace[asset.Id][Quantity.EnergyKwh][step] / _context.Hours));
            draft.AddBreach(_grid.Id, step, breach is null ? null : Grid.Blame(breach, draws));
        }
    }
}
