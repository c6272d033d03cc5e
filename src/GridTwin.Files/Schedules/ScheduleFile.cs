using System.Text.RegularExpressions;

namespace GridTwin.Files;

internal sealed record LoadedSchedule(
    IReadOnlyList<ScheduleRow> Rows,
    IReadOnlyList<Problem> Warnings,
    InputFile Input
);

/// <summary>Reads a schedule from any tool: <c>time,asset,power_kw</c>, or a time column and a column for each asset.</summary>
internal sealed partial class ScheduleFile
{
    private readonly ProblemList _problems;
    private readonly Table _table;
    private readonly TableFormat _format;
    private readonly Site _site;
    private readonly HashSet<string> _ids;
    private readonly Dictionary<string, string?> _resolved = [];
    private readonly Dictionary<(Instant Time, string Id), (double Kw, int Line)> _setPoints = [];
    private readonly HashSet<(LocalDateTime, string)> _repeatedHour = [];

    private ScheduleFile(
        Table table,
        TableFormat format,
        Site site,
        IEnumerable<string> carIds,
        ProblemList problems
    ) =>
        (_table, _format, _site, _problems, _ids) = (
            table,
            format,
            site,
            problems,
            [.. site.Assets.Where(asset => asset is not CarPark).Select(asset => asset.Id), .. carIds]
        );

    /// <summary>The rows come back in order of time. Throws <see cref="InputException"/> with every problem.</summary>
    public static LoadedSchedule Load(string path, TableFormat format, Site site, IEnumerable<string> carIds)
    {
        var problems = new ProblemList();
        var file = TextFile.Read(path, new(path, 0), problems);
        var rows =
            !JsonRows.LooksLikeJson(file.Content)
            && Table.Split(file).Rows is [var only]
            && only.Cells.Contains("time", StringComparer.OrdinalIgnoreCase)
                ? []
                : problems.Attempt(() => new ScheduleFile(Table.Read(file), format, site, carIds, problems).Read());
        if (rows is null || problems.HasErrors)
            throw new InputException(problems.ToList());
        if (rows.Count == 0)
            problems.Warn(file.At(1), "The schedule has no set-points.", "Check that this is the right file.");
        return new(rows, problems.ToList(), new(file.FullPath, file.Sha256));
    }

    private List<ScheduleRow> Read()
    {
        const string Layouts = "Start the file with 'time,asset,power_kw', or with 'time' and a column for each asset.";
        if (_table.Header.Line == 0)
            throw new InputException(_table.At(_table.Rows[0]), "The schedule has no header.", Layouts);
        var timeColumn =
            _table.Find("time") is { } named
            && !_table.Mostly(named, cell => WrittenTimestamp.ParseTimeOfDay(cell) is not null)
                ? named
                : _table.TimeColumns().Cast<int?>().FirstOrDefault()
                    ?? throw new InputException(
                        _table.At(_table.Rows[0]),
                        "No column holds dates and times.",
                        "Write times like 2026-06-15T08:30Z, with the date."
                    );
        var times = new TimeColumn(_table, [timeColumn], _format);

        // A nameless column is an index, as data frames write it.
        var others = _table.Columns(column => !times.Uses(column) && _table.Header[column].Length > 0);
        var assetColumn = _ids.Contains("asset") && _table.Find("power_kw") is null ? null : _table.Find("asset");
        var powerColumns = assetColumn is null
            ? others
            : others.FindAll(column => _table.Header[column].StartsWith("power", StringComparison.OrdinalIgnoreCase));
        if (powerColumns.Count == 0 || (assetColumn is not null && powerColumns.Count > 1))
            throw new InputException(_table.At(_table.Header), "The columns of power cannot be told.", Layouts);

        var columns = powerColumns.ConvertAll(column =>
            (
                Numbers: new NumberColumn(_table, column, _format),
                Factor: FactorOf(column),
                Id: assetColumn is null ? Resolve(_table.Header[column], _table.Header) : null
            )
        );
        var rows = _table
            .Rows.Select(row => (Row: row, Time: times.Read(row, _problems)))
            .Where(timed => timed.Time is not null)
            .ToList();
        if (rows.Count > 1 && rows[0].Time?.Local > rows[^1].Time?.Local)
            rows.Reverse();
        foreach (var (row, time) in rows)
        {
            foreach (var ((numbers, factor, columnId), cell) in columns.Zip(powerColumns.Select(column => row[column])))
            {
                var id = assetColumn is { } column ? Resolve(row[column], row) : columnId;
                var kw = numbers.Read(row, _problems) * factor;
                if (kw is null && (assetColumn is not null || cell.Length > 0))
                {
                    _problems.Error(
                        _table.At(row),
                        $"The row has no power for {id ?? "its asset"}.",
                        "Write 0 to idle."
                    );
                }
                else if (kw is null)
                {
                    _problems.Warn(
                        _table.File.At(0),
                        "Empty cells are not read as 0: the set-point before them holds.",
                        "Write 0 where an asset should idle."
                    );
                }

                if (id is not null && kw is not null && InstantOf(time.GetValueOrDefault(), id, row) is { } instant)
                    Add(instant, id, kw.Value, row);
            }
        }

        return
        [
            .. _setPoints
                .Select(entry => new ScheduleRow(entry.Key.Time, entry.Key.Id, entry.Value.Kw))
                .OrderBy(row => row.Time),
        ];
    }

