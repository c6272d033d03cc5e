namespace GridTwin.Simulation;

/// <summary>Takes whatever the site leaves. Passing a limit is recorded, not prevented.</summary>
internal sealed class GridPhysics(Grid grid, TimeGrid time) : Physics(time.Start)
{
    private double _importKw;
    private double _stepImportKwh;
    private double _monthPeakKw;

    protected override void Advance(Instant from, Instant to, Reading reading)
    {
        if (grid.DemandChargePerKw == 0) return;

        _stepImportKwh += Math.Max(0, _importKw) * from.HoursUntil(to);
        var step = time.IndexOf(from);
        if (to < time.At(step + 1)) return;
        _monthPeakKw = time.MonthOf(step + 1) == time.MonthOf(step) ? Math.Max(_monthPeakKw, _stepImportKwh / time.StepHours) : 0;
        _stepImportKwh = 0;
    }

    protected override void Respond(Instruction instruction, Reading reading)
    {
        var now = instruction.Now;
        var (importLimitKw, exportLimitKw) = (grid.ImportLimitKw.At(now), grid.ExportLimitKw.At(now));
        reading.PowerKw = _importKw = instruction.SetPoint?.PowerKw ?? 0;
        reading.Breach = Grid.BreachAt(_importKw, importLimitKw, exportLimitKw);
        reading.Rates.Add((_importKw > 0 ? Quantity.ImportKwh : Quantity.ExportKwh, Math.Abs(_importKw)));
        if (reading.Breach is { } breach) reading.Rates.Add((Quantity.ExcessKwh, breach.ExcessKw));
        reading.State = new GridState(_importKw, importLimitKw, exportLimitKw, _monthPeakKw, _stepImportKwh);
        reading.WakeAt(grid.ImportLimitKw.NextChangeAfter(now));
        reading.WakeAt(grid.ExportLimitKw.NextChangeAfter(now));
        if (grid.DemandChargePerKw > 0) reading.WakeAt(time.NextBoundaryAfter(now));
    }
}
