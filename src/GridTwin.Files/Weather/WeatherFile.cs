using System.Globalization;

namespace GridTwin.Files;

/// <summary>A row of a weather file, with the start of its interval on the file's clock.</summary>
internal readonly record struct WeatherRow(LocalDateTime Start, TableRow Row);

/// <summary>A weather file of any format. Its clock has a fixed offset from UTC.</summary>
internal sealed record WeatherFile(
    TextFile File,
    string FormatName,
    Offset Offset,
    Duration Step,
    IReadOnlyList<WeatherRow> Rows
)
{
    /// <summary>A year in which every day and month exists.</summary>
    public const int LeapYear = 2000;

    public (double Latitude, double Longitude)? Location { get; init; }

    /// <summary>Whether it is a typical year, whose months come from several years and stand for any.</summary>
    public bool IsTypical { get; init; }

    public WeatherColumn? Irradiance { get; init; }

    public WeatherColumn? Diffuse { get; init; }

    public WeatherColumn? Temperature { get; init; }

    public WeatherColumn? Wind { get; init; }

    public double WindHeightM { get; init; } = Weather.DefaultWindHeightM;

    /// <summary>The rows of each interval of the run, and of the days of history before it back to any gap.</summary>
    public List<(Instant Start, List<TableRow> Rows)> IntervalsFor(
        TimeGrid run,
        bool asTypical,
        Duration shift,
        Field field
    )
    {
        var rowsByStart = Rows.ToLookup(row => asTypical ? InLeapYear(row.Start) : row.Start, row => row.Row);
        var first = Rows.Min(row => row.Start);
        var last = Rows.Max(row => row.Start);
        var origin = first.WithOffset(Offset).ToInstant() + shift;
        var historyStart = run.Start - Duration.FromDays(LocalDays.HistoryDays);
        var alignedStart = origin + (Step * Math.Floor((historyStart - origin) / Step));

        var intervals = new List<(Instant Start, List<TableRow> Rows)>();
        for (var start = alignedStart; start < run.End; start += Step)
        {
            var local = (start - shift).WithOffset(Offset).LocalDateTime;
            var key = asTypical ? TypicalStart(local, rowsByStart) : ActualStart(local, last);
            if (rowsByStart.Contains(key))
                intervals.Add((start, [.. rowsByStart[key]]));
            else if (start + Step <= run.Start)
                intervals.Clear();
            else
                throw asTypical ? MissingHour(local, field) : MissingDate(local, first, last, field);
        }

        return intervals;
    }

    /// <summary>A typical year has no 29 February, so the 28th stands in for it.</summary>
    private static LocalDateTime TypicalStart(LocalDateTime time, ILookup<LocalDateTime, TableRow> rowsByStart)
    {
        var start = InLeapYear(time);
        var isMissingLeapDay = start is { Month: 2, Day: 29 } && !rowsByStart.Contains(start);
        return isMissingLeapDay ? start.PlusDays(-1) : start;
    }

    /// <summary>A file of readings stops short of the end of its last day, so its last row counts twice.</summary>
    private LocalDateTime ActualStart(LocalDateTime time, LocalDateTime lastStart) =>
        time.PlusTicks(-Step.BclCompatibleTicks) == lastStart ? lastStart : time;

    private static LocalDateTime InLeapYear(LocalDateTime time) =>
        new LocalDate(LeapYear, time.Month, time.Day) + time.TimeOfDay;

    private InputException MissingHour(LocalDateTime time, Field field) =>
        new(
            field.Place,
            $"{File.Name} does not cover the run: "
                + $"it has no row for month {time.Month}, day {time.Day}, hour {time.Hour + 1}.",
            "Use a file with the whole year."
        );

    private InputException MissingDate(LocalDateTime time, LocalDateTime first, LocalDateTime last, Field field) =>
        new(
            field.Place,
            $"{File.Name} does not cover the run: "
                + $"it runs from {Format(first)} to {Format(last)}, and has no row for {Format(time)}.",
            "Change time.start, move the file with 'shift', or ignore its years with 'typical: true'."
        );

    private static string Format(LocalDateTime time) => time.ToString("uuuu-MM-dd HH:mm", CultureInfo.InvariantCulture);
}
