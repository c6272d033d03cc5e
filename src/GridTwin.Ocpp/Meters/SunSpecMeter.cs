using System.Numerics;
using System.Text;

namespace GridTwin.Ocpp;

/// <summary>
/// The registers of the meter on the grid connection or a panel: SunSpec's marker, its common model 1, and model 203
/// for a three-phase meter. Power that flows into the site or the panel is positive.
/// </summary>
internal sealed class SunSpecMeter
{
    /// <summary>On the wire. Manuals count from 1, and call it 40001.</summary>
    public const int FirstAddress = 40000;

    private const ushort CommonModel = 1;
    private const ushort MeterModel = 203;
    private const ushort MeterModelLength = 105;
    private const ushort EndOfModels = 0xFFFF;
    private const ushort NotImplemented = 0x8000;

    // Offsets in the body of model 203. Each group is a total, three phases and a scale factor.
    private const int CurrentOffset = 0;
    private const int VoltageOffset = 5;
    private const int FrequencyOffset = 14;
    private const int PowerOffset = 16;
    private const int ApparentPowerOffset = 21;
    private const int ReactivePowerOffset = 26;
    private const int PowerFactorOffset = 31;
    private const int ExportOffset = 36;
    private const int ImportOffset = 44;
    private const int ApparentEnergyScaleOffset = 69;
    private const int ReactiveEnergyScaleOffset = 102;

    // The scale factors start with room for this multiple of the rating, since some clients read them only once.
    private const double Overload = 2;
    private const int FinestScale = -2;
    private const double WattsPerKw = 1000;

    private readonly ushort[] _header;
    private readonly double _lineToLineV;
    private readonly Dictionary<int, int> _scales = [];
    private Meter _meter;

    public SunSpecMeter(Asset asset, int unit, Site site)
    {
        AssetId = asset.Id;
        _header = HeaderOf(asset.Id, unit);
        _lineToLineV = Meter.NominalLineToLineV(site);
        _meter = new Meter(site.Time.Start, _lineToLineV);

        var kwPerA = Circuit.KwPerLineA(_lineToLineV);
        var ratedKw =
            Incomer.Of(asset)?.StatedLimitA * LineCurrents.LineCount * kwPerA
            ?? (asset as Grid)?.ImportLimitKw.At(site.Time.Start);
        var rangeKw = ratedKw is { } kw && double.IsFinite(kw) ? Overload * kw : 0;
        _scales[CurrentOffset] = ScaleFor(rangeKw / kwPerA, FinestScale);
        foreach (var offset in (int[])[PowerOffset, ApparentPowerOffset, ReactivePowerOffset])
            _scales[offset] = ScaleFor(rangeKw * WattsPerKw, atLeast: 0);
    }

    public string AssetId { get; }

    /// <summary>A time before the last one begins another run, which counts its energy from zero.</summary>
    public void Measure(Metering flow, Instant now)
    {
        if (now < _meter.ReadAt)
            _meter = new Meter(now, _lineToLineV);
        _meter.Measure(flow, now);
    }

    /// <summary>All registers from <see cref="FirstAddress"/>, some hours after the last measurement.</summary>
    public ushort[] Registers(double hoursLater)
    {
        var shown = _meter.Shown.Flow.IsStale ? _meter.Shown : _meter.Shown.After(hoursLater);
        var body = new ushort[MeterModelLength];
        WriteFlows(body, shown);
        WriteCounter(body, ExportOffset, shown.ExportKwh);
        WriteCounter(body, ImportOffset, shown.ImportKwh);

        // The twin has no frequency. A counter that is not implemented stays 0.
        int[] missing = [FrequencyOffset, FrequencyOffset + 1, ApparentEnergyScaleOffset, ReactiveEnergyScaleOffset];
        foreach (var offset in missing)
            body[offset] = NotImplemented;
        return [.. _header, MeterModel, MeterModelLength, .. body, EndOfModels, 0];
    }

