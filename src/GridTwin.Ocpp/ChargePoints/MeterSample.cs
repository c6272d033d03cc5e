namespace GridTwin.Ocpp;

/// <summary>One value of a sample. Its phase names the charge point's own terminals.</summary>
internal readonly record struct SampledValue(string Measurand, double Value, string Unit, string? Phase = null);

/// <summary>What a charge point's meter shows at one time, and which of it the backend wants.</summary>
/// <param name="Time">On the charge point's clock.</param>
/// <param name="Context">Why it was taken, in OCPP's words.</param>
/// <param name="Measurands">Separated by commas.</param>
/// <param name="Charger">Where it was taken.</param>
/// <param name="Display">What the meter shows.</param>
internal sealed record MeterSample(
    Instant Time,
    string Context,
    string Measurands,
    Charger Charger,
    MeterDisplay Display
)
{
    public const string Periodic = "Sample.Periodic";
    public const string ClockAligned = "Sample.Clock";
    public const string Triggered = "Trigger";

    public const string Energy = "Energy.Active.Import.Register";
    public const string StateOfCharge = "SoC";

    private const string Power = "Power.Active.Import";
    private const string Current = "Current.Import";
    private const string Voltage = "Voltage";
    private const string OfferedCurrent = "Current.Offered";
    private const string OfferedPower = "Power.Offered";
    private const double WattsPerKw = 1000;

    public LineVoltages Voltages { get; init; }

    public Offer Offer { get; init; }

    /// <summary>How many of the charger's phases carry the power.</summary>
    public int PhasesInUse { get; init; }

    /// <summary>Null unless the car tells the charger, as it does on DC.</summary>
    public double? Soc { get; init; }

    public long EnergyWh => (long)Math.Round(Display.ImportKwh * WattsPerKw);

    /// <summary>All that a charger can measure.</summary>
    public static string[] MeasurandsOf(Charger charger)
    {
        string[] electrical = [Energy, Power, Current, Voltage, OfferedCurrent, OfferedPower];
        return charger.IsDc ? [.. electrical, StateOfCharge] : electrical;
    }

    /// <summary>A sample is never empty, so the energy stands in where nothing that is wanted is known.</summary>
    public IEnumerable<SampledValue> Values() =>
        Measurands.Split(',').SelectMany(ValuesOf).DefaultIfEmpty(new SampledValue(Energy, EnergyWh, "Wh"));

    private IEnumerable<SampledValue> ValuesOf(string measurand) =>
        measurand switch
        {
            Energy => [new(Energy, EnergyWh, "Wh")],
            Power => [new(Power, Math.Round(Display.PowerKw * WattsPerKw, 1), "W")],
            Current => Charger.Wiring.Phases.Select(CurrentOn),
            Voltage => Charger.Wiring.Phases.Select(VoltageAcross),
            OfferedCurrent => [new(OfferedCurrent, Math.Round(Offer.CurrentA, 2), "A")],
            OfferedPower => [new(OfferedPower, Math.Round(Charger.KwOf(Offer) * WattsPerKw, 1), "W")],
            StateOfCharge when Soc is { } soc => [new(StateOfCharge, Math.Round(100 * soc, 1), "Percent")],
            _ => [],
        };

    private SampledValue CurrentOn(Phase phase, int terminal)
    {
        var voltageV = Voltages.SizeAcross(phase);
        var apparentVa = double.Hypot(1, Charger.Park.KvarPerKw) * Display.PowerKw * WattsPerKw;
        var currentA = terminal < PhasesInUse && voltageV > 0 ? apparentVa / PhasesInUse / voltageV : 0;
        return new SampledValue(Current, Math.Round(currentA, 2), "A", LineCurrents.NameOf(terminal));
    }

    private SampledValue VoltageAcross(Phase phase, int terminal)
    {
        var name = phase.OtherLine is null
            ? $"{LineCurrents.NameOf(terminal)}-N"
            : new Phase(0, 1).Rotated(terminal).Name;
        return new SampledValue(Voltage, Math.Round(Voltages.SizeAcross(phase), 1), "V", name);
    }
}
