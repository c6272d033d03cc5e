using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Parses units of price, such as <c>EUR/MWh</c>, <c>ct/kWh</c> or <c>$ per kWh</c>.</summary>
internal static partial class PriceUnits
{
    private const double CurrencyPerCent = 0.01;
    private const double MwhPerKwh = 1e-3;

    public static Unit? Parse(string text)
    {
        var match = PricePattern().Match(text.Trim());
        if (!match.Success)
            return null;

        var code = match.Groups["code"].Value;
        var isCents = match.Groups["cents"].Success;
        var isPerMwh = match.Groups["mega"].Success;

        // Three letters that are not all capitals may be any word, unless they are a known code.
        var currency = Currencies.Find(code) ?? (code.Length > 0 && code.All(char.IsUpper) ? code : null);
        var money = isCents ? "ct" : currency ?? "currency";
        var energy = isPerMwh ? "MWh" : "kWh";
        var factor = (isCents ? CurrencyPerCent : 1) * (isPerMwh ? MwhPerKwh : 1);
        return new Unit($"{money}/{energy}", factor) { Currency = currency, IsAmbiguous = !PriceHint().IsMatch(text) };
    }

    [GeneratedRegex(
        "^(?:(?<cents>ct|cents?|c|p|¢|øre|öre)|per|currency|(?<code>[a-z]{3}|euro|[$€£¥]))?"
            + @"[\s_/]*(?:per[\s_]*)?(?:k|(?<mega>M))Whr?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PricePattern();

    [GeneratedRegex("/|per|[$€£¥¢]|eur|usd|gbp|aud|cent", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PriceHint();
}
