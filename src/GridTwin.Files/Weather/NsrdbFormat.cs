using static GridTwin.Files.WeatherRows;

namespace GridTwin.Files;

/// <summary>
/// Reads a download from the National Solar Radiation Database. A value is a reading at its time, and stands for the
/// interval around that time.
/// </summary>
internal static class NsrdbFormat
{
    private const double WindHeightM = 2;

    public static WeatherFile? TryRead(WeatherRows rows)
    {
        if (rows.FindInPreamble(row => HasColumn(row, "Year") && HasColumn(row, "Minute")) is not { } header)
            return null;
        if (SplitTimestamps.FindParts(rows.ToTable(header, data: [])) is not { } timeColumns)
            return null;

        var timedRows = rows.ReadTimes(header, rows.Below(header), timeColumns);
        var offset = rows.RequireOffset(rows.Metadata("Time Zone"), statedIn: rows.All[0]);
        var step = StepOf(timedRows);
        return new WeatherFile(rows.File, "NSRDB", offset, step, MoveEarlier(timedRows, step / 2))
        {
            Location = LocationOf(rows.Metadata("Latitude"), rows.Metadata("Longitude")),
            IsTypical = MixesYears(timedRows),
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, "GHI")),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "DHI")),
            Temperature = WeatherColumn.Temperature(ColumnOf(header, "Temperature")),
            Wind = WeatherColumn.Wind(ColumnOf(header, "Wind Speed")),
            WindHeightM = WindHeightM,
        };
    }
}
