using System.Globalization;
using System.Text.Json;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>
/// Makes a stressor of one occurrence of a fault. Its position says when it starts. Its three severities are its
/// length, its size, and how much of its beginning is kept, so that shrinking can cut it from either end.
/// </summary>
internal static class FaultStressor
{
    private const double MaxPosition = 1 - 1e-9;

    /// <summary>Null if the fault cannot start during the run.</summary>
    public static Stressor? Of(FaultRisk risk, TimeGrid run)
    {
        var windows = StartWindows(risk, run);
        if (windows.Count == 0)
            return null;

        return new Stressor(Path: null, SeverityCount: 3, HasPosition: risk.At is null, setting =>
            OccurrenceYaml(risk, windows, run.Zone, setting)
        );
    }

    private static List<(Instant From, Instant To)> StartWindows(FaultRisk risk, TimeGrid run)
    {
        if (risk.At is { } fixedStart)
            return [(fixedStart, fixedStart)];

        var lastMinute = run.End - Duration.FromMinutes(1);
        var windows = new List<(Instant From, Instant To)>();
        foreach (var day in run.Dates)
        {
            var from = Instant.Max(run.Start, FaultDraw.OnClock(day, risk.FromHour, run.Zone));
            var to = Instant.Min(lastMinute, FaultDraw.OnClock(day, risk.ToHour, run.Zone));
            if (from <= to)
                windows.Add((from, to));
        }

        return windows;
    }

    private static string OccurrenceYaml(
        FaultRisk risk,
        List<(Instant From, Instant To)> windows,
        DateTimeZone zone,
        StressorSetting setting
    )
    {
        var lengthSeverity = setting.Severities[0];
        var sizeSeverity = setting.Severities[1];
        var keptShare = setting.Severities[2];

        // The whole part chooses the window, and the fraction the time within it.
        var scaledPosition = Math.Min(setting.Position, MaxPosition) * windows.Count;
        var (from, to) = windows[(int)scaledPosition];
        var start = from + Durations.WholeMinutes(scaledPosition % 1 * from.HoursUntil(to));
        var hours = risk.Hours.ValueAt(lengthSeverity);

        // A length from a list of choices is not cut, since the result would not be on the list.
        var cut = Duration.Zero;
        if (risk.Hours is not Distribution.Choice)
        {
            var hoursAboveMinimum = hours - risk.Hours.ValueAt(0);
            cut = Duration.Min(to - start, Durations.WholeMinutes((1 - keptShare) * hoursAboveMinimum));
        }

        var size = risk.Size.ValueAt(risk.Pattern.Kind.LessIsWorse ? 1 - sizeSeverity : sizeSeverity);
        return FaultYaml(risk.Pattern, (start + cut).InZone(zone), hours - cut.TotalHours, size);
    }

    private static string FaultYaml(Fault fault, ZonedDateTime start, double hours, double size)
    {
        List<string> entries = [$"kind: {fault.Kind.Name}"];
        if (fault.AssetId is { } id)
            entries.Add($"asset: {JsonSerializer.Serialize(id)}");
        entries.Add($"at: {start.ToString("uuuu-MM-dd'T'HH:mm:sso<m>", CultureInfo.InvariantCulture)}");
        entries.Add($"for: {FlowYaml.Span(hours)}");
        if (fault.Kind.SizeKey is { } sizeKey)
        {
            var sizeText = sizeKey == FaultKind.DelayKey ? FlowYaml.Span(size) : FlowYaml.Number(size);
            entries.Add($"{sizeKey}: {sizeText}");
        }

        if (fault.Chargers < int.MaxValue)
            entries.Add($"chargers: {fault.Chargers}");
        if (fault.Notice is { } notice)
            entries.Add($"notice: {Text.Span(notice)}");
        if (fault.Kind == FaultKind.HeatWave)
            entries.Add($"load_per_c: {FlowYaml.Number(fault.LoadPerC)}");
        return FlowYaml.Mapping(entries);
    }
}
