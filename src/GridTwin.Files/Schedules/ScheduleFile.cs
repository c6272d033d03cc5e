namespace GridTwin.Files;

/// <summary>
/// Reads a schedule from any tool. The long layout has the columns <c>time,asset,power_kw</c>, and the wide layout has
/// a time column and a column for each asset.
/// </summary>
internal sealed class ScheduleFile
{
    private const string LayoutFix =
        "Start the file with 'time,asset,power_kw', or with 'time' and a column for each asset.";

    private readonly Table _table;
    private readonly TableFormat _format;
    private readonly TimeGrid _run;
    private readonly ScheduleIds _ids;
    private readonly ProblemList _problems;
    private readonly Dictionary<(Instant Time, string Id), (double Kw, int Line)> _setPoints = [];
    private readonly HashSet<(LocalDateTime Time, string Id)> _seenInRepeatedHour = [];

    private ScheduleFile(Table table, TableFormat format, TimeGrid run, ScheduleIds ids, ProblemList problems)
    {
        _table = table;
        _format = format;
        _run = run;
        _ids = ids;
        _problems = problems;
    }

    private SourceLocation WholeFile => _table.File.At(line: 0);

    /// <summary>Throws an <see cref="InputException"/> that lists every problem, if any is an error.</summary>
    public static LoadedSchedule Load(string path, TableFormat format, Site site, IEnumerable<CarPark> parks)
    {
        var problems = new ProblemList();
        var file = TextFile.Read(path, new SourceLocation(path, Line: 0), problems);
        var ids = new ScheduleIds(site, parks, problems);
        List<ScheduleRow> ReadRows()
        {
            var table = Table.Read(file, new TableChoice(format.HowToState) { MayBeEmpty = true });
            problems.AddRange(table.Notes);
            return new ScheduleFile(table, format, site.Time, ids, problems).Read();
        }

        var rows = problems.Attempt(ReadRows);
        if (rows is null || problems.HasErrors)
            throw new InputException(problems.ToList());
        if (rows.Count == 0)
            problems.Warn(file.At(1), "The schedule has no set-points.", "Check that this is the right file.");
        return new LoadedSchedule(rows, problems.ToList(), new InputFile(file.FullPath, file.Sha256));
    }

    private List<ScheduleRow> Read()
    {
        if (!_table.HasHeader)
            throw new InputException(_table.At(_table.Rows[0]), "The schedule has no header.", LayoutFix);
        if (_table.Rows.Count == 0)
        {
            return _table.Find("time") is null
                ? throw new InputException(_table.At(_table.Header), "The file has no rows of data.", LayoutFix)
                : [];
        }

        var times = new TimeColumn(_table, [FindTimeColumn()], _format);
        var assetColumn = FindAssetColumn();
        var powerColumns = FindPowerColumns(times, isLongLayout: assetColumn is not null);

        var rows = times.ReadAll(_problems).ToList();
        var isNewestFirst = rows.Count > 1 && rows[0].Time.Local > rows[^1].Time.Local;
        if (isNewestFirst)
            rows.Reverse();
        foreach (var (row, time) in rows)
        {
            foreach (var power in powerColumns)
                ReadSetPoint(_table.Rows[row], time, power, assetColumn);
        }

        var setPoints = _setPoints.Select(entry => new ScheduleRow(entry.Key.Time, entry.Key.Id, entry.Value.Kw));
        return [.. setPoints.OrderBy(setPoint => setPoint.Time)];
    }

    private int FindTimeColumn()
    {
        if (_table.Find("time") is { } named && !_table.MostCellsMatch(named, WrittenTimestamp.IsTimeOfDay))
            return named;
        if (_table.TimeColumns() is [var first, ..])
            return first;
        throw new InputException(
            _table.At(_table.Rows[0]),
            "No column holds dates and times.",
            "Write times like 2026-06-15T08:30Z, with the date."
        );
    }

    /// <summary>Null in the wide layout, even if one of the site's assets is called <c>asset</c>.</summary>
    private int? FindAssetColumn()
    {
        var isAssetAnId = _ids.Contains("asset") && _table.Find("power_kw") is null;
        return isAssetAnId ? null : _table.Find("asset");
    }

