namespace GridTwin.Files;

/// <summary>Inspects a time series: its columns, unit, period, gaps and totals, and what had to be guessed.</summary>
internal sealed class SeriesInspection
{
    // More conflicting rows than both of these are no slip, but a second series in the same table.
    private const int MaxConflicts = 4;
    private const double MaxConflictShare = 0.02;

    private const int MinValuesToSuspectRegister = 21;
    private const string PowerKey = "power_kw";

    // A twin applies these keys after it has read the file, so an inspection only passes them on.
    private static readonly string[] PassedOnKeys = ["scale", "offset", "fill_gaps", "fill_with"];

    private static readonly string[] ProfileKeys =
    [
        "buy_price",
        PowerKey,
        Weather.IrradianceKey,
        Weather.WindKey,
        Weather.TemperatureKey,
    ];

    private readonly DataRequest _request;
    private readonly SeriesFile _file;
    private readonly IntervalSeries _intervals;
    private readonly List<double> _values;

    private SeriesInspection(DataRequest request, SeriesFile file)
    {
        _request = request;
        _file = file;
        _intervals = new IntervalSeries(file, singleRowWidth: Duration.FromHours(1));
        _values = [.. file.Readings.Select(reading => reading.Value).OfType<double>()];
    }

    private Table Table => _file.Table;

    private string ValueHeader => Table.Header[_file.Column];

    private bool HasPeriod => _file.Times is not null || _request.Has("start");

    public static Inspection Of(DataRequest request, IReadOnlyList<PhysicalDimension> wanted)
    {
        var file = request.Read(section =>
        {
            foreach (var key in PassedOnKeys)
                section.Optional(key);
            return SeriesFile.Prepare(section, request.Context, wanted);
        });
        return new SeriesInspection(request, file).Inspect();
    }

    private Inspection Inspect()
    {
        var intervals = _intervals.All;
        if (_values.Count == 0 || intervals.Count == 0)
        {
            throw new InputException(
                Table.At(Table.Header),
                $"The column {Spelling.Quote(ValueHeader)} has no values.",
                $"Choose another with {_file.Format.HowToState("column", "NAME")}."
            );
        }

        CheckConflicts();
        WarnOfTimes();
        WarnOfUnit();

        Interval? period = HasPeriod ? new Interval(intervals[0].Start, intervals[^1].End) : null;
        return new Inspection(DataKind.Series, Table.Rows.Count, _values.Count, period, ProfileKey(), TwinKeys())
        {
            Source = MarketFormat.Of(Table)?.Name,
            Zone = _file.Times is { } times ? Inspector.ZoneOf(times, Table, _request) : _file.Format.Zone,
            Unit = _file.Unit,
            Every = HasPeriod ? intervals.CountBy(interval => interval.Width).MaxBy(group => group.Value).Key : null,
            Columns = [.. Columns()],
            Figures = [.. Figures()],
            Skipped = Inspection.ByReason(SkippedRows()),
            Gaps = [.. _intervals.Gaps.Select(gap => new Interval(gap.Before.End, gap.After.Start))],
            PlotValues = [.. intervals.Select(interval => interval.Value)],
        };
    }

    private void CheckConflicts()
    {
        var conflicts = _intervals.Conflicts;
        if (conflicts.Count == 0)
            return;

        var (kept, other) = conflicts[0];
        var more = conflicts.Count > 1 ? $", and other rows conflict too ({conflicts.Count - 1} more)" : "";
        var cause = $"{_file.Times?.TextOf(other.Row)} has a different value on line {kept.Row.Line}{more}.";
        if (conflicts.Count > Math.Max(MaxConflicts, MaxConflictShare * _file.Readings.Count))
        {
            var fix = SeriesColumns.HowToFilter(Table, kept.Row, other.Row, _file.Format);
            throw new InputException(Table.At(other.Row), cause, fix);
        }

        _request.SuggestKey(
            Table.At(other.Row),
            cause,
            key: "zone",
            value: "Area/City",
            fixEnding: " if the clocks went back at that time. Otherwise, remove one of the rows"
        );
    }

