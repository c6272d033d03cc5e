using System.Globalization;

namespace GridTwin.Files;

/// <summary>Where a weather file keeps one quantity, and the values that it can truly have. The codes that mark a missing value lie beyond them.</summary>
internal sealed record WeatherColumn(int Index, string Name, double Min, double Max, Unit Unit)
{
    public static WeatherColumn? Irradiance(int? index, string name = "global horizontal irradiance") =>
        index is { } found ? new(found, name, 0, 2000, Unit.Native) : null;

    public static WeatherColumn? Diffuse(int? index) => Irradiance(index, "diffuse irradiance");

    public static WeatherColumn? Temperature(int? index, Unit? unit = null) =>
        index is { } found ? new(found, "dry-bulb temperature", -90, 70, unit ?? Unit.Native) : null;

    public static WeatherColumn? Wind(int? index, Unit? unit = null) =>
        index is { } found ? new(found, "wind speed", 0, 120, unit ?? Unit.Native) : null;

    public double? TryRead(TableRow row) =>
        WeatherFile.TryNumber(row[Index]) is { } number
        && Unit.Convert(number, Duration.FromHours(1)) is var value
        && value >= Min
        && value <= Max
            ? value + 0.0
            : null;

    public double Read(TableRow row, TextFile file) =>
        TryRead(row)
        ?? throw new InputException(
            file.At(row.Line),
            $"The {Name} (field {Index + 1}) is {Spelling.Quote(row[Index])}, which is missing or impossible.",
            Bounds.Between(Min, Max).Fix
        );
}

/// <summary>A weather file of any kind. Each row has the start of its interval, on a clock with a fixed offset.</summary>
internal sealed record WeatherFile(
    TextFile File,
    string Kind,
    Offset Offset,
    Duration Step,
    IReadOnlyList<(LocalDateTime Start, TableRow Row)> Rows
)
{
    public (double Latitude, double Longitude)? Location { get; init; }

    /// <summary>Its months come from several years, and stand for any year.</summary>
    public bool IsTypical { get; init; }

    public WeatherColumn? Irradiance { get; init; }

    public WeatherColumn? Diffuse { get; init; }

    public WeatherColumn? Temperature { get; init; }

    public WeatherColumn? Wind { get; init; }

    public double WindHeightM { get; init; } = Weather.UsualWindHeightM;

    public static double? TryNumber(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>The rows of each interval, from up to two weeks before the run to its end.</summary>
    public List<(Instant Start, List<TableRow> Rows)> On(TimeGrid run, bool asTypical, Duration shift, Field field)
    {
        var byStart = Rows.ToLookup(row => asTypical ? InLeapYear(row.Start) : row.Start, row => row.Row);
        var (first, last) = (Rows.Min(row => row.Start), Rows.Max(row => row.Start));
        var (origin, intervals) = (first.WithOffset(Offset).ToInstant() + shift, new List<(Instant, List<TableRow>)>());
        for (
            var start =
                origin + (Step * Math.Floor((run.Start - Duration.FromDays(LocalDays.OfHistory) - origin) / Step));
            start < run.End;
            start += Step
        )
        {
            var local = (start - shift).WithOffset(Offset).LocalDateTime;

            // A typical year has no 29 February. A file of readings ends with one, and not with the interval after it.
            var rows = asTypical
                ? byStart[InLeapYear(local)]
                    .Concat(
                        local is { Month: 2, Day: 29 } && !byStart.Contains(InLeapYear(local))
                            ? byStart[InLeapYear(local.PlusDays(-1))]
                            : []
                    )
                    .ToList()
                : [.. byStart[local.PlusTicks(-Step.BclCompatibleTicks) == last ? last : local]];
            if (rows.Count > 0)
                intervals.Add((start, rows));
            else if (start + Step <= run.Start)
                intervals.Clear();
            else
                throw NotCovered(local, first, last, asTypical, field);
        }

        return intervals;
    }

    private static LocalDateTime InLeapYear(LocalDateTime time) =>
        new LocalDate(2000, time.Month, time.Day) + time.TimeOfDay;

    private InputException NotCovered(
        LocalDateTime time,
        LocalDateTime first,
        LocalDateTime last,
        bool asTypical,
        Field field
    ) =>
        asTypical
            ? new(
                field.Place,
                $"{File.Name} does not cover the run: it has no row for month {time.Month}, day {time.Day}, hour {time.Hour + 1}.",
                "Use a file with the whole year."
            )
            : new(
                field.Place,
                FormattableString.Invariant(
                    $"{File.Name} does not cover the run: it runs from {first:uuuu-MM-dd HH:mm} to {last:uuuu-MM-dd HH:mm}, and has no row for {time:uuuu-MM-dd HH:mm}."
                ),
                "Change time.start, move the file with 'shift', or lay its dates on any year with 'typical: true'."
            );
}
