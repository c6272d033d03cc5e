namespace GridTwin.Files;

/// <summary>Which column of a session log holds each key, and the unit of each column of numbers.</summary>
internal sealed class SessionLogLayout
{
    private const double FractionPerPercent = 0.01;

    // A column in which most states of charge exceed this is in per cent.
    private const double MaxSocAsFraction = 2;

    private static readonly string[] OcpiKeys = ["start_date_time", "total_energy", "last_updated"];

    private readonly Table _table;
    private readonly TableFormat _format;
    private readonly Dictionary<string, int> _columns = [];
    private readonly Dictionary<string, (NumberColumn Numbers, double Factor)> _numbers = [];

    /// <param name="table">The log.</param>
    /// <param name="source">How the twin refers to it.</param>
    /// <param name="namedColumns">The columns that the twin names, by key. The others are found by their names.</param>
    /// <param name="statedUnit">The unit of energy, if the twin gives it.</param>
    /// <param name="readsDriverInput">Whether to read the departure and the energy that drivers state.</param>
    /// <param name="hasStations">Whether to look for the columns that say how each car is wired.</param>
    public SessionLogLayout(
        Table table,
        DataFile source,
        Dictionary<string, (string Name, SourceLocation Place)> namedColumns,
        Unit? statedUnit,
        bool readsDriverInput,
        bool hasStations
    )
    {
        _table = table;
        _format = source.Format;
        FindColumns(namedColumns, readsDriverInput, hasStations);
        if (Has(SessionColumns.Station) && !namedColumns.ContainsKey(SessionColumns.Station))
            GuessedStationHeader = HeaderOf(SessionColumns.Station);

        HasGuessedIds =
            Has(SessionColumns.Id)
            && !namedColumns.ContainsKey(SessionColumns.Id)
            && table.Find(SessionColumns.Id) is null;

        var hasBatteries = SessionList.BatteryKeys.All(Has) && !namedColumns.ContainsKey(SessionColumns.Energy);
        RequiredNumbers = hasBatteries ? SessionList.BatteryKeys : [SessionColumns.Energy];
        RequireColumns([SessionColumns.Arrival, SessionColumns.Departure, .. RequiredNumbers], source.File.Place);
        EnergyUnit = statedUnit ?? EnergyUnitIn(HeaderOf(RequiredNumbers[0])) ?? UnitOfOcpi(table);

        string[] numberKeys = [.. RequiredNumbers, SessionColumns.StatedEnergy, .. CarDetails.Keys];
        foreach (var key in numberKeys.Where(Has))
        {
            var numbers = new NumberColumn(table, _columns[key], _format);
            _numbers[key] = (numbers, FactorOf(key, numbers, statedUnit));
        }
    }

    /// <summary>The numbers that every session needs: the energy taken, or the three of the battery.</summary>
    public string[] RequiredNumbers { get; }

    /// <summary>The header of the column of stations, if it was found by its name and not named by the twin.</summary>
    public string? GuessedStationHeader { get; }

    /// <summary>
    /// Whether the column of ids was found by a usual name, and is neither named by the twin nor called id.
    /// </summary>
    public bool HasGuessedIds { get; }

    /// <summary>The column of ids, if each of them is that of one session.</summary>
    public int? SessionIdColumn =>
        Has(SessionColumns.Id) && SessionColumns.NamesSessionIds(HeaderOf(SessionColumns.Id))
            ? _columns[SessionColumns.Id]
            : null;

    public bool HasOptionalNumbers => _numbers.Count > RequiredNumbers.Length;

    /// <summary>Null if neither the twin nor the header gives one.</summary>
    public Unit? EnergyUnit { get; }

    /// <summary>The headers of the columns of ids, times and numbers that are read, by key.</summary>
    public IEnumerable<(string Key, string Header)> UsedColumns =>
        _columns
            .Keys.Where(key => key == SessionColumns.Id || SessionColumns.IsTime(key) || _numbers.ContainsKey(key))
            .Select(key => (key, _table.NameOf(_columns[key])));

    public bool Has(string key) => _columns.ContainsKey(key);

    /// <summary>
    /// A zone in the header of the arrivals also holds for the other times, unless they have their own.
    /// </summary>
    public TimeColumn Times(string key) =>
        new(_table, [_columns[key]], _format with { PublisherZone = Zones.InHeader(HeaderOf(SessionColumns.Arrival)) });

    /// <summary>Empty if the log has no such column.</summary>
    public string Cell(string key, TableRow row) => _columns.TryGetValue(key, out var column) ? row[column] : "";

    /// <summary>In the twin's unit. Null if the log has no such column, or the row no value in it.</summary>
    public double? Number(string key, TableRow row, ProblemList problems) =>
        _numbers.TryGetValue(key, out var column) ? column.Numbers.Read(row, problems) * column.Factor : null;

    private static Unit? EnergyUnitIn(string header)
    {
        if (PhysicalDimension.Energy.InHeader(header) is { } unit)
            return unit;
        var mentionsKwh = header.Contains("kwh", StringComparison.OrdinalIgnoreCase);
        return mentionsKwh ? PhysicalDimension.Energy.Parse("kWh") : null;
    }

    /// <summary>The charge detail records of OCPI are always in kWh.</summary>
    private static Unit? UnitOfOcpi(Table table) =>
        OcpiKeys.All(table.Header.Cells.Contains) ? PhysicalDimension.Energy.Parse("kWh") : null;

    private string HeaderOf(string key) => _table.Header[_columns[key]];

    private void FindColumns(
        Dictionary<string, (string Name, SourceLocation Place)> named,
        bool readsDriverInput,
        bool hasStations
    )
    {
        foreach (var key in SessionColumns.Keys)
        {
            var isDriverInput = key is SessionColumns.StatedDeparture or SessionColumns.StatedEnergy;
            if (isDriverInput && !readsDriverInput)
                continue;
            if (named.TryGetValue(key, out var stated))
                _columns[key] = _table.Column(stated.Name, stated.Place);
            else if (SessionColumns.Find(_table, key, hasStations) is { } found)
                _columns[key] = found;
        }
    }

    private void RequireColumns(string[] keys, SourceLocation namedAt)
    {
        var missing = Array.FindAll(keys, key => !Has(key));
        if (missing.Length == 0)
            return;

        var example = "{" + string.Join(", ", missing.Select(key => $"{key}: …")) + "}";
        var headers = string.Join(", ", _table.Header.Cells.Take(Table.MaxColumnsListed).Select(Spelling.Quote));
        throw new InputException(
            namedAt,
            $"{_table.File.Name} has no column for {string.Join(" or ", missing)}.",
            $"Add {_format.HowToState("columns", example)}. The file has: {headers}."
        );
    }

    private double FactorOf(string key, NumberColumn numbers, Unit? statedUnit)
    {
        if (key.StartsWith("soc_", StringComparison.Ordinal))
            return IsPerCent(HeaderOf(key), numbers) ? FractionPerPercent : 1;
        if (CarDetails.Keys.Contains(key))
            return 1;
        var unit = statedUnit ?? PhysicalDimension.Energy.InHeader(HeaderOf(key));
        return unit?.Factor ?? 1;
    }

    private bool IsPerCent(string header, NumberColumn socs)
    {
        if (header.Contains('%', StringComparison.Ordinal))
            return true;

        var ignoredProblems = new ProblemList();
        var sample = _table.Rows.Take(Table.SampleRows).ToList();
        return sample.Count(row => socs.Read(row, ignoredProblems) > MaxSocAsFraction) * 2 > sample.Count;
    }
}
