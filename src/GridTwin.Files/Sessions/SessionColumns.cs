namespace GridTwin.Files;

/// <summary>Recognises the columns of a session log by the names that operators' exports usually give them.</summary>
internal static class SessionColumns
{
    public const string Id = "id";
    public const string Arrival = "arrival";
    public const string Departure = "departure";
    public const string Energy = "energy_kwh";
    public const string V2g = "v2g";
    public const string Station = StationRouter.Key;
    public const string StatedDeparture = "stated_departure";
    public const string StatedEnergy = "stated_energy_kwh";

    private static readonly string[] TimeEndings =
    [
        "",
        .. Words("datetime timestamp date time datum zeit tijd at timeutc utc"),
    ];

    private static readonly string[] EnergyEndings = ["kwh", "", "wh"];

    // The most specific names come first, since the first that a file has is taken.
    private static readonly Dictionary<string, string[]> UsualNames = new()
    {
        [Id] = Combine(
            """
            session chargingsession chargesession transaction cdr chargingevent chargeevent ladevorgang sessie
            transactie
            """,
            ["id", "uuid", "number", "no", "nr", ""]
        ),
        [Arrival] = Combine(
            """
            arrival connection connect plugin pluggedin startplugin sessionstart transactionstart utctransactionstart
            start started begin beginn chargestart chargingstart ankunft
            datededébut datededebut début debut inicio aankomst
            """,
            TimeEndings
        ),
        [Departure] = Combine(
            """
            departure disconnect disconnection plugout unplug unplugged endplugout sessionend transactionend
            transactionstop utctransactionstop end ended stop stopped ende chargeend chargingend abfahrt
            datedefin fin eind einde vertrek
            """,
            TimeEndings
        ),
        [Energy] = Combine(
            """
            energy kwhdelivered deliveredenergy energydelivered totalenergy totalkwh energyconsumed chargedenergy
            energycharged elkwh kwhtotal kwh consumption volume energie energiemenge verbrauch
            énergie lénergie energía energia
            """,
            EnergyEndings
        ),
        [StatedDeparture] = Combine(
            "stateddeparture requesteddeparture estimateddeparture planneddeparture expecteddeparture",
            TimeEndings
        ),
        [Station] = Combine("station evse chargepoint chargingstation charger chargebox", ["id", "", "name"]),
        [StatedEnergy] = Combine("statedenergy kwhrequested requestedenergy energyrequested", EnergyEndings),
    };

    /// <summary>The keys for which a twin may name a column.</summary>
    public static IReadOnlyList<string> Keys { get; } =
    [
        Id,
        Arrival,
        Departure,
        Station,
        Energy,
        .. SessionList.BatteryKeys,
        V2g,
        StatedDeparture,
        StatedEnergy,
        CarClassName.Key,
        .. CarDetails.Keys,
    ];

    public static bool IsTime(string key) => key is Arrival or Departure or StatedDeparture;

    /// <summary>Whether these are the names of an arrival, a departure and an energy.</summary>
    public static bool NameASession(IEnumerable<string> names)
    {
        var normalised = names.Select(Table.NormaliseName).ToHashSet();
        return new[] { Arrival, Departure, Energy }.All(key => UsualNames[key].Any(normalised.Contains));
    }

    /// <summary>
    /// Whether a header says that its column has an id for each session, and not for a car or a card.
    /// </summary>
    public static bool NamesSessionIds(string header) =>
        Table.NormaliseName(header) is var name && (name == "ID" || UsualNames[Id].Contains(name));

    /// <summary>The column that is named like the key, or else the one that has a usual name for it.</summary>
    public static int? Find(Table table, string key, bool hasStations = false)
    {
        // A car's class, prices and ratings count only where the twin names their columns, and its wiring at stations.
        var isWiring = key is Station or CarDetails.PhasesKey or CarDetails.MaxCurrentKey;
        if (isWiring ? !hasStations : CarDetails.Keys.Contains(key) || key == CarClassName.Key)
            return null;

        bool HasFittingCells(int column) => !IsTime(key) || HoldsTimes(table, column);

        var namedLikeKey = table.Find(key);
        if (namedLikeKey is not null && HasFittingCells(namedLikeKey.Value))
            return namedLikeKey;

        var headers = table.Header.Cells.Select(header => Table.NormaliseName(Table.WithoutUnit(header))).ToList();
        foreach (var name in UsualNames.GetValueOrDefault(key, []))
        {
            var matches = table.Columns(column => headers[column] == name && HasFittingCells(column));
            if (matches.Count > 0)
                return matches is [var only] ? only : namedLikeKey;
        }

        return namedLikeKey;
    }

    private static bool HoldsTimes(Table table, int column) =>
        table.MostCellsMatch(column, cell => WrittenTimestamp.IsTimestamp(cell) || WrittenTimestamp.IsTimeOfDay(cell))
        || SerialTime.Fills(table, column);

    /// <summary>Every stem with every ending.</summary>
    private static string[] Combine(string stems, string[] endings) =>
        [.. Words(stems).SelectMany(stem => endings.Select(ending => Table.NormaliseName(stem + ending)))];

    private static string[] Words(string text) => text.ReplaceLineEndings(" ").Split(' ');
}
