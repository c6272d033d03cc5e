namespace GridTwin.Ocpp;

/// <summary>What a meter shows: the present flow, and the energy since the start of the run.</summary>
internal sealed record MeterDisplay(Metering Flow, double ImportKwh, double ExportKwh)
{
    public double PowerKw => Flow.PowerKw * Flow.ErrorFactor;

    /// <summary>The display some hours later, if the flow stays the same.</summary>
    public MeterDisplay After(double hours) =>
        this with
        {
            ImportKwh = ImportKwh + (Math.Max(0, Flow.PowerKw) * hours),
            ExportKwh = ExportKwh + (Math.Max(0, -Flow.PowerKw) * hours),
        };
}

/// <summary>An electricity meter. It counts the true energy even while a fault freezes its display.</summary>
internal sealed class Meter(Instant start, double lineToLineV)
{
    // A twin that is only a balance of energy is taken to have 230 V from each line to neutral.
    private static readonly double DefaultLineToLineV = 230 * Math.Sqrt(3);

    private MeterDisplay? _frozen;

    public Instant ReadAt { get; private set; } = start;

    public MeterDisplay True { get; private set; } = new(new Metering(0, HasSupply: true), 0, 0);

    public MeterDisplay Shown => _frozen ?? True;

    /// <summary>From each line to neutral.</summary>
    public LineVoltages ShownVoltages
    {
        get
        {
            var nominalV = lineToLineV / Math.Sqrt(3);
            var voltages = Shown.Flow.VoltagesV ?? new LineVoltages(nominalV, nominalV, nominalV);
            return Shown.Flow.HasSupply ? voltages : default;
        }
    }

    public static double NominalLineToLineV(Site site) => site.Grid?.VoltageV ?? DefaultLineToLineV;

    public void AdvanceTo(Instant now)
    {
        if (True.Flow.PowerKw != 0)
            True = True.After(ReadAt.HoursUntil(now));
        ReadAt = now;
    }

    public void Measure(Metering flow, Instant now)
    {
        AdvanceTo(now);
        True = True with { Flow = flow };
        _frozen = flow.IsStale ? _frozen ?? True : null;
    }
}
