using System.Text.RegularExpressions;
using static GridTwin.Files.WeatherRows;

namespace GridTwin.Files;

/// <summary>
/// Reads a PVGIS download. Times are in UTC. A value is a reading from some minutes into its hour, and stands for that
/// whole hour.
/// </summary>
internal static partial class PvgisFormat
{
    public static WeatherFile? TryRead(WeatherRows rows)
    {
        if (rows.FindInPreamble(IsHeader) is not { } header)
            return null;

        var isHorizontal = HasColumn(header, "G(h)") || StatedNumber(rows, "Slope") == 0;
        if (!isHorizontal)
        {
            throw new InputException(
                rows.File.At(header.Line),
                "The file has the irradiance on a tilted plane, and not on the horizontal.",
                "Download it with a slope of 0. "
                    + "Or use its G(i) column as irradiance_w_m2, and do not give the PV array a tilt."
            );
        }

        // A legend follows the data.
        var data = rows.Below(header).TakeWhile(row => row[0] is [>= '0' and <= '9', ..]);
        var timedRows = rows.ReadTimes(header, data, timeColumns: [0]);
        var hourlyRows = timedRows.ConvertAll(row => row with { Start = row.Start.With(TimeAdjusters.TruncateToHour) });

        // A typical year starts with a table of the year that each month comes from.
        var monthTable = rows.FindInPreamble(row => row[0].Equals("month", StringComparison.OrdinalIgnoreCase));
        return new WeatherFile(rows.File, "PVGIS", Offset.Zero, Hour, hourlyRows)
        {
            Location = LocationOf(StatedNumber(rows, "Latitude"), StatedNumber(rows, "Longitude")),
            IsTypical = monthTable is not null || MixesYears(timedRows),
            Irradiance = WeatherColumn.Irradiance(ColumnOf(header, "G(h)", "G(i)")),
            Diffuse = WeatherColumn.Diffuse(ColumnOf(header, "Gd(h)")),
            Temperature = WeatherColumn.Temperature(ColumnOf(header, "T2m")),
            Wind = WeatherColumn.Wind(ColumnOf(header, "WS10m")),
        };
    }

    private static bool IsHeader(TableRow row) =>
        row[0].StartsWith("time", StringComparison.OrdinalIgnoreCase) && HasColumn(row, "T2m", "G(h)", "G(i)");

    /// <summary>The number in a line such as <c>Slope: 30 deg.</c></summary>
    private static double? StatedNumber(WeatherRows rows, string name)
    {
        if (rows.FindInPreamble(row => row[0].StartsWith(name, StringComparison.OrdinalIgnoreCase)) is not { } line)
            return null;
        var match = NumberAfterColon().Match(string.Join(' ', line.Cells));
        return match.Success ? TryNumber(match.Groups[1].Value) : null;
    }

    [GeneratedRegex(@":\s*(-?[0-9]+(?:[.,][0-9]+)?)")]
    private static partial Regex NumberAfterColon();
}
