using System.Text.RegularExpressions;
using static GridTwin.Files.WeatherRows;

namespace GridTwin.Files;

/// <summary>
/// Reads an Open-Meteo download. Radiation is the mean of the interval before its time. If the file has several
/// tables, the longest that holds weather is read.
/// </summary>
internal static partial class OpenMeteoFormat
{
    private const string OffsetName = "utc_offset_seconds";
    private const string TimeName = "time";
    private const string IrradianceName = "shortwave_radiation";
    private const string TemperatureName = "temperature_2m";
    private const int MaxTables = 10;
    private const double UnixTimesAbove = 1e6;

    public static WeatherFile? TryRead(WeatherRows rows)
    {
        if (rows.FindInPreamble(row => HasColumn(row, OffsetName)) is not { } metadata)
            return null;

        var header = rows.All.Where(IsWeatherHeader).Take(MaxTables).MaxBy(row => DataUnder(row, rows).Count());
        if (header is null || ColumnOf(header, TimeName) != 0)
        {
            throw new InputException(
                rows.File.At(metadata.Line),
                "The Open-Meteo file has no table of weather for a single place.",
                "Download one location, with shortwave_radiation, temperature_2m or wind_speed_10m."
            );
        }

        var timedRows = rows.ReadTimes(header, DataUnder(header, rows), timeColumns: [0]);
        var hasUnixTimes = timedRows is [var first, ..] && TryNumber(first.Row[0]) > UnixTimesAbove;
        var offsetHours = hasUnixTimes ? 0 : rows.Metadata(OffsetName) / NodaConstants.SecondsPerHour;
        var offset = rows.RequireOffset(offsetHours, metadata);
        var step = StepOf(timedRows);
        return new WeatherFile(rows.File, "Open-Meteo", offset, step, MoveEarlier(timedRows, step))
        {
            Location = LocationOf(rows.Metadata("latitude"), rows.Metadata("longitude")),
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, IrradianceName)),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "diffuse_radiation")),
            Temperature = FindTemperature(header),
            Wind = FindWind(header),
            WindHeightM = FindWindHeightM(header) ?? Weather.DefaultWindHeightM,
        };
    }

    private static bool IsWeatherHeader(TableRow row) =>
        HasColumn(row, TimeName) && (HasColumn(row, IrradianceName, TemperatureName) || WindColumnOf(row) is not null);

    /// <summary>A table ends at the header of the next.</summary>
    private static IEnumerable<TableRow> DataUnder(TableRow header, WeatherRows rows) =>
        rows.Below(header).TakeWhile(row => !HasColumn(row, TimeName));

    private static WeatherColumn? FindTemperature(TableRow header) =>
        ColumnOf(header, TemperatureName) is { } column
            ? WeatherColumn.Temperature(column, PhysicalDimension.Temperature.InHeader(header[column]))
            : null;

    private static WeatherColumn? FindWind(TableRow header)
    {
        if (WindColumnOf(header) is not { } column)
            return null;

        // Open-Meteo writes miles per hour as mp/h, and its default is km/h.
        var name = header[column].Replace("mp/h", "mph", StringComparison.Ordinal);
        var unit = PhysicalDimension.Speed.InHeader(name) ?? PhysicalDimension.Speed.Parse("km/h");
        return WeatherColumn.Wind(column, unit);
    }

    private static double? FindWindHeightM(TableRow header) =>
        WindColumnOf(header) is { } column
            ? TryNumber(WindHeader().Match(header[column]).Groups["height"].Value)
            : null;

    private static int? WindColumnOf(TableRow header)
    {
        var column = Array.FindIndex(header.Cells, cell => WindHeader().IsMatch(cell));
        return column >= 0 ? column : null;
    }

    [GeneratedRegex(
        "^wind_?speed_(?<height>[1-9][0-9]{0,2})m(?![a-z_])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WindHeader();
}
