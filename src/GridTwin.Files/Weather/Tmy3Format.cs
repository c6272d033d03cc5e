using static GridTwin.Files.WeatherRows;

namespace GridTwin.Files;

/// <summary>Reads a typical meteorological year in NREL's TMY3 format. A time marks the end of its hour.</summary>
internal static class Tmy3Format
{
    // The columns of the station's row, which stands above the header.
    private const int OffsetColumn = 3;
    private const int LatitudeColumn = 4;
    private const int LongitudeColumn = 5;

    public static WeatherFile? TryRead(WeatherRows rows)
    {
        if (rows.FindInPreamble(row => HasColumn(row, "ETR") && HasColumn(row, "GHI")) is not { } header)
            return null;

        var station = rows.All.LastOrDefault(row => row.Line < header.Line) ?? header;
        var offset = rows.RequireOffset(TryNumber(station[OffsetColumn]), station);
        var timedRows = rows.ReadTimes(header, rows.Below(header), timeColumns: [0, 1], DateOrder.MonthFirst);
        return new WeatherFile(rows.File, "TMY3", offset, Hour, MoveEarlier(timedRows, Hour))
        {
            Location = LocationOf(TryNumber(station[LatitudeColumn]), TryNumber(station[LongitudeColumn])),
            IsTypical = true,
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, "GHI")),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "DHI")),
            Temperature = WeatherColumn.Temperature(ColumnOf(header, "Dry-bulb")),
            Wind = WeatherColumn.Wind(ColumnOf(header, "Wspd")),
        };
    }
}
