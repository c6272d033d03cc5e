using System.Globalization;

namespace GridTwin.Files;

/// <summary>Reads an EnergyPlus weather file, and lays its year on the run's dates.</summary>
internal sealed class EpwFile
{
    private const int ZoneField = 8;
    private readonly TextFile _file;
    private readonly Dictionary<(int Month, int Day, int Hour), List<Row>> _hours = [];
    private readonly Offset _standardTime;

    private EpwFile(TextFile file)
    {
        _file = file;

        // Quotes in the header's free text need not pair up.
        var rows = Table.Split(file with { Content = file.Content.Replace("\"", "", StringComparison.Ordinal) }).Rows;
        var location = rows.Find(row => row[0].Equals("LOCATION", StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(file.At(1), "This is not an EPW weather file: it has no LOCATION line.", "Use an EPW file, or give irradiance_w_m2, temperature_c and wind_m_s as profiles with {file, column}.");
        _standardTime = Offset.FromSeconds((int)(Number(location, ZoneField, "time zone", -12, 14) * 3600));
        foreach (var row in rows.Where(row => row.Line > location.Line).SkipWhile(row => !NumberColumn.LooksNumeric(row[0])))
        {
            var key = ((int)Number(row, 1, "month", 1, 12), (int)Number(row, 2, "day", 1, 31), (int)Number(row, 3, "hour", 1, 24));
            if (!_hours.TryAdd(key, [row])) _hours[key].Add(row);
        }
    }

    public static Weather Read(Field field, ReadContext context)
    {
        var epw = new EpwFile(context.Open(field));
        var run = context.Time;
        if (!context.HasTime) return new(Profile.Constant(0), Profile.Constant(0), Profile.Constant(0));
        if (Math.Abs(run.Zone.GetUtcOffset(run.Start).Seconds - epw._standardTime.Seconds) > 3 * NodaConstants.SecondsPerHour)
            field.Warn($"is for UTC{epw._standardTime}, far from the twin's zone {run.Zone.Id}, so the sun shines at odd local hours.", "Check time.zone and the file.");

        var hours = epw.HoursOf(run, field);
        Profile Column(int column, string name, double min, double max) => new(
            hours.Select(hour => hour.Start),
            hours.Select(hour => hour.Rows.Average(row => epw.Number(row, column, name, min, max))),
            min);

        // The upper bounds lie below the codes that mark a missing value: 9999, 99.9 and 999.
        return new(Column(13, "global horizontal irradiance", 0, 2000), Column(6, "dry-bulb temperature", -90, 70), Column(21, "wind speed", 0, 120));
    }

    private List<(Instant Start, List<Row> Rows)> HoursOf(TimeGrid run, Field field)
    {
        var hours = new List<(Instant, List<Row>)>();
        var first = (run.Start - Duration.FromDays(Days.OfHistory)).WithOffset(_standardTime).With(TimeAdjusters.TruncateToHour);
        for (var time = first; time.ToInstant() < run.End; time = time.PlusHours(1))
        {
            // Hour 1 is the hour that ends at 01:00 standard time. A typical year has no 29 February.
            var rows = _hours.GetValueOrDefault((time.Month, time.Day, time.Hour + 1)) ?? (time is { Month: 2, Day: 29 } ? _hours.GetValueOrDefault((2, 28, time.Hour + 1)) : null);
            if (rows is not null) hours.Add((time.ToInstant(), rows));
            else if (time.PlusHours(1).ToInstant() <= run.Start) hours.Clear();
            else throw new InputException(field.Place, $"{_file.Name} does not cover the run: it has no row for month {time.Month}, day {time.Day}, hour {time.Hour + 1}.", "Use a file with the whole year.");
        }

        return hours;
    }

    private double Number(Row row, int column, string name, double min, double max) =>
        double.TryParse(row[column].Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
            ? value
            : throw new InputException(_file.At(row.Line), $"The {name} (field {column + 1}) is {Spelling.Quote(row[column])}, which is missing or impossible.", Bounds.Between(min, max).Mend);
}
