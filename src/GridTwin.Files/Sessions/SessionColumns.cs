namespace GridTwin.Files;

/// <summary>Recognises the columns of operators' exports by their usual names, which are listed with the most telling first.</summary>
internal static class SessionColumns
{
    public const string StatedDeparture = "stated_departure";
    public const string StatedEnergy = "stated_energy_kwh";

    private static readonly string[] Whens =
    [
        "",
        "datetime",
        "timestamp",
        "date",
        "time",
        "datum",
        "zeit",
        "at",
        "timeutc",
        "utc",
    ];

    private static readonly Dictionary<string, string[]> UsualNames = new()
    {
        ["arrival"] = With(
            Whens,
            "arrival",
            "connection",
            "connect",
            "plugin",
            "pluggedin",
            "startplugin",
            "sessionstart",
            "transactionstart",
            "utctransactionstart",
            "start",
            "started",
            "begin",
            "beginn",
            "chargestart",
            "chargingstart",
            "ankunft"
        ),
        ["departure"] = With(
            Whens,
            "departure",
            "disconnect",
            "disconnection",
            "plugout",
            "unplug",
            "unplugged",
            "endplugout",
            "sessionend",
            "transactionend",
            "transactionstop",
            "utctransactionstop",
            "end",
            "ended",
            "stop",
            "stopped",
            "ende",
            "chargeend",
            "chargingend",
            "abfahrt"
        ),
        ["energy_kwh"] = With(
            ["kwh", "", "wh"],
            "energy",
            "kwhdelivered",
            "deliveredenergy",
            "energydelivered",
            "totalenergy",
            "totalkwh",
            "energyconsumed",
            "chargedenergy",
            "energycharged",
            "elkwh",
            "kwhtotal",
            "kwh",
            "consumption",
            "volume",
            "energie",
            "energiemenge",
            "verbrauch"
        ),
        [StatedDeparture] = With(
            Whens,
            "stateddeparture",
            "requesteddeparture",
            "estimateddeparture",
            "planneddeparture",
            "expecteddeparture"
        ),
        [StatedEnergy] = With(["kwh", "", "wh"], "statedenergy", "kwhrequested", "requestedenergy", "energyrequested"),
    };

    public static IReadOnlyList<string> Keys { get; } =
    [
        "id",
        "arrival",
        "departure",
        "energy_kwh",
        .. SessionList.BatteryKeys,
        "v2g",
        StatedDeparture,
        StatedEnergy,
        .. CarDetails.Keys,
    ];

    /// <summary>A car's own prices and ratings count only where the twin names their columns.</summary>
    public static int? Find(Table table, string key)
    {
        if (CarDetails.Keys.Contains(key))
            return null;
        bool Fits(int column) =>
            key is not ("arrival" or "departure" or StatedDeparture)
            || table.Mostly(column, cell =>
                WrittenTimestamp.Parse(cell) is not null || WrittenTimestamp.ParseTimeOfDay(cell) is not null
            )
            || TimeColumn.IsCounted(table, column);
        var own = table.Find(key);
        if (own is not null && Fits(own.Value))
            return own;

        var names = table.Header.Cells.Select(name => Table.Bare(Table.WithoutUnit(name))).ToList();
        return
            UsualNames
                .GetValueOrDefault(key, [])
                .Select(name => table.Columns(column => names[column] == name && Fits(column)))
                .FirstOrDefault(found => found.Count > 0)
                is [var only]
            ? only
            : own;
    }

    private static string[] With(string[] endings, params string[] stems) =>
        [.. stems.SelectMany(stem => endings.Select(ending => Table.Bare(stem + ending)))];
}
