using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>A row that cannot be a real session, and its times as far as they can be read.</summary>
internal sealed record SkippedRow(string Reason, int Row, Instant? Arrival, Instant? Departure);

/// <summary>Reads a session from each row of a log, and notes the rows that it has to skip.</summary>
internal sealed class SessionLog
{
    private const string ImpossibleDate = "an impossible date";

    // In a log without seconds, a car that is unplugged within a minute arrives and departs at the same time.
    private static readonly Duration StayIfTimesAreEqual = Duration.FromSeconds(30);

    private readonly SessionLogLayout _layout;
    private readonly ProblemList _problems;
    private readonly Duration _shift;
    private readonly TimeColumn _departures;
    private readonly TimeColumn? _statedDepartures;

    private SessionLog(Table table, DataFile source, SessionLogLayout layout, ProblemList problems)
    {
        Table = table;
        Format = source.Format;
        _shift = source.Shift;
        _layout = layout;
        _problems = problems;
        Arrivals = layout.Times(SessionColumns.Arrival);
        _departures = layout.Times(SessionColumns.Departure);
        if (layout.Has(SessionColumns.StatedDeparture))
            _statedDepartures = layout.Times(SessionColumns.StatedDeparture);
    }

    /// <summary>Whether identical rows count once, if the user has said.</summary>
    private bool? CountsRepeatsOnce { get; init; }

    /// <summary>Null for a log that is read without a car park.</summary>
    private StationRouter? Router { get; init; }

    public Table Table { get; }

    public TableFormat Format { get; }

    public TimeColumn Arrivals { get; }

    /// <inheritdoc cref="SessionLogLayout.EnergyUnit"/>
    public Unit? EnergyUnit => _layout.EnergyUnit;

    /// <inheritdoc cref="SessionLogLayout.HasGuessedIds"/>
    public bool HasGuessedIds => _layout.HasGuessedIds;

    /// <inheritdoc cref="SessionLogLayout.UsedColumns"/>
    public IEnumerable<(string Key, string Header)> UsedColumns => _layout.UsedColumns;

    /// <summary>The rows that the last reading skipped.</summary>
    public List<SkippedRow> Skipped { get; } = [];

    /// <summary>The indices of the rows that the last reading left out, as they repeat others.</summary>
    public IReadOnlyList<int> Repeats { get; private set; } = [];

    /// <summary>The first and last arrival in the whole file. Null until a row with an arrival has been read.</summary>
    public (Instant First, Instant Last)? ArrivalRange { get; private set; }

    /// <summary>Reads the keys at once, and the file only when the result is called.</summary>
    public static Func<SessionLog> Prepare(Section section, ReadContext context, StationRouter? router = null)
    {
        var source = DataFile.Read(section, context);
        var namedColumns = section.Optional("columns")?.AsSection(ReadColumnNames) ?? [];
        var energyUnit = PhysicalDimension.Energy.Read(section.Optional("unit"));
        var readsDriverInput = section.Optional("stated")?.AsBool() ?? true;
        var countsRepeatsOnce = section
            .Optional(RepeatedSessions.Key)
            ?.AsChoice<bool?>(("once", true), ("each", false));
        return () =>
        {
            var table = source.Open(context);
            var layout = new SessionLogLayout(
                table,
                source,
                namedColumns,
                energyUnit,
                readsDriverInput,
                router is { HasStations: true }
            );
            return new SessionLog(table, source, layout, context.Problems)
            {
                Router = router,
                CountsRepeatsOnce = countsRepeatsOnce,
            };
        };
    }

