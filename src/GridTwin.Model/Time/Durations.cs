using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Model;

/// <summary>Reads durations as users write them, and rounds hours to durations.</summary>
internal static partial class Durations
{
    public const string Fix = "Write a number and a unit, such as 30s, 15min, 24h or 7d.";
    private const double MaxYears = 100;
    private const double MaxSeconds = MaxYears * 366 * NodaConstants.SecondsPerDay;

    /// <summary>Reads <c>15min</c>, <c>-7h</c>, <c>1.5h</c> or <c>1h30min</c>, to the nearest second.</summary>
    public static Duration? Parse(string text)
    {
        if (text.Trim() == "0")
            return Duration.Zero;
        var match = Pattern().Match(text);
        if (!match.Success)
            return null;

        var amounts = match
            .Groups["amount"]
            .Captures.Select(amount => double.Parse(amount.Value, CultureInfo.InvariantCulture));
        var units = match.Groups["unit"].Captures;
        var seconds = amounts.Zip(units, (amount, unit) => amount * SecondsPer(unit.Value)).Sum();
        if (seconds > MaxSeconds)
            return null;

        var sign = match.Groups["sign"].Value == "-" ? -1 : 1;
        return Duration.FromSeconds(Math.Round(seconds) * sign);
    }

    public static Duration WholeSeconds(double hours) =>
        Duration.FromSeconds(Math.Round(hours * NodaConstants.SecondsPerHour));

    public static Duration WholeMinutes(double hours) =>
        Duration.FromMinutes(Math.Round(hours * NodaConstants.MinutesPerHour));

    private static int SecondsPer(string unit) =>
        char.ToLowerInvariant(unit[0]) switch
        {
            's' => 1,
            'm' => NodaConstants.SecondsPerMinute,
            'h' => NodaConstants.SecondsPerHour,
            _ => NodaConstants.SecondsPerDay,
        };

    [GeneratedRegex(
        @"^\s*(?<sign>[+-]?)(?:(?<amount>[0-9]+(?:\.[0-9]+)?)\s*(?<unit>s|min|h|d)\s*)+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
