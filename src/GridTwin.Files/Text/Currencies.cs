namespace GridTwin.Files;

/// <summary>Recognises the codes and symbols of currencies.</summary>
internal static class Currencies
{
    private const int CodeLength = 3;

    // A symbol may stand for several currencies.
    private static readonly Dictionary<string, string[]> CodesBySymbol = new()
    {
        ["$"] = "USD AUD CAD NZD SGD HKD TWD MXN CLP COP ARS BRL UYU".Split(' '),
        ["¥"] = ["JPY", "CNY"],
    };

    private static readonly string[] Codes =
    [
        .. CodesBySymbol.Values.SelectMany(codes => codes),
        .. "EUR GBP CHF SEK NOK DKK ISK PLN CZK HUF RON BGN RSD UAH TRY ILS INR KRW THB MYR IDR PHP ZAR AED".Split(' '),
    ];

    /// <summary>
    /// The code in capitals, or a symbol that stands for several. Null if the text names no currency.
    /// </summary>
    public static string? Find(string text) =>
        text.ToUpperInvariant() switch
        {
            "€" or "EURO" => "EUR",
            "£" => "GBP",
            var other => Codes.Contains(other) || CodesBySymbol.ContainsKey(other) ? other : null,
        };

    public static bool IsCode(string currency) => currency.Length == CodeLength;

    /// <summary>
    /// Whether money in a file is surely not in the twin's currency, which may be written in any way.
    /// </summary>
    public static bool Differ(string inFile, string inTwin)
    {
        var twinCurrency = Find(inTwin) ?? inTwin.ToUpperInvariant();
        var isKnown = IsCode(twinCurrency) || CodesBySymbol.ContainsKey(twinCurrency);
        return isKnown && !CodesOf(inFile).Intersect(CodesOf(twinCurrency)).Any();
    }

    private static string[] CodesOf(string currency) => CodesBySymbol.GetValueOrDefault(currency, [currency]);
}