    private static ushort[] HeaderOf(string assetId, int unit)
    {
        ushort[] common =
        [
            .. Words(Product.Vendor, count: 16),
            .. Words("Simulated meter", count: 16),
            .. Words("", count: 8),
            .. Words(Product.Version, count: 8),
            .. Words(assetId, count: 16),
            (ushort)unit,
            NotImplemented,
        ];
        return [.. Words("SunS", count: 2), CommonModel, (ushort)common.Length, .. common];
    }

    private static IEnumerable<ushort> Words(string text, int count)
    {
        var bytes = new byte[2 * count];
        Encoding.UTF8.GetEncoder().Convert(text, bytes, flush: true, out _, out _, out _);
        return bytes.Chunk(2).Select(pair => (ushort)((pair[0] << 8) | pair[1]));
    }

    private static int ScaleFor(double largest, int atLeast)
    {
        var scale = atLeast;
        while (largest / Math.Pow(10, scale) > short.MaxValue)
            scale++;
        return scale;
    }

    private static void WriteCounter(ushort[] body, int offset, double kwh)
    {
        var wattHours = (uint)(long)Math.Round(kwh * WattsPerKw);
        body[offset] = (ushort)(wattHours >> 16);
        body[offset + 1] = (ushort)wattHours;
    }

    private static double PowerFactorPercent(double watts, double voltAmperes) =>
        voltAmperes > 0 ? Math.Clamp(100 * watts / voltAmperes, -100, 100) : 100;

    private void WriteFlows(ushort[] body, MeterDisplay shown)
    {
        var voltages = _meter.ShownVoltages;
        var balanced = Wiring.ThreePhase.UnitCurrents * (shown.Flow.PowerKw / Circuit.KwPerLineA(_lineToLineV));
        var currents = (shown.Flow.CurrentsA ?? balanced) * shown.Flow.ErrorFactor;
        int[] lines = [.. Enumerable.Range(0, LineCurrents.LineCount)];
        double[] EachLine(Func<int, double> value) => [.. lines.Select(value)];
        Complex PowerOn(int line) => voltages[line] * Complex.Conjugate(currents[line]);

        var amps = EachLine(line => currents[line].Magnitude);
        var toNeutralV = EachLine(line => voltages[line].Magnitude);
        var betweenV = EachLine(line => voltages.SizeAcross(new Phase(0, 1).Rotated(line)));
        var watts = EachLine(line => PowerOn(line).Real);
        var vars = EachLine(line => PowerOn(line).Imaginary);
        var voltAmperes = EachLine(line => PowerOn(line).Magnitude);
        var totalW = shown.PowerKw * WattsPerKw;
        var factors = EachLine(line => PowerFactorPercent(watts[line], voltAmperes[line]));

        WriteGroup(body, CurrentOffset, [amps.Sum(), .. amps]);
        WriteGroup(body, VoltageOffset, [toNeutralV.Average(), .. toNeutralV, betweenV.Average(), .. betweenV]);
        WriteGroup(body, PowerOffset, [totalW, .. watts]);
        WriteGroup(body, ApparentPowerOffset, [voltAmperes.Sum(), .. voltAmperes]);
        WriteGroup(body, ReactivePowerOffset, [vars.Sum(), .. vars]);
        WriteGroup(body, PowerFactorOffset, [PowerFactorPercent(totalW, voltAmperes.Sum()), .. factors]);
    }

    /// <summary>Writes values and then their scale factor, which grows where a value would not fit.</summary>
    private void WriteGroup(ushort[] body, int offset, double[] values)
    {
        var atLeast = _scales.GetValueOrDefault(offset, offset == VoltageOffset ? -1 : FinestScale);
        var scale = _scales[offset] = ScaleFor(values.Max(Math.Abs), atLeast);
        foreach (var (index, value) in values.Index())
            body[offset + index] = (ushort)(short)Math.Round(value / Math.Pow(10, scale));
        body[offset + values.Length] = (ushort)(short)scale;
    }
}
