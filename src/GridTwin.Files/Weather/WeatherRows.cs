using System.Globalization;

namespace GridTwin.Files;

/// <summary>The rows of a weather file, with the look-ups that the readers of all formats share.</summary>
internal sealed record WeatherRows(TextFile File, IReadOnlyList<TableRow> All)
{
    public static readonly Duration Hour = Duration.FromHours(1);

    private const int MaxPreambleRows = 60;

    /// <summary>Takes a point or a comma as the decimal mark.</summary>
    public static double? TryNumber(string cell)
    {
        var text = cell.Replace(',', '.');
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    /// <summary>The column of the first of these names that the header has, with or without a unit.</summary>
    public static int? ColumnOf(TableRow header, params string[] names)
    {
        foreach (var name in names)
        {
            var column = Array.FindIndex(header.Cells, cell => IsNamed(cell, name));
            if (column >= 0)
                return column;
        }

        return null;
    }

    public static bool HasColumn(TableRow header, params string[] names) => ColumnOf(header, names) is not null;

    /// <summary>Null unless both coordinates are given and possible.</summary>
    public static (double Latitude, double Longitude)? LocationOf(double? latitude, double? longitude) =>
        latitude is >= -90 and <= 90 && longitude is >= -180 and <= 360 ? (latitude.Value, longitude.Value) : null;

    /// <summary>Whether the year changes anywhere but after December, as it does in a typical year.</summary>
    public static bool MixesYears(List<WeatherRow> rows) =>
        rows.Zip(rows.Skip(1))
            .Any(pair => pair.First.Start.Year != pair.Second.Start.Year && pair.First.Start.Month != 12);

    /// <summary>The most common time between rows.</summary>
    public static Duration StepOf(List<WeatherRow> rows) =>
        rows.Zip(rows.Skip(1), (row, next) => next.Start.InUtc() - row.Start.InUtc())
            .Select(step => Duration.Max(step, -step))
            .Where(step => step >= Duration.FromMinutes(1))
            .DefaultIfEmpty(Hour)
            .CountBy(step => step)
            .MaxBy(group => group.Value)
            .Key;

    public static List<WeatherRow> MoveEarlier(List<WeatherRow> rows, Duration shift) =>
        rows.ConvertAll(row => row with { Start = row.Start.PlusTicks(-shift.BclCompatibleTicks) });

    public TableRow? FindInPreamble(Func<TableRow, bool> predicate) =>
        All.Take(MaxPreambleRows).FirstOrDefault(predicate);

    public IEnumerable<TableRow> Below(TableRow header) => All.Where(row => row.Line > header.Line);

    /// <summary>A number from the top of the file, where one row holds names and the next their values.</summary>
    public double? Metadata(string name)
    {
        if (FindInPreamble(row => HasColumn(row, name)) is not { } names || ColumnOf(names, name) is not { } column)
            return null;
        return Below(names).FirstOrDefault() is { } values ? TryNumber(values[column]) : null;
    }

    public Offset RequireOffset(double? hours, TableRow statedIn)
    {
        if (hours is >= -12 and <= 14)
            return Offset.FromSeconds((int)Math.Round(hours.Value * NodaConstants.SecondsPerHour));
        throw new InputException(
            File.At(statedIn.Line),
            "The file's time zone is missing or impossible.",
            "Check the first lines of the file."
        );
    }

    public Table ToTable(TableRow header, IEnumerable<TableRow> data) =>
        new(File, Separator: ',', header, TableRows.Of(File, data));

    /// <summary>Gives each row its time as written. Each format then moves that to the start of its interval.</summary>
    public List<WeatherRow> ReadTimes(
        TableRow header,
        IEnumerable<TableRow> data,
        int[] timeColumns,
        DateOrder? dateOrder = null
    )
    {
        static string HowToState(string key, string value) =>
            $"dates like 2026-06-15 (a weather file does not take '{key}: {value}')";

        var table = ToTable(header, data);
        var format = TableFormat.Unstated(HowToState) with { PublisherDateOrder = dateOrder };
        var problems = new ProblemList();
        var timedRows = new TimeColumn(table, timeColumns, format).ReadAll(problems).ToList();
        if (problems.HasErrors)
            throw new InputException(problems.ToList());
        return timedRows.ConvertAll(timed => new WeatherRow(timed.Time.Local, table.Rows[timed.Row]));
    }

    private static bool IsNamed(string cell, string name) =>
        Table.WithoutUnit(cell).Equals(name, StringComparison.OrdinalIgnoreCase)
        || cell.Equals(name, StringComparison.OrdinalIgnoreCase);
}
