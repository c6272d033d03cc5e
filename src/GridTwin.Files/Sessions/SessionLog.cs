using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>Reads sessions from a CSV file, keeping those of the run and of the days before it.</summary>
internal sealed class SessionLog
{
    private static readonly string[] Keys = ["id", "arrival", "departure", "energy_kwh", .. SessionList.BatteryKeys, "v2g", .. CarDetails.Keys];
    private readonly Table _table;
    private readonly ReadContext _context;
    private readonly Duration _shift;
    private readonly Dictionary<string, int> _columns = [];
    private readonly Dictionary<string, NumberColumn> _numbers;
    private readonly Dictionary<string, NumberColumn> _details;
    private readonly Dictionary<string, double> _factors;
    private readonly TimeColumn _arrivals;
    private readonly TimeColumn _departures;
    private readonly HashSet<string> _ids = [];
    private readonly List<(string Reason, Row Row)> _skipped = [];

    private SessionLog(DataFile source, Dictionary<string, Field?> named, Unit? energyUnit, ReadContext context)
    {
        (_table, _context, _shift) = (source.Open(context), context, source.Shift);
        foreach (var key in Keys)
            if ((named.GetValueOrDefault(key) is { } field ? _table.Column(field.AsText() ?? key, field.Place) : CarDetails.Keys.Contains(key) ? null : _table.Find(key)) is { } column) _columns[key] = column;

        var hasBatteries = SessionList.BatteryKeys.All(_columns.ContainsKey) && named.GetValueOrDefault("energy_kwh") is null;
        string[] numberKeys = hasBatteries ? SessionList.BatteryKeys : ["energy_kwh"];
        if (((string[])["arrival", "departure", .. numberKeys]).Except(_columns.Keys).ToList() is [_, ..] missing)
        {
            throw new InputException(
                source.File.Place,
                $"{_table.File.Name} has no column for {string.Join(" or ", missing)}.",
                $"Add 'columns: {{{string.Join(", ", missing.Select(key => key + ": …"))}}}' beside 'file'. The file has: {string.Join(", ", _table.Header.Cells.Select(Spelling.Quote))}.");
        }

        _numbers = numberKeys.ToDictionary(key => key, key => new NumberColumn(_table, _columns[key], source.Format));
        _factors = numberKeys.ToDictionary(key => key, key => key.EndsWith("_kwh", StringComparison.Ordinal) ? (energyUnit ?? Dimension.Energy.InHeader(_table.Header[_columns[key]]))?.Factor ?? 1 : 1);
        _details = CarDetails.Keys.Where(_columns.ContainsKey).ToDictionary(key => key, key => new NumberColumn(_table, _columns[key], source.Format));
        (_arrivals, _departures) = (new(_table, _columns["arrival"], source.Format), new(_table, _columns["departure"], source.Format));
    }

    public static CarPark Read(CarPark park, Section section, ReadContext context)
    {
        var source = DataFile.Read(section, context);
        var named = section.Optional("columns")?.AsSection(columns => Keys.ToDictionary(key => key, columns.Optional)) ?? [];
        var energyUnit = Dimension.Energy.Read(section.Optional("unit"));
        return context.Problems.Attempt(() => new SessionLog(source, named, energyUnit, context).ReadInto(park, section.Self)) ?? park;
    }

    private CarPark ReadInto(CarPark park, Field field)
    {
        var run = _context.Time;
        var keptFrom = run.Start - Duration.FromDays(Days.OfHistory + 1);
        var (sessions, first, last) = (new List<Session>(), Instant.MaxValue, Instant.MinValue);
        foreach (var row in _table.Rows)
        {
            if (NumberColumn.IsMissing(_arrivals.TextOf(row)))
            {
                _skipped.Add(("no arrival", row));
            }
            else if (ReadTime(_arrivals, row, Instant.MinValue) is { } arrival)
            {
                (first, last) = (Instant.Min(first, arrival), Instant.Max(last, arrival));
                if (arrival >= keptFrom && arrival < run.End && ReadSession(row, arrival) is { } session) sessions.Add(WithDetails(session, row));
            }
        }

        foreach (var rows in _skipped.GroupBy(skip => skip.Reason, skip => skip.Row))
        {
            var lines = string.Join(", ", rows.Take(20).Select(row => row.Line)) + (rows.Count() > 20 ? ", …" : "");
            _context.Problems.Warn(_table.At(rows.First()), $"{Text.Count(rows.Count(), "row")} skipped for having {rows.Key}: line {lines}.", "Mend or remove them.");
        }

        if (first > last) return park;
        if (_context.HasTime && !sessions.Exists(session => session.Arrival >= run.Start))
            field.Warn($"has no arrival within the run: {_table.File.Name} runs from {Text.Local(first, run.Zone)} to {Text.Local(last, run.Zone)}.", "Change time.start, or move the file with 'shift'.");
        return park with { Sessions = sessions, HistoryStart = Instant.Max(keptFrom, first.InZone(run.Zone).Date.AtStartOfDayInZone(run.Zone).ToInstant()) };
    }

