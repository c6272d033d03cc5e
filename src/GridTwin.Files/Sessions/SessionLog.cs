using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>A row that cannot be true, and the arrival that it names, if it names one.</summary>
internal sealed record SkippedRow(string Reason, TableRow Row, Instant? Arrival);

/// <summary>Reads the sessions of a table.</summary>
internal sealed class SessionLog
{
    // A car that is unplugged within a minute has one time twice, in a log without seconds.
    private static readonly Duration WithinOneStamp = Duration.FromSeconds(30);

    private readonly ProblemList _problems;
    private readonly Duration _shift;
    private readonly Dictionary<string, int> _columns = [];
    private readonly Dictionary<string, (NumberColumn Numbers, double Factor)> _numbers;
    private readonly string[] _needs;
    private readonly TimeColumn _departures;
    private readonly TimeColumn? _statedDepartures;
    private readonly HashSet<string> _ids = [];

    private SessionLog(
        DataFile source,
        Dictionary<string, (string Name, SourceLocation Place)> named,
        Unit? energyUnit,
        bool readsStated,
        ReadContext context
    )
    {
        (Table, Format, _problems, _shift) = (source.Open(context), source.Format, context.Problems, source.Shift);
        foreach (
            var key in SessionColumns.Keys.Where(key =>
                readsStated || key is not (SessionColumns.StatedDeparture or SessionColumns.StatedEnergy)
            )
        )
        {
            if (
                (
                    named.TryGetValue(key, out var name)
                        ? Table.Column(name.Name, name.Place)
                        : SessionColumns.Find(Table, key)
                ) is
                { } column
            )
            {
                _columns[key] = column;
            }
        }

        _needs =
            SessionList.BatteryKeys.All(_columns.ContainsKey) && !named.ContainsKey("energy_kwh")
                ? SessionList.BatteryKeys
                : ["energy_kwh"];
        if (((string[])["arrival", "departure", .. _needs]).Except(_columns.Keys).ToList() is [_, ..] missing)
        {
            throw new InputException(
                source.File.Place,
                $"{Table.File.Name} has no column for {string.Join(" or ", missing)}.",
                $"Add {Format.HowToState("columns", $"{{{string.Join(", ", missing.Select(key => key + ": …"))}}}")}. The file has: {string.Join(", ", Table.Header.Cells.Take(60).Select(Spelling.Quote))}."
            );
        }

        EnergyUnit = energyUnit
            ?? PhysicalDimension.Energy.InHeader(Table.Header[_columns[_needs[0]]])
            ?? (
                Table.Header[_columns[_needs[0]]].Contains("kwh", StringComparison.OrdinalIgnoreCase)
                    ? PhysicalDimension.Energy.Parse("kWh")
                    : null
            );
        _numbers = _needs
            .Append(SessionColumns.StatedEnergy)
            .Concat(CarDetails.Keys)
            .Where(_columns.ContainsKey)
            .ToDictionary(key => key, key => NumbersOf(key, energyUnit));
        (Arrivals, _departures) = (
            new(Table, [_columns["arrival"]], Format),
            new(Table, [_columns["departure"]], Format)
        );
        _statedDepartures = _columns.TryGetValue(SessionColumns.StatedDeparture, out var stated)
            ? new(Table, [stated], Format)
            : null;
    }

    public Table Table { get; }

    public TableFormat Format { get; }

    public TimeColumn Arrivals { get; }

    /// <summary>Null where neither the twin nor the header says.</summary>
    public Unit? EnergyUnit { get; }

    public List<SkippedRow> Skipped { get; } = [];

    public IEnumerable<(string Key, string Column)> Columns =>
        _columns
            .Where(column =>
                column.Key is "id" or "arrival" or "departure" or SessionColumns.StatedDeparture
                || _numbers.ContainsKey(column.Key)
            )
            .Select(column => (column.Key, Table.Header[column.Value]));

    /// <summary>The first and last arrival of all rows read so far.</summary>
    public (Instant First, Instant Last) Span { get; private set; } = (Instant.MaxValue, Instant.MinValue);

    /// <summary>Reads the keys at once, and the file only when the result is called.</summary>
    public static Func<SessionLog> Prepare(Section section, ReadContext context)
    {
        var source = DataFile.Read(section, context);
        var named = section
            .Optional("columns")
            ?.AsSection(columns =>
                SessionColumns
                    .Keys.Select(key => (key, Field: columns.Optional(key)))
                    .Where(column => column.Field is not null)
                    .ToDictionary(
                        column => column.key,
                        column => (column.Field?.AsText() ?? column.key, column.Field?.Place ?? default)
                    )
            )
            ?? [];
        var (energyUnit, readsStated) = (
            PhysicalDimension.Energy.Read(section.Optional("unit")),
            section.Optional("stated")?.AsBool() ?? true
        );
        return () => new(source, named, energyUnit, readsStated, context);
    }

