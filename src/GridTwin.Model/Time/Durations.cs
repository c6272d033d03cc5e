using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Model;

internal static partial class Durations
{
    public const string Fix = "Write a number and a unit, such as 30s, 15min, 24h or 7d.";
    private const double MostSeconds = 100.0 * 366 * 86400;

    /// <summary>Reads <c>15min</c>, <c>-7h</c>, <c>1.5h</c> or <c>1h30min</c>, to the nearest second.</summary>
    public static Duration? Parse(string text)
    {
        if (text.Trim() == "0")
            return Duration.Zero;
        var match = Pattern().Match(text);
        if (!match.Success)
            return null;

        var seconds = match
            .Groups["amount"]
            .Captures.Zip(match.Groups["unit"].Captures, (amount, unit) => double.Parse(
                    amount.Value,
                    CultureInfo.InvariantCulture
                )
                * char.ToLowerInvariant(unit.Value[0]) switch
                {
                    's' => 1,
                    'm' => 60,
                    'h' => 3600,
                    _ => 86400,
                })
            .Sum();
        return seconds > MostSeconds
            ? null
            : Duration.FromSeconds(Math.Round(seconds) * (match.Groups["sign"].Value == "-" ? -1 : 1));
    }

    public static Duration WholeSeconds(double hours) =>
        Duration.FromSeconds(Math.Round(hours * NodaConstants.SecondsPerHour));

    public static Duration WholeMinutes(double hours) =>
        Duration.FromMinutes(Math.Round(hours * NodaConstants.MinutesPerHour));

    [GeneratedRegex(
        @"^\s*(?<sign>[+-]?)(?:(?<amount>[0-9]+(?:\.[0-9]+)?)\s*(?<unit>s|min|h|d)\s*)+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
