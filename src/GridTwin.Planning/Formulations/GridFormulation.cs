namespace GridTwin.Planning;

internal sealed class GridFormulation : IFormulation
{
    private readonly Grid _grid;
    private readonly PlanContext _context;
    private readonly double[] _importLimitKw;
    private readonly double[] _exportLimitKw;
    private readonly StepParts[] _parts;

    public GridFormulation(Grid grid, PlanContext context)
    {
        (_grid, _context) = (grid, context);
        var (model, window, hours) = (context.Model, context.Window, context.Hours);
        (_importLimitKw, _exportLimitKw) = (grid.ImportLimitKw.Means(window), grid.ExportLimitKw.Means(window));
        _parts = context.EachStep(context.PartsOf);
        var (buyPrice, sellPrice) = (grid.BuyPrice.Means(window), grid.SellPrice.Means(window));
        var footprintCost = grid.Footprint.CostPerKwh(context.Site.EmissionPrices);
        var penalty = context.Site.Penalties.GridLimit;
        Var? peak = null;
        for (var step = 0; step < window.Count; step++)
        {
            // Bounds no wider than the site can use keep the either/or tight under a limit that never binds.
            var (lowKw, highKw) = context.DrawRange(step);
            var importCost = buyPrice[step] + footprintCost;
            var isCut = _parts[step].MostSwingKw(model) is > 0 and var swingKw && (highKw + swingKw > _importLimitKw[step] || swingKw - lowKw > _exportLimitKw[step]);
            var import = model.Add(new("grid_import", grid.Id, step), 0, Math.Clamp(highKw, 0, _importLimitKw[step]), importCost * hours);
            var export = model.Add(new("grid_export", grid.Id, step), 0, Math.Clamp(-lowKw, 0, _exportLimitKw[step]), -sellPrice[step] * hours);
            Var? importExcess = highKw > _importLimitKw[step] ? model.Slack(new("grid_import_excess", grid.Id, step), (importCost + penalty) * hours) : null;
            Var? exportExcess = -lowKw > _exportLimitKw[step] ? model.Slack(new("grid_export_excess", grid.Id, step), (penalty - sellPrice[step]) * hours) : null;
            context.PowerBalance(step).Plus(import, -1).Plus(importExcess, -1).Plus(export).Plus(exportExcess);
            if (isCut) LimitParts(step, import, export);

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
            draft.AddPower(_grid, step, importKw);
            draft.Add(_grid, Quantity.ImportKwh, step, Math.Max(0, importKw) * _context.Hours);
            draft.Add(_grid, Quantity.ExportKwh, step, Math.Max(0, -importKw) * _context.Hours);

            var partKw = importKw;
            var draws = _context.Site.Assets.Where(asset => asset is not Grid).Select(asset => (asset.Id, asset.DrawSign * draft.Trace[asset.Id][Quantity.EnergyKwh][step] / _context.Hours));
            foreach (var (from, to, terms) in _parts[step].Each())
            {
                partKw += terms.Sum(term => term.Factor * values[term.Power]);
                if (Grid.BreachAt(partKw, _importLimitKw[step], _exportLimitKw[step]) is not { } breach) continue;
                draft.Add(_grid, Quantity.ExcessKwh, step, breach.ExcessKw * from.HoursUntil(to));
                draft.Violations.Add(_grid.Id, Grid.Blame(breach, draws), from, to);
            }
        }
    }

    /// <summary>What the step's mean passes a limit by is priced already, so this follows only the flow within the limits.</summary>
    private void LimitParts(int step, Var import, Var export)
    {
        var model = _context.Model;
        List<(Var Var, double Factor)> before = [(import, 1), (export, -1)];
        foreach (var (index, (from, to, terms)) in _parts[step].Each().Index())
        {
            Label Named(string name) => new($"{name}{index}", _grid.Id, step);

            // However short a part is, passing the limit in it must not pay.
            var penalty = _context.Site.Penalties.GridLimit * Math.Max(from.HoursUntil(to), _context.Hours / 10);
            List<(Var Var, double Factor)> flow =
                [(model.Add(Named("grid_part_flow"), -_exportLimitKw[step], _importLimitKw[step]), 1), (model.Slack(Named("grid_part_over"), penalty), 1), (model.Slack(Named("grid_part_under"), penalty), -1)];
            model.Equal(Named("grid_part"), 0).Terms.AddRange([.. flow, .. before.Concat(terms).Select(term => (term.Item1, -term.Item2))]);
            before = flow;
        }
    }
}