    private double FactorOf(int column)
    {
        var unit = _ids.Contains(_table.Header[column])
            ? null
            : PhysicalDimension.Power.InHeader(_table.Header[column]);
        if (unit is { IsPerInterval: true })
        {
            _problems.Error(
                _table.At(_table.Header),
                $"{Spelling.Quote(_table.Header[column])} is an energy, and a schedule gives power.",
                "Divide by the interval's hours, and name the unit kW."
            );
        }

        return unit?.Factor ?? 1;
    }

    private string? Resolve(string written, TableRow row)
    {
        if (_resolved.TryGetValue(written, out var known))
            return known;

        // An apostrophe is how a name that looks like a formula is kept as text.
        var bare = UnitSuffix().Replace(written, "");
        var id = ((string[])[written, written.StartsWith('\'') ? written[1..] : bare, bare]).FirstOrDefault(
            _ids.Contains
        )
            ?? (
                _ids.Where(candidate => candidate.Equals(bare, StringComparison.OrdinalIgnoreCase)).ToList()
                    is [var sameButForCase]
                    ? sameButForCase
                    : null
            );
        if (id is null && _site.Assets.OfType<CarPark>().Any(park => park.Id == bare))
        {
            _problems.Error(
                _table.At(row),
                $"{Spelling.Quote(written)} is a car park, and takes no set-point as a whole.",
                $"Name each car, as in '{bare}/car1'."
            );
        }
        else if (id is null)
        {
            _problems.Error(
                _table.At(row),
                $"{Spelling.Quote(written)} is neither an asset of the twin nor one of its cars.",
                Spelling.Nearest(bare, _ids) is { } nearest
                    ? $"Did you mean '{nearest}'?"
                    : $"Use one of: {string.Join(", ", _ids.Take(12))}{(_ids.Count > 12 ? ", …" : ".")}"
            );
        }

        return _resolved[written] = id;
    }

    private Instant? InstantOf(ClockTime time, string id, TableRow row)
    {
        var (mapping, run) = (time.Mapping, _site.Time);
        if (mapping.Count == 0)
        {
            _problems.Error(
                _table.At(row),
                $"The clocks in {time.Zone.Id} skip this time.",
                "Write the times in UTC, or with offsets."
            );
            return null;
        }

        var instant = (
            mapping.Count == 1 || _repeatedHour.Add((time.Local, id)) ? mapping.First() : mapping.Last()
        ).ToInstant();
        if (mapping.Count == 2)
        {
            _problems.Warn(
                _table.File.At(0),
                "Times in the hour that the clocks repeat are read in order: each asset's first as the earlier.",
                "Write the times in UTC, or with offsets."
            );
        }

        if (instant >= run.Start && instant <= run.End)
            return instant;
        _problems.Error(
            _table.At(row),
            $"{Text.Utc(instant)} is outside the run, which lasts from {Text.Utc(run.Start)} to {Text.Utc(run.End)}.",
            $"Remove the row, or check the zone: times without an offset are read in {time.Zone.Id}."
        );
        return null;
    }

    private void Add(Instant time, string id, double kw, TableRow row)
    {
        if (!_setPoints.TryAdd((time, id), (kw, row.Line)) && !_setPoints[(time, id)].Kw.Equals(kw))
        {
            _problems.Error(
                _table.At(row),
                $"{id} has another set-point for this time on line {_setPoints[(time, id)].Line}.",
                "Remove one of the two."
            );
        }
    }

    [GeneratedRegex(
        @"[\s_]*[\[(][km]?wh?[\])]$|[\s_][km]?wh?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitSuffix();
}
