namespace GridTwin.Files;

/// <summary>
/// Reads telemetry in either of two layouts: a time, an asset and a column for each quantity; or a time and columns
/// named like <c>battery.soc</c>.
/// </summary>
internal sealed class TelemetryFile
{
    private const int MaxColumnsListed = 20;

    private readonly DataFile _source;
    private readonly Site _site;
    private readonly ProblemList _problems;
    private readonly Table _table;
    private readonly Measurements _measurements;
    private readonly TimeColumn _times;
    private readonly int? _assetColumn;

    private TelemetryFile(DataFile source, Site site, ReadContext context)
    {
        _source = source;
        _site = site;
        _problems = context.Problems;
        _table = source.Open(context);
        _measurements = new Measurements(site);
        _times = FindTimes(_table, source);
        _assetColumn = _table.Find("asset");
    }

    public static Measurements Read(DataRequest request, Site site) =>
        request.Read<Measurements>(section =>
        {
            request.Context.SiteZone = site.Time.Zone;
            var source = DataFile.Read(section, request.Context);
            return () => new TelemetryFile(source, site, request.Context).ReadRows();
        });

    private static TimeColumn FindTimes(Table table, DataFile source)
    {
        var columns = SeriesColumns.FindTimes(table, source.Format, source.File, timesMarkEnd: false);
        if (columns is null)
        {
            throw new InputException(
                table.At(table.Header),
                "No column holds dates and times.",
                "Write times like 2026-06-15 08:30."
            );
        }

        return new TimeColumn(table, columns, source.Format);
    }

    private Measurements ReadRows()
    {
        SwappedDates.ThrowIfFound(_table, _times, _source.Format);
        var columns = FindColumns();
        if (columns.Count == 0)
        {
            throw new InputException(
                _table.At(_table.Header),
                "No column has the name of a telemetry quantity.",
                $"Name them like {_site.Assets[0].Id}.power_kw, or add a column 'asset'. "
                    + $"The quantities are: {Measurements.FieldNames}."
            );
        }

        WarnOfUnreadColumns(columns);
        if (_times.OverruledUtc() is { } overruled)
            _problems.Add(overruled);

        // Each asset's rows are a series of their own, which goes through a repeated hour once.
        foreach (var assetRows in _table.Rows.Indices.GroupBy(index => AssetOf(_table.Rows[index])))
        {
            var timedRows = _times.ReadAll(_problems, assetRows);
            foreach (var timed in ClockChanges.Resolve(timedRows, timesMarkEnd: false))
            {
                var row = _table.Rows[timed.Row];
                if (!timed.Exists)
                    ReportSkippedTime(row);
                foreach (var column in columns)
                    ReadCell(row, column, column.Asset ?? assetRows.Key, timed.Time + _source.Shift);
            }
        }

        return _measurements;
    }

    private string AssetOf(TableRow row)
    {
        if (_assetColumn is not { } column)
            return "";

        // A run's own CSV files put an apostrophe before a name that a spreadsheet would take for a formula.
        var cell = row[column];
        return cell.StartsWith('\'') ? cell[1..] : cell;
    }

    private List<TelemetryColumn> FindColumns()
    {
        var knownNames = KnownNames().ToLookup(known => Table.NormaliseName(known.Name));
        var columns = new List<TelemetryColumn>();
        foreach (var (index, header) in _table.Header.Cells.Index())
        {
            var name = Table.NormaliseName(header.Replace("%", "percent", StringComparison.Ordinal));
            var matches = knownNames[name].ToList();
            if (matches.Count > 1)
            {
                throw new InputException(
                    _table.At(_table.Header),
                    $"{Spelling.Quote(header)} matches more than one asset.",
                    "Give the file a column 'asset'."
                );
            }

            if (matches is [var match])
            {
                var numbers = new NumberColumn(_table, index, _source.Format);
                columns.Add(new TelemetryColumn(index, match.Asset, match.Field, numbers));
            }
        }

        return columns;
    }

    /// <summary>Every name that a column of telemetry may have in this file's layout.</summary>
    private IEnumerable<(string Name, string? Asset, TelemetryField Field)> KnownNames()
    {
        foreach (var field in Measurements.Fields)
        {
            if (field.IsWeather)
            {
                yield return (field.Name, Asset: null, field);
                yield return ("weather" + field.Name, Asset: null, field);
            }
            else if (_assetColumn is not null || _site.Assets.Count == 0)
            {
                yield return (field.Name, Asset: null, field);
            }
            else
            {
                foreach (var asset in _site.Assets)
                    yield return (asset.Id + field.Name, asset.Id, field);
            }
        }
    }

    private void WarnOfUnreadColumns(List<TelemetryColumn> columns)
    {
        // A run's own output has many other columns, which are no surprise.
        var isRunOutput = columns.Exists(column => column.Field.Name == "realised_kw");
        if (isRunOutput)
            return;

        bool IsRead(int index) =>
            _times.Uses(index) || index == _assetColumn || columns.Exists(column => column.Index == index);

        var unread = _table.Columns(index => _table.IsNamed(index) && !IsRead(index));
        if (unread.Count == 0)
            return;

        var names = unread.Take(MaxColumnsListed).Select(index => Spelling.Quote(_table.Header[index]));
        _problems.Warn(
            _table.At(_table.Header),
            $"These columns are not read: {string.Join(", ", names)}.",
            $"The quantities are: {Measurements.FieldNames}."
        );
    }

    private void ReportSkippedTime(TableRow row) =>
        _problems.Error(
            _table.At(row),
            $"{_times.TextOf(row)} does not exist, because the clocks skip it.",
            $"Name the file's zone with {_source.Format.HowToState("zone", "UTC")}."
        );

    private void ReadCell(TableRow row, TelemetryColumn column, string asset, Instant time)
    {
        if (column.Numbers.Read(row, _problems) is not { } value)
            return;

        var conflictingValue = _measurements.Add(asset, column.Field, time, value, _table.At(row));
        if (conflictingValue is { } other)
        {
            _problems.Error(
                _table.At(row),
                $"{_table.Header[column.Index]} is also given as {Text.Number(other)} at {_times.TextOf(row)}.",
                $"Remove one of the rows, or select rows with {_source.Format.HowToState("where", "{column: value}")}."
            );
        }
    }

    /// <summary>A column of one quantity. Its asset is null if each row names the asset, or for the weather.</summary>
    private sealed record TelemetryColumn(int Index, string? Asset, TelemetryField Field, NumberColumn Numbers);
}