    /// <summary>
    /// The sessions that arrive within a period, in the file's order. Their ids may be empty or repeat.
    /// </summary>
    /// <param name="from">The earliest arrival.</param>
    /// <param name="until">The end of the period, which is not part of it.</param>
    /// <param name="isInRun">
    /// For a twin: warnings are given only within its run, and include those on clock changes.
    /// </param>
    public IEnumerable<(Session Session, int Line)> Read(Instant from, Instant until, Func<Instant, bool>? isInRun)
    {
        var warnsAt = isInRun ?? (_ => false);
        Skipped.Clear();
        var expectedCount = from == Instant.MinValue ? Table.Rows.Count : 0;
        var repeats = new RepeatedSessions(this, _layout.SessionIdColumn, CountsRepeatsOnce, expectedCount);
        var sessionCount = 0;
        foreach (var (index, row) in Table.Rows.Index())
        {
            if (ReadTime(Arrivals, row, notBefore: Instant.MinValue, warnsAt) is not { } arrival)
            {
                var reason = NumberColumn.IsMissing(Arrivals.TextOf(row)) ? "no arrival" : ImpossibleDate;
                Skipped.Add(new SkippedRow(reason, index, Arrival: null, Departure: null));
                continue;
            }

            ExtendArrivalRange(arrival);
            if (arrival < from || arrival >= until || ReadSession(index, arrival, warnsAt) is not { } session)
                continue;
            if (repeats.EarlierRowOf(index) is { } earlier)
            {
                RequireSame(session, row, earlier);
                if (repeats.LeavesOut(index, session))
                    continue;
            }

            sessionCount++;
            yield return (AtItsStation(WithOptionalColumns(session, row), row), row.Line);
        }

        RequireMostDatesAreValid(sessionCount);
        Router?.Finish(_layout.GuessedStationHeader);
        Repeats = repeats.LeftOut;
        bool IsRelevant(int index) =>
            ReadTime(Arrivals, Table.Rows[index], Instant.MinValue, _ => false) is { } time
            && isInRun?.Invoke(time) != false;
        _problems.AddRange(repeats.Notes(IsRelevant));
        if (Arrivals.OverruledUtc() is { } overruled)
            _problems.Add(overruled);
    }

    private static Dictionary<string, (string Name, SourceLocation Place)> ReadColumnNames(Section section)
    {
        var named = new Dictionary<string, (string Name, SourceLocation Place)>();
        foreach (var key in SessionColumns.Keys)
        {
            if (section.Optional(key) is { } field)
                named[key] = (field.AsText() ?? key, field.Place);
        }

        return named;
    }

    private void RequireSame(Session session, TableRow row, int earlierIndex)
    {
        var earlier = ReadSession(earlierIndex, session.Arrival, warnsAt: _ => false);
        if (earlier is null || session == earlier with { Id = session.Id })
            return;

        _problems.Error(
            Table.At(row),
            $"The session {Spelling.Quote(_layout.Cell(SessionColumns.Id, row))} is also on line "
                + $"{Table.Rows[earlierIndex].Line}, with another departure or energy.",
            $"Remove the row that is wrong, or add {Format.HowToState(RepeatedSessions.Key, "each")} if they are "
                + "different sessions."
        );
    }

    private void ExtendArrivalRange(Instant arrival)
    {
        var (first, last) = ArrivalRange ?? (arrival, arrival);
        ArrivalRange = (Instant.Min(first, arrival), Instant.Max(last, arrival));
    }

    /// <summary>A few impossible dates are slips. If most are impossible, the column is not understood.</summary>
    private void RequireMostDatesAreValid(int sessionCount)
    {
        var invalid = Skipped.FindAll(skip => skip.Reason == ImpossibleDate);
        if (invalid.Count <= sessionCount || invalid.Count * 2 < Table.Rows.Count)
            return;

        var first = invalid[0];
        var column = first.Arrival is null ? Arrivals : _departures;
        throw new InputException(
            Table.At(first.Row),
            $"{Spelling.Quote(column.TextOf(Table.Rows[first.Row]))} is not a date and time, "
                + "and neither are most values in its column.",
            "Check the columns, or write times like 2026-06-15 08:30."
        );
    }

    /// <summary>Null for a row that is skipped.</summary>
    private Session? ReadSession(int rowIndex, Instant arrival, Func<Instant, bool> warnsAt)
    {
        var row = Table.Rows[rowIndex];
        var loggedDeparture = ReadTime(_departures, row, notBefore: arrival, warnsAt);
        Session? Skip(string reason)
        {
            Skipped.Add(new SkippedRow(reason, rowIndex, arrival, loggedDeparture));
            return null;
        }

        if (loggedDeparture is not { } departure)
            return Skip(NumberColumn.IsMissing(_departures.TextOf(row)) ? "no departure" : ImpossibleDate);
        if (departure < arrival)
            return Skip("a departure before the arrival");
        if (departure == arrival)
            departure += StayIfTimesAreEqual;

        var values = new double[_layout.RequiredNumbers.Length];
        foreach (var (index, key) in _layout.RequiredNumbers.Index())
        {
            if (_layout.Number(key, row, _problems) is not { } value)
                return Skip($"no {key}");
            if (value < 0)
                return Skip($"a negative {key}");
            values[index] = value;
        }

        if (values is not [var capacityKwh, var socArrival, var socTarget])
            return Session.Metered(IdOf(row), arrival, departure, energyKwh: values[0]);
        if (capacityKwh == 0)
            return Skip("no capacity_kwh");
        if (Math.Max(socArrival, socTarget) > 1)
            _problems.Error(Table.At(row), "A state of charge is above 1.", Bounds.Fraction.Fix);

        var arrivalKwh = socArrival * capacityKwh;
        var targetKwh = socTarget * capacityKwh;
        return new Session(IdOf(row), arrival, departure, capacityKwh, arrivalKwh, targetKwh, AllowsV2g(row));
    }