    /// <summary>The sessions that arrive within a period, in the file's order.</summary>
    public List<Session> Read(Instant from, Instant until, Func<Instant, bool> warnsOfClockChange)
    {
        var sessions = new List<Session>();
        foreach (var row in Table.Rows)
        {
            if (ReadTime(Arrivals, row, Instant.MinValue, warnsOfClockChange) is not { } arrival)
            {
                Skipped.Add(
                    new(NumberColumn.IsMissing(Arrivals.TextOf(row)) ? "no arrival" : "an impossible date", row, null)
                );
                continue;
            }

            Span = (Instant.Min(Span.First, arrival), Instant.Max(Span.Last, arrival));
            if (arrival < from || arrival >= until)
                continue;
            var departure = ReadTime(_departures, row, arrival, warnsOfClockChange);
            var (session, reason) =
                departure >= arrival
                    ? ReadSession(row, arrival, departure == arrival ? arrival + WithinOneStamp : departure.Value)
                    : (
                        null,
                        departure is not null ? "a departure before the arrival"
                        : NumberColumn.IsMissing(_departures.TextOf(row)) ? "no departure"
                        : "an impossible date"
                    );
            if (session is null)
                Skipped.Add(new(reason, row, arrival));
            else
                sessions.Add(WithExtras(session, row));
        }

        // A few are slips. Most of them mean that the column is not understood.
        if (
            Skipped.FindAll(skip => skip.Reason == "an impossible date") is [var first, ..] unread
            && unread.Count > sessions.Count
            && unread.Count * 2 >= Table.Rows.Count
        )
        {
            throw new InputException(
                Table.At(first.Row),
                $"{Spelling.Quote((first.Arrival is null ? Arrivals : _departures).TextOf(first.Row))} is not a date and time, and nor are most of its column.",
                "Check the columns, or write times like 2026-06-15 08:30."
            );
        }

        return sessions;
    }

    private (NumberColumn, double) NumbersOf(string key, Unit? energyUnit)
    {
        var (column, header) = (_columns[key], Table.Header[_columns[key]]);
        var numbers = new NumberColumn(Table, column, Format);
        if (key.StartsWith("soc_", StringComparison.Ordinal))
        {
            return (
                numbers,
                header.Contains('%', StringComparison.Ordinal)
                || Table.Rows.Take(TableLayout.SampleRows).Count(row => numbers.Read(row, new()) > 2) * 2
                    > Math.Min(Table.Rows.Count, TableLayout.SampleRows)
                    ? 0.01
                    : 1
            );
        }

        return (
            numbers,
            CarDetails.Keys.Contains(key) ? 1 : (energyUnit ?? PhysicalDimension.Energy.InHeader(header))?.Factor ?? 1
        );
    }

    private double? Number(string key, TableRow row) =>
        _numbers.TryGetValue(key, out var column) ? column.Numbers.Read(row, _problems) * column.Factor : null;

    private (Session? Session, string Reason) ReadSession(TableRow row, Instant arrival, Instant departure)
    {
        var values = new double[_needs.Length];
        foreach (var (index, key) in _needs.Index())
        {
            if (Number(key, row) is not { } value)
                return (null, $"no {key}");
            if ((values[index] = value) < 0)
                return (null, $"a negative {key}");
        }

        if (values is not [var capacityKwh, var socArrival, var socTarget])
            return (Session.Metered(UniqueId(row), arrival, departure, values[0]), "");
        if (capacityKwh == 0)
            return (null, "no capacity_kwh");
        if (Math.Max(socArrival, socTarget) > 1)
            _problems.Error(Table.At(row), "A state of charge is above 1.", Bounds.Fraction.Fix);
        var v2g =
            _columns.TryGetValue("v2g", out var column) && row[column].Length > 0 ? Field.ParseBool(row[column]) : true;
        if (v2g is null)
            _problems.Error(Table.At(row), $"v2g is {Spelling.Quote(row[column])}.", "Write true or false.");
        return (
            new(
                UniqueId(row),
                arrival,
                departure,
                capacityKwh,
                socArrival * capacityKwh,
                socTarget * capacityKwh,
                v2g ?? true
            ),
            ""
        );
    }

    /// <summary>What a driver states that cannot be true is left out, and the session stays.</summary>
    private Session WithExtras(Session session, TableRow row) =>
        _numbers.Count == _needs.Length && _statedDepartures is null
            ? session
            : session with
            {
                StatedDeparture =
                    _statedDepartures is not null
                    && ReadTime(_statedDepartures, row, session.Arrival, _ => false) is { } stated
                    && stated > session.Arrival
                        ? stated
                        : null,
                StatedKwh =
                    session.IsMetered && Number(SessionColumns.StatedEnergy, row) is > 0 and var kwh ? kwh : null,
                Details = CarDetails.From(key =>
                {
                    var value = Number(key, row);
                    if (value < 0)
                        _problems.Error(Table.At(row), $"{key} is negative.", Bounds.NotNegative.Fix);
                    return value;
                }),
            };

    /// <summary>In the repeated hour, takes the first reading that falls after <paramref name="after"/>, and says so.</summary>
    private Instant? ReadTime(TimeColumn column, TableRow row, Instant after, Func<Instant, bool> warns)
    {
        if (column.TryRead(row) is not { } time)
            return null;
        var mapping = time.Mapping;
        var instant = Resolvers.LenientResolver(mapping).ToInstant() + _shift;
        if (mapping.Count == 2 && instant < after)
            return mapping.Last().ToInstant() + _shift;
        if (mapping.Count != 1 && warns(instant))
        {
            var what = mapping.Count == 0 ? "is skipped by the clocks" : "occurs twice";
            _problems.Warn(
                Table.At(row),
                $"{column.TextOf(row)} {what} in {time.Zone.Id}, and is read as {Text.Utc(instant)}.",
                "Add an offset to the time to settle it."
            );
        }

        return instant;
    }

    // Logs often name the car or the card, which comes back day after day.
    private string UniqueId(TableRow row)
    {
        var id =
            _columns.TryGetValue("id", out var column) && SessionList.IsUsableId(row[column])
                ? row[column]
                : $"line{row.Line}";

        // All objects of a JSON file may be on one line.
        return _ids.Add(id) || _ids.Add(id = $"{id}-line{row.Line}") || _ids.Add(id = $"{id}-{_ids.Count}")
            ? id
            : $"{id}-{_ids.Count}";
    }
}
