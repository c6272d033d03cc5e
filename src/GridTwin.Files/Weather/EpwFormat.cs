using static GridTwin.Files.WeatherRows;

namespace GridTwin.Files;

/// <summary>Reads an EnergyPlus weather file. Hour 1 is the hour that ends at 01:00 standard time.</summary>
internal static class EpwFormat
{
    // The columns of the LOCATION row.
    private const int LatitudeColumn = 6;
    private const int LongitudeColumn = 7;
    private const int OffsetColumn = 8;

    // The columns of a data row.
    private const int YearColumn = 0;
    private const int MonthColumn = 1;
    private const int DayColumn = 2;
    private const int HourColumn = 3;
    private const int TemperatureColumn = 6;
    private const int IrradianceColumn = 13;
    private const int DiffuseColumn = 15;
    private const int WindColumn = 21;

    public static WeatherFile? TryRead(WeatherRows rows)
    {
        var location = rows.FindInPreamble(row => row[0].Equals("LOCATION", StringComparison.OrdinalIgnoreCase));
        if (location is null)
            return null;

        var offset = rows.RequireOffset(TryNumber(location[OffsetColumn]), location);
        var data = rows.Below(location).SkipWhile(row => !NumberColumn.LooksNumeric(row[YearColumn]));
        var timedRows = data.Select(row => new WeatherRow(StartOf(row, rows.File), row)).ToList();
        return new WeatherFile(rows.File, "EPW", offset, Hour, timedRows)
        {
            Location = LocationOf(TryNumber(location[LatitudeColumn]), TryNumber(location[LongitudeColumn])),
            IsTypical = true,
            Irradiance = WeatherColumn.Irradiance(IrradianceColumn),
            Diffuse = WeatherColumn.Diffuse(DiffuseColumn),
            Temperature = WeatherColumn.Temperature(TemperatureColumn),
            Wind = WeatherColumn.Wind(WindColumn),
        };
    }

    private static LocalDateTime StartOf(TableRow row, TextFile file)
    {
        int ReadFromOne(int column, string name, int max) =>
            (int)new WeatherColumn(column, name, Min: 1, max, Unit.Native).Read(row, file);

        var month = ReadFromOne(MonthColumn, "month", max: 12);
        var day = ReadFromOne(DayColumn, "day", max: DateTime.DaysInMonth(WeatherFile.LeapYear, month));
        var hour = ReadFromOne(HourColumn, "hour", max: 24);

        // The year means little in a typical year, so any that fits the date will do.
        var writtenYear = TryNumber(row[YearColumn]) ?? WeatherFile.LeapYear;
        var year = (int)Math.Clamp(writtenYear, WrittenTimestamp.MinYear, WrittenTimestamp.MaxYear);
        if (day > DateTime.DaysInMonth(year, month))
            year = WeatherFile.LeapYear;
        return new LocalDateTime(year, month, day, hour - 1, minute: 0);
    }
}