    private void WarnOfTimes()
    {
        if (_file.Times is { } times)
        {
            Inspector.WarnOfSwappedDates(Table, times, _file.Format, _request);
        }
        else if (!_request.Has("every"))
        {
            _request.SuggestKey(
                Table.At(Table.Rows[0]),
                $"The file has no times, so the interval between its values {Inspector.CannotBeDetermined}. "
                    + "A twin takes one value per step, from the start of its run.",
                key: "every",
                value: "1h",
                fixEnding: " if the interval is not the twin's time step"
            );
        }
    }

    private void WarnOfUnit()
    {
        if (_file.Unit is null)
        {
            _request.SuggestKey(
                Table.At(Table.Header),
                $"The unit {Inspector.CannotBeDetermined}. A twin takes the values as kW, or as prices per kWh.",
                key: "unit",
                value: "kW",
                fixEnding: ", or whichever unit the file uses"
            );
        }
        else if (_file.Unit.IsPerInterval && !_file.IsCumulative && LooksLikeRegister())
        {
            _request.SuggestKey(
                Table.At(Table.Header),
                "The values never decrease, so they may be cumulative meter readings.",
                key: "cumulative",
                value: "true",
                fixEnding: " if they are"
            );
        }
    }

    private bool LooksLikeRegister()
    {
        var neverFalls = _values.Zip(_values.Skip(1)).All(pair => pair.Second >= pair.First);
        return _values.Count >= MinValuesToSuspectRegister && neverFalls && _values[^1] > _values[0];
    }

    /// <summary>The key under which a twin would most likely take the series.</summary>
    private string ProfileKey()
    {
        if (_file.Unit is null)
            return PowerKey;
        return Array.Find(ProfileKeys, key => PhysicalDimension.OfKey(key) == _file.Dimension) ?? PowerKey;
    }

    private MapNode TwinKeys()
    {
        var needsColumn = Table.HasHeader && Table.Header.Cells.Length > 1;
        var needsTimeColumn = Table.TimeColumns().Count > 1;
        return _request.KeysWith(
            ("column", needsColumn ? ScalarNode.Of(ValueHeader) : null),
            ("time_column", needsTimeColumn ? TimeColumnNames() : null),
            ("unit", _file.Unit is null ? null : ScalarNode.Of(_file.Unit.Name)),
            ("stamps", _file.TimesMarkEnd ? ScalarNode.Of("end") : null)
        );
    }

    private Node? TimeColumnNames() =>
        _file.Times?.Names switch
        {
            null => null,
            [var only] => ScalarNode.Of(only),
            var names => new ListNode(place: default, [.. names.Select(ScalarNode.Of)]),
        };

    private IEnumerable<(string Role, string Name)> Columns()
    {
        if (_file.Times is { } times)
            yield return ("time", string.Join(" + ", times.Names));
        yield return ("values", ValueHeader);
    }

    private IEnumerable<(string Key, double Value)> Figures()
    {
        yield return ("mean", _values.Average());
        yield return ("min", _values.Min());
        yield return ("max", _values.Max());
        yield return ("sum", _values.Sum());
        if (!HasPeriod || _file.Dimension != PhysicalDimension.Power || _file.Unit is not { } unit)
            yield break;

        double PowerKw(SeriesInterval interval) => unit.Convert(interval.Value, interval.Width);

        yield return ("energy_kwh", _intervals.All.Sum(interval => PowerKw(interval) * interval.Width.TotalHours));
        yield return ("peak_kw", _intervals.All.Max(PowerKw));
    }

    private IEnumerable<(string Reason, TableRow Row)> SkippedRows()
    {
        foreach (var reading in _file.Readings.Concat(_file.Skipped).Where(reading => reading.Value is null))
            yield return ("no value", reading.Row);
        foreach (var reading in _file.Skipped.Where(reading => reading.Value is not null))
            yield return ("a time that the clocks skip", reading.Row);
    }
}