    private List<PowerColumn> FindPowerColumns(TimeColumn times, bool isLongLayout)
    {
        // A column without a name is the index that a data frame writes.
        var columns = _table.Columns(column => !times.Uses(column) && _table.IsNamed(column));
        if (isLongLayout)
            columns = columns.FindAll(IsNamedPower);
        if (columns.Count == 0 || (isLongLayout && columns.Count > 1))
        {
            throw new InputException(
                _table.At(_table.Header),
                "It is not clear which columns hold the power.",
                LayoutFix
            );
        }

        var powerColumns = new List<PowerColumn>();
        foreach (var column in columns)
        {
            var numbers = new NumberColumn(_table, column, _format);
            var kwPerUnit = KwPerUnit(_table.Header[column]);
            var id = isLongLayout ? null : _ids.Resolve(_table.Header[column], _table.At(_table.Header));
            powerColumns.Add(new PowerColumn(column, numbers, kwPerUnit, id));
        }

        return powerColumns;
    }

    private bool IsNamedPower(int column) =>
        _table.Header[column].StartsWith("power", StringComparison.OrdinalIgnoreCase);

    private double KwPerUnit(string header)
    {
        var unit = _ids.Contains(header) ? null : PhysicalDimension.Power.InHeader(header);
        if (unit is { IsPerInterval: true })
        {
            _problems.Error(
                _table.At(_table.Header),
                $"{Spelling.Quote(header)} is in a unit of energy, but a schedule must give power.",
                "Divide each value by the length of its interval in hours, and label the column kW."
            );
        }

        return unit?.Factor ?? 1;
    }

    private void ReadSetPoint(TableRow row, ClockTime time, PowerColumn power, int? assetColumn)
    {
        var id = assetColumn is { } column ? _ids.Resolve(row[column], _table.At(row)) : power.Id;
        if (power.Numbers.Read(row, _problems) is { } value)
        {
            if (id is not null && InstantOf(time, id, row) is { } instant)
                Add(instant, id, value * power.KwPerUnit, row);
        }
        else if (assetColumn is null && row[power.Index].Length == 0)
        {
            _problems.Warn(
                WholeFile,
                "An empty cell is not read as 0: the asset's previous set-point stays in force.",
                "Write 0 where an asset should idle."
            );
        }
        else
        {
            _problems.Error(
                _table.At(row),
                $"The row has no power for {id ?? "its asset"}.",
                "Write 0 if it should idle."
            );
        }
    }

    /// <summary>Null, with the problem recorded, for a time that does not exist or lies outside the run.</summary>
    private Instant? InstantOf(ClockTime time, string id, TableRow row)
    {
        var mapping = time.Mapping;
        if (mapping.Count == 0)
        {
            _problems.Error(
                _table.At(row),
                $"This time does not exist in {time.Zone.Id}, because the clocks skip it.",
                "Write the times in UTC, or with offsets."
            );
            return null;
        }

        var instant = mapping.First().ToInstant();
        if (mapping.Count == 2)
        {
            var isFirstOccurrence = _seenInRepeatedHour.Add((time.Local, id));
            if (!isFirstOccurrence)
                instant = mapping.Last().ToInstant();
            _problems.Warn(
                WholeFile,
                "Some times occur twice because the clocks go back. "
                    + "For each asset, the first row with such a time is read as the one before the change.",
                "Write the times in UTC, or with offsets."
            );
        }

        if (instant >= _run.Start && instant <= _run.End)
            return instant;
        _problems.Error(
            _table.At(row),
            $"{Text.Utc(instant)} is outside the run, "
                + $"which lasts from {Text.Utc(_run.Start)} to {Text.Utc(_run.End)}.",
            $"Remove the row, or check the zone: times without an offset are read in {time.Zone.Id}."
        );
        return null;
    }

    private void Add(Instant time, string id, double kw, TableRow row)
    {
        if (_setPoints.TryAdd((time, id), (kw, row.Line)))
            return;

        var existing = _setPoints[(time, id)];
        if (!existing.Kw.Equals(kw))
        {
            _problems.Error(
                _table.At(row),
                $"{id} has another set-point for this time on line {existing.Line}.",
                "Remove one of the two."
            );
        }
    }

    /// <summary>A column of set-points. It has an id of its own only in the wide layout.</summary>
    private sealed record PowerColumn(int Index, NumberColumn Numbers, double KwPerUnit, string? Id);
}
