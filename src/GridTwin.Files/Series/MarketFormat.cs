namespace GridTwin.Files;

/// <summary>The conventions that a market's downloads follow without stating them.</summary>
/// <param name="Name">The publisher, for messages.</param>
/// <param name="Signature">The beginnings of the column names or titles by which its files are recognised.</param>
internal sealed record MarketFormat(string Name, string[] Signature)
{
    private const string NordPool = "Nord Pool";

    private static readonly MarketFormat[] All =
    [
        new("ENTSO-E", ["MTU"]) { Order = DateOrder.DayFirst },
        new("SMARD", ["Datum von", "Datum bis"]) { ZoneId = "Europe/Berlin", Order = DateOrder.DayFirst },
        new("SMARD", ["Datum", "Anfang", "Ende"]) { ZoneId = "Europe/Berlin", Order = DateOrder.DayFirst },
        new("SMARD", ["Start date", "End date", "Germany/Luxembourg"]) { ZoneId = "Europe/Berlin" },
        new(NordPool, ["Delivery Start", "Delivery End"])
        {
            ZoneId = "Europe/Oslo",
            Order = DateOrder.DayFirst,
            CurrencyOfPrices = CurrencyInHeader,
        },
        new(NordPool, ["Hours", "SYS"])
        {
            ZoneId = "Europe/Oslo",
            Order = DateOrder.DayFirst,
            CurrencyOfPrices = CurrencyInHeader,
        },
        new(NordPool, ["deliveryStart", "deliveryEnd", "entryPerArea"])
        {
            CurrencyOfPrices = (table, _) => ColumnUnits.CurrencyInTitles(table),
        },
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
        new("Enedis", ["Identifiant PRM", "Horodate"]) { ZoneId = "Europe/Paris", TimesMarkEnd = null },
    ];

    /// <summary>Whether a time marks the end of its interval. Null if that differs from file to file.</summary>
    public bool? TimesMarkEnd { get; private init; } = false;

    /// <summary>The zone of times without an offset.</summary>
    private string? ZoneId { get; init; }

    private DateOrder? Order { get; init; }

    /// <summary>Columns whose header gives no unit, or a wrong one. A final star stands for any ending.</summary>
    private (string Column, string Unit)[] Units { get; init; } = [];

    /// <summary>For a market that names only the currency of its prices, which are per MWh.</summary>
    private Func<Table, int, string?>? CurrencyOfPrices { get; init; }

    /// <summary>Null for a table from no known market.</summary>
    public static MarketFormat? Recognise(Table table)
    {
        string[] names =
        [
            .. table.Header.Cells,
            .. table.Aliases.Keys,
            .. table.Titles.Take(1).SelectMany(title => title.Cells),
        ];
        bool HasColumn(string prefix) => names.Any(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

        return Array.Find(All, market => market.Signature.All(HasColumn));
    }

    public string? UnitOf(Table table, int column)
    {
        if (CurrencyOfPrices?.Invoke(table, column) is { } currency)
            return $"{currency}/MWh";

        var header = table.Header[column];
        return Units.Where(known => Matches(known.Column, header)).Select(known => known.Unit).FirstOrDefault();
    }

    public TableFormat ApplyTo(TableFormat format) =>
        format with
        {
            PublisherZone = ZoneId is null ? null : DateTimeZoneProviders.Tzdb[ZoneId],
            PublisherDateOrder = Order,
        };

    /// <summary>Reads a header such as <c>SE3 Price (EUR)</c>.</summary>
    private static string? CurrencyInHeader(Table table, int column)
    {
        var header = table.Header[column];
        var isPrice = header.Contains("Price", StringComparison.OrdinalIgnoreCase);
        return isPrice && header is [.., '(', _, _, _, ')'] ? header[^4..^1] : null;
    }

    private static bool Matches(string pattern, string header) =>
        pattern.EndsWith('*')
            ? header.StartsWith(pattern[..^1], StringComparison.OrdinalIgnoreCase)
            : header.Equals(pattern, StringComparison.OrdinalIgnoreCase);
}
