namespace GridTwin.Files;

/// <summary>What a market's downloads mean and do not say. Each is known by columns that all of its files have.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Signature">Beginnings of column names.</param>
/// <param name="Zone">Of times without an offset.</param>
/// <param name="Order">Of day and month.</param>
/// <param name="Units">Columns whose header gives no unit, or a wrong one. A name that ends in a star is a beginning.</param>
/// <param name="StampsEnd">A time marks the end of its interval.</param>
internal sealed record MarketFormat(
    string Name,
    string[] Signature,
    string? Zone,
    DateOrder? Order,
    (string Column, string Unit)[] Units,
    bool StampsEnd = false
)
{
    private static readonly MarketFormat[] All =
    [
        new("ENTSO-E", ["MTU"], null, DateOrder.DayFirst, []),
        new("SMARD", ["Datum von", "Datum bis"], "Europe/Berlin", DateOrder.DayFirst, []),
        new("SMARD", ["Datum", "Anfang", "Ende"], "Europe/Berlin", DateOrder.DayFirst, []),
        new("SMARD", ["Start date", "End date", "Germany/Luxembourg"], "Europe/Berlin", null, []),
        new("Nord Pool", ["Delivery Start", "Delivery End"], "Europe/Oslo", DateOrder.DayFirst, []),
        new("Nord Pool", ["Hours", "SYS"], "Europe/Oslo", DateOrder.DayFirst, []),
        new(
            "AEMO",
            ["SETTLEMENTDATE", "RRP"],
            "UTC+10",
            DateOrder.DayFirst,
            [("RRP", "AUD/MWh"), ("TOTALDEMAND", "MW")],
            StampsEnd: true
        ),
        new(
            "CAISO",
            ["INTERVALSTARTTIME_GMT", "LMP_TYPE"],
            null,
            null,
            [("MW", "USD/MWh"), ("PRC", "USD/MWh"), ("VALUE", "USD/MWh")]
        ),
        new(
            "NYISO",
            ["Time Stamp", "PTID"],
            "America/New_York",
            DateOrder.MonthFirst,
            [("LBMP*", "USD/MWh"), ("Load", "MW"), ("Integrated Load", "MW")]
        ),
    ];

    public static MarketFormat? Of(Table table) =>
        Array.Find(All, publisher =>
            publisher.Signature.All(name =>
                table.Header.Cells.Any(cell => cell.StartsWith(name, StringComparison.OrdinalIgnoreCase))
            )
        );

    /// <summary>Nord Pool names only the currency of its prices, which are per MWh.</summary>
    public string? UnitOf(string header) =>
        Name == "Nord Pool"
        && header.Contains("Price", StringComparison.OrdinalIgnoreCase)
        && header is [.., '(', var a, var b, var c, ')']
            ? $"{a}{b}{c}/MWh"
            : Array
                .Find(Units, unit =>
                    unit.Column.EndsWith('*')
                        ? header.StartsWith(unit.Column[..^1], StringComparison.OrdinalIgnoreCase)
                        : header.Equals(unit.Column, StringComparison.OrdinalIgnoreCase)
                )
                .Unit;

    public TableFormat Applied(TableFormat format) =>
        format with
        {
            PublishersZone = Zone is null ? null : DateTimeZoneProviders.Tzdb[Zone],
            PublishersOrder = Order,
        };
}