    private Session? ReadSession(Row row, Instant arrival)
    {
        Session? Skip(string reason)
        {
            if (_context.IsInRun(arrival)) _skipped.Add((reason, row));
            return null;
        }

        if (NumberColumn.IsMissing(_departures.TextOf(row))) return Skip("no departure");
        if (ReadTime(_departures, row, arrival) is not { } departure) return null;
        if (departure <= arrival) return Skip("a departure that is not after the arrival");

        var values = new Dictionary<string, double>();
        foreach (var (key, column) in _numbers)
        {
            if (column.Read(row, _context.Problems) is not { } value) return Skip($"no {key}");
            if (value < 0) return Skip($"a negative {key}");
            values[key] = value * _factors[key];
        }

        var id = UniqueId(row);
        if (values.TryGetValue("energy_kwh", out var energyKwh)) return Session.Metered(id, arrival, departure, energyKwh);

        var capacityKwh = values["capacity_kwh"];
        if (capacityKwh == 0) return Skip("no capacity_kwh");
        if (Math.Max(values["soc_arrival"], values["soc_target"]) > 1) _context.Problems.Error(_table.At(row), "A state of charge is above 1.", Bounds.Fraction.Mend);
        var v2g = _columns.TryGetValue("v2g", out var v2gColumn) && row[v2gColumn].Length > 0 ? Field.ParseBool(row[v2gColumn]) : true;
        if (v2g is null) _context.Problems.Error(_table.At(row), $"v2g is {Spelling.Quote(row[v2gColumn])}.", "Write true or false.");
        return new(id, arrival, departure, capacityKwh, values["soc_arrival"] * capacityKwh, values["soc_target"] * capacityKwh, v2g ?? true);
    }

    private Session WithDetails(Session session, Row row) => _details.Count == 0 ? session : session with
    {
        Details = CarDetails.From(key =>
        {
            var value = _details.GetValueOrDefault(key)?.Read(row, _context.Problems);
            if (value < 0) _context.Problems.Error(_table.At(row), $"{key} is negative.", Bounds.NotNegative.Mend);
            return value;
        }),
    };

    /// <summary>In the repeated hour, takes the first reading that falls after <paramref name="after"/>, and says so.</summary>
    private Instant? ReadTime(TimeColumn column, Row row, Instant after)
    {
        if (column.Read(row, _context.Problems) is not { } time) return null;

        var mapping = time.Mapping;
        var instant = Resolvers.LenientResolver(mapping).ToInstant() + _shift;
        if (mapping.Count == 2 && instant <= after) return mapping.Last().ToInstant() + _shift;
        if (mapping.Count != 1 && _context.IsInRun(instant))
        {
            var what = mapping.Count == 0 ? "is skipped by the clocks" : "occurs twice";
            _context.Problems.Warn(_table.At(row), $"{column.TextOf(row)} {what} in {time.Zone.Id}, and is read as {Text.Utc(instant)}.", "Add an offset to the time to settle it.");
        }

        return instant;
    }

    // Logs often name the car or the card, which comes back day after day.
    private string UniqueId(Row row)
    {
        var id = _columns.TryGetValue("id", out var column) && SessionList.IsUsableId(row[column]) ? row[column] : $"line{row.Line}";
        while (!_ids.Add(id)) id = $"{id}-line{row.Line}";
        return id;
    }
}
