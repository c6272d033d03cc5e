namespace GridTwin.Files;

/// <summary>The conventions that a market's downloads follow without stating them.</summary>
/// <param name="Name">The publisher, for messages.</param>
/// <param name="Signature">The beginnings of the column names or titles by which its files are recognised.</param>
internal sealed record MarketFormat(string Name, string[] Signature)
{
    private const string NordPool = "Nord Pool";
    private const string PortalPrices = "entryPerArea";

    private static readonly MarketFormat[] All =
    [
        new("ENTSO-E", ["MTU"]) { Order = DateOrder.DayFirst },
        new("SMARD", ["Datum von", "Datum bis"]) { ZoneId = "Europe/Berlin", Order = DateOrder.DayFirst },
        new("SMARD", ["Datum", "Anfang", "Ende"]) { ZoneId = "Europe/Berlin", Order = DateOrder.DayFirst },
        new("SMARD", ["Start date", "End date", "Germany/Luxembourg"]) { ZoneId = "Europe/Berlin" },
        new(NordPool, ["Delivery Start", "Delivery End"]) { ZoneId = "Europe/Oslo", Order = DateOrder.DayFirst },
        new(NordPool, ["Hours", "SYS"]) { ZoneId = "Europe/Oslo", Order = DateOrder.DayFirst },
        new(NordPool, ["deliveryStart", "deliveryEnd", PortalPrices]),
        new("OMIE", ["OMIE - Mercado"]) { ZoneId = "Europe/Madrid", Order = DateOrder.DayFirst },
        new("PJM", ["datetime_beginning_utc", "pnode"])
        {
            Order = DateOrder.MonthFirst,
            Units = [("total_lmp*", "USD/MWh")],
        },
        new("AEMO", ["SETTLEMENTDATE", "RRP"])
        {
            ZoneId = "UTC+10",
            Order = DateOrder.DayFirst,
            Units = [("RRP", "AUD/MWh"), ("TOTALDEMAND", "MW")],
            TimesMarkEnd = true,
        },
        new("CAISO", ["INTERVALSTARTTIME_GMT", "LMP_TYPE"])
        {
            Units = [("MW", "USD/MWh"), ("PRC", "USD/MWh"), ("VALUE", "USD/MWh")],
        },
        new("NYISO", ["Time Stamp", "PTID"])
        {
            ZoneId = "America/New_York",
            Order = DateOrder.MonthFirst,
            Units = [("LBMP*", "USD/MWh"), ("Load", "MW"), ("Integrated Load", "MW")],
        },
    ];

    /// <summary>Whether a time marks the end of its interval.</summary>
    public bool TimesMarkEnd { get; private init; }

    /// <summary>The zone of times without an offset.</summary>
    private string? ZoneId { get; init; }

    private DateOrder? Order { get; init; }

    /// <summary>Columns whose header gives no unit, or a wrong one. A final star stands for any ending.</summary>
    private (string Column, string Unit)[] Units { get; init; } = [];

    /// <summary>Null for a table from no known market.</summary>
    public static MarketFormat? Of(Table table)
    {
        string[] names =
        [
            .. table.Header.Cells,
            .. table.Aliases.Keys,
            .. table.Titles.Take(1).Select(title => title[0]),
        ];
        bool HasColumn(string prefix) => names.Any(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

        return Array.Find(All, market => market.Signature.All(HasColumn));
    }

    public string? UnitOf(Table table, int column)
    {
        var header = table.Header[column];
        // Nord Pool names only the currency of its prices, which are per MWh.
        var isNordPoolPrice = Name == NordPool && header.Contains("Price", StringComparison.OrdinalIgnoreCase);
        if (isNordPoolPrice && header is [.., '(', _, _, _, ')'])
        {
            var currency = header[^4..^1];
            return $"{currency}/MWh";
        }

        if (Signature.Contains(PortalPrices) && SeriesUnits.CurrencyInTitles(table) is { } portalCurrency)
            return $"{portalCurrency}/MWh";
        return Units.Where(known => Matches(known.Column, header)).Select(known => known.Unit).FirstOrDefault();
    }

    public TableFormat ApplyTo(TableFormat format) =>
        format with
        {
            PublisherZone = ZoneId is null ? null : DateTimeZoneProviders.Tzdb[ZoneId],
            PublisherDateOrder = Order,
        };

    private static bool Matches(string pattern, string header) =>
        pattern.EndsWith('*')
            ? header.StartsWith(pattern[..^1], StringComparison.OrdinalIgnoreCase)
            : header.Equals(pattern, StringComparison.OrdinalIgnoreCase);
}