    private bool AllowsV2g(TableRow row)
    {
        var cell = _layout.Cell(SessionColumns.V2g, row);
        if (cell.Length == 0)
            return true;
        if (Field.ParseBool(cell) is { } allowsV2g)
            return allowsV2g;
        _problems.Error(Table.At(row), $"v2g is {Spelling.Quote(cell)}.", "Write true or false.");
        return true;
    }

    /// <summary>A driver's statement that cannot be true is left out, and the session is kept.</summary>
    private Session WithOptionalColumns(Session session, TableRow row)
    {
        if (!_layout.HasOptionalNumbers && _statedDepartures is null && !_layout.Has(CarClassName.Key))
            return session;

        var statedDeparture = _statedDepartures is null
            ? null
            : ReadTime(_statedDepartures, row, notBefore: session.Arrival, warnsAt: _ => false);
        var statedKwh = session.IsMetered ? _layout.Number(SessionColumns.StatedEnergy, row, _problems) : null;
        return session with
        {
            StatedDeparture = statedDeparture > session.Arrival ? statedDeparture : null,
            StatedKwh = statedKwh > 0 ? statedKwh : null,
            Details = ReadCarDetails(row),
        };
    }

    private Session AtItsStation(Session session, TableRow row)
    {
        var cell = _layout.Cell(SessionColumns.Station, row);
        return Router?.Route(session, NumberColumn.IsMissing(cell) ? null : cell, Table.At(row)) ?? session;
    }

    private CarDetails ReadCarDetails(TableRow row)
    {
        var details = CarDetails.From(key => ReadCarDetail(key, row));
        if (details is { MinChargeKw: { } minKw, ChargeKw: { } ratedKw } && minKw > ratedKw)
        {
            _problems.Error(
                Table.At(row),
                $"min_charge_kw ({Text.Number(minKw)}) is above charge_kw ({Text.Number(ratedKw)}).",
                "Lower min_charge_kw or raise charge_kw."
            );
        }

        var className = _layout.Cell(CarClassName.Key, row);
        return NumberColumn.IsMissing(className)
            ? details
            : details with
            {
                Class = new CarClassName(className, Table.At(row)),
            };
    }

    private double? ReadCarDetail(string key, TableRow row)
    {
        var bounds = CarDetailBounds.Of(key);
        var value = _layout.Number(key, row, _problems);
        if (value < 0)
            _problems.Error(Table.At(row), $"{key} is negative.", Bounds.NotNegative.Fix);
        else if (value is { } number && double.IsFinite(number) && !bounds.Contains(number))
            _problems.Error(Table.At(row), $"{key} is {Text.Number(number)}, which is out of range.", bounds.Fix);
        return value;
    }

    /// <summary>
    /// A time that occurs twice is read as the earlier instant, unless that is before <paramref name="notBefore"/>.
    /// </summary>
    private Instant? ReadTime(TimeColumn column, TableRow row, Instant notBefore, Func<Instant, bool> warnsAt)
    {
        if (column.TryRead(row) is not { } time)
            return null;

        if (time.InstantIfSteady is { } steady)
            return steady + _shift;

        var mapping = time.Mapping;
        var instant = Resolvers.LenientResolver(mapping).ToInstant() + _shift;
        if (mapping.Count == 2 && instant < notBefore)
            return mapping.Last().ToInstant() + _shift;
        if (mapping.Count != 1 && warnsAt(instant))
        {
            var problem = mapping.Count == 0 ? "is skipped by the clocks" : "occurs twice";
            _problems.Warn(
                Table.At(row),
                $"{column.TextOf(row)} {problem} in {time.Zone.Id}, and is read as {Text.Utc(instant)}.",
                "Add a UTC offset to the time to make it unambiguous."
            );
        }

        return instant;
    }

    /// <summary>Empty if the row has none that can be used.</summary>
    private string IdOf(TableRow row)
    {
        var cell = _layout.Cell(SessionColumns.Id, row);
        return SessionList.IsUsableId(cell) ? cell : "";
    }
}
