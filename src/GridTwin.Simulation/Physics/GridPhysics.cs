namespace GridTwin.Simulation;

/// <summary>Supplies or absorbs whatever the site needs. Exceeding a limit is recorded, not prevented.</summary>
internal sealed class GridPhysics(Grid grid, Site site) : Physics(site.Time.Start)
{
    private readonly MeterPhysics? _meter = grid.Tariff.HasRegisters ? new MeterPhysics(grid.Tariff, site.Time) : null;
    private readonly IncomerPhysics? _lines = grid.Incomer is { } incomer
        ? new IncomerPhysics(grid.Id, incomer, site)
        : null;
    private double _importKw;

    protected override void Revise(Site truth)
    {
        site = truth;
        grid = truth.VersionOf(grid);
        _lines?.Revise(truth);
    }

    protected override void Advance(Instant from, Instant to, AssetReading reading) =>
        _meter?.Advance(from, to, _importKw);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        var importLimitKw = instruction.IsGridTripped ? 0 : grid.ImportLimitKw.At(now);
        var exportLimitKw = instruction.IsGridTripped ? 0 : grid.ExportLimitKw.At(now);
        _importKw = instruction.SetPointKw;

        reading.PowerKw = _importKw;
        reading.Breach = grid.BreachAt(_importKw, importLimitKw, exportLimitKw);
        reading.Rates.Add((_importKw > 0 ? Quantity.ImportKwh : Quantity.ExportKwh, Math.Abs(_importKw)));
        if (reading.Breach is { } breach)
            reading.Rates.Add((Quantity.ExcessKwh, breach.Excess));
        var state = new GridState(_importKw, importLimitKw, exportLimitKw)
        {
            Lines = _lines?.Respond(instruction, reading),
        };
        reading.State = _meter?.Respond(state, now, reading) ?? state;

        reading.WakeAt(grid.ImportLimitKw.NextChangeAfter(now));
        reading.WakeAt(grid.ExportLimitKw.NextChangeAfter(now));
        reading.WakeAt(site.NextOutageChange(now));
    }
}
