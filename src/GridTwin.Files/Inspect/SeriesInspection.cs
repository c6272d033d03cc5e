namespace GridTwin.Files;

/// <summary>Inspects a time series: its columns, unit, period, gaps and totals, and what had to be guessed.</summary>
internal sealed class SeriesInspection
{
    private const string PowerKey = "power_kw";
    private const string PriceKey = "buy_price";

    // A twin applies these keys after it has read the file, so an inspection only passes them on.
    private static readonly string[] PassedOnKeys = ["scale", "offset", "fill_gaps", "fill_with"];

    private static readonly string[] ProfileKeys =
    [
        PriceKey,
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
        _values = file.Readings.Rows.ConvertAll(row => row.Value);
        _values.RemoveAll(double.IsNaN);
    }

    private Table Table => _file.Table;

    private List<string> ValueNames => [.. _file.Columns.Select(Table.NameOf)];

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
        if (intervals.Count == 0)
        {
            throw new InputException(
                Table.At(Table.Header),
                $"The column {Spelling.Quote(ValueNames[0])} has no values.",
                $"Choose another with {_file.Format.HowToState("column", "NAME")}."
            );
        }

        CheckRepeats();
        _request.Context.Problems.AddRange(_file.Notes);
        WarnOfTimes();
        WarnOfUnit();

        Interval? period = HasPeriod ? new Interval(intervals[0].Start, intervals[^1].End) : null;
        return new Inspection(DataKind.Series, Table.Rows.Count, _values.Count, period, ProfileKey(), TwinKeys())
        {
            Source = Table.Standard ?? Table.Market?.Name,
            Zone = _file.Times is { } times ? Inspector.ZoneOf(times, Table, _request) : _file.Format.Zone,
            Unit = _file.Unit,
            Currency = _file.Currency,
            Notes = _file.Notes,
            RegisterDoubt = _file.RegisterDoubt,
            Every = HasPeriod ? UsualWidth() : null,
            Columns = [.. Columns()],
            Figures = [.. Figures()],
            Skipped = Inspection.ByReason(
                SkippedRows().Distinct().Select(skip => (skip.Reason, Table.Rows[skip.Row].Line))
            ),
            Gaps = [.. _intervals.FindGaps().Select(gap => new Interval(gap.Before.End, gap.After.Start))],
            PlotValues = _file.IsCumulative ? intervals.ConvertAll(interval => interval.Value) : _values,
        };
    }

    private Duration UsualWidth()
    {
        var all = _intervals.All;
        return Duration.FromTicks(
            IntervalWidths.MostCommon(all.Count, index => all[index].EndTicks - all[index].StartTicks)
        );
    }

    private void CheckRepeats()
    {
        var readings = _file.Readings;
        var errors = RepeatedRows.Errors(_file, readings.Conflicts);

        // Without a zone, the figures are in UTC and the repeated hour cannot be told apart, as the user is told.
        var hasNoZone = _file.Times is { HasOffsets: false, StatedZone: null } && _request.Context.SiteZone is null;
        if (errors.Count > 0 && !(hasNoZone && RepeatedRows.LookLikeClockChanges(_file, readings.Conflicts)))
            throw new InputException([.. _request.Context.Problems.ToList(), .. errors]);
        _request.Context.Problems.AddRange(errors.Select(error => error with { IsWarning = true }));

        if (RepeatedRows.Note(Table, readings.Repeats.Select(repeat => repeat.Row)) is { } note)
            _request.Context.Problems.Add(note);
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
                Table.At(0),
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
        if (_file.Unit is not null)
            return;

        var inFile = _file.ColumnUnits[0].OfRows is [var only] ? $": the file gives {Spelling.Quote(only)}" : "";
        var isPrice = ProfileKey() == PriceKey;
        var assumed = isPrice ? "prices per kWh" : "kW, or as prices per kWh";
        _request.SuggestKey(
            Table.At(Table.Header),
            $"The unit {Inspector.CannotBeDetermined}{inFile}. A twin takes the values as {assumed}.",
            key: "unit",
            value: "UNIT",
            fixEnding: isPrice
                ? ", with the file's unit, such as EUR/MWh or ct/kWh"
                : ", with the file's unit, such as kW for a mean power or kWh for the energy in each interval"
        );
    }

    /// <summary>The key under which a twin would most likely take the series.</summary>
    private string ProfileKey()
    {
        if (_file.Unit is null)
            return _file.HoldsPrices ? PriceKey : PowerKey;
        return Array.Find(ProfileKeys, key => PhysicalDimension.OfKey(key) == _file.Dimension) ?? PowerKey;
    }

    private MapNode TwinKeys()
    {
        var needsColumn = Table.HasHeader && Table.Header.Cells.Length > 1 && Table.ValueColumn is null;
        var needsTimeColumn = Table.TimeColumns().Count > 1;
        return _request.KeysWith(
            ("column", needsColumn ? ScalarNode.Of(ValueNames[0]) : null),
            ("time_column", needsTimeColumn ? TimeColumnNames() : null),
            ("unit", _file.Unit is null ? null : ScalarNode.Of(_file.Unit.Name)),
            ("stamps", _file.TimesMarkEnd ? ScalarNode.Of("end") : null),
            ("cumulative", _file.IsCumulative ? ScalarNode.Of("true") : null)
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
        yield return ("values", string.Join(" + ", ValueNames));
    }

    private IEnumerable<(string Key, double Value)> Figures()
    {
        yield return ("mean", _values.Average());
        yield return ("min", _values.Min());
        yield return ("max", _values.Max());
        yield return ("sum", _values.Sum());
        if (!HasPeriod || _file.Dimension != PhysicalDimension.Power || _file.Unit is not { } unit)
            yield break;

        var (energyKwh, peakKw) = EnergyAndPeak(unit);
        yield return ("energy_kwh", energyKwh);
        yield return ("peak_kw", peakKw);
    }

    private (double EnergyKwh, double PeakKw) EnergyAndPeak(Unit unit)
    {
        var energyKwh = 0.0;
        var peakKw = double.NegativeInfinity;
        foreach (var interval in _intervals.All)
        {
            var width = interval.Width;
            var powerKw = unit.Convert(interval.Value, width);
            energyKwh += powerKw * width.TotalHours;
            peakKw = Math.Max(peakKw, powerKw);
        }

        return (energyKwh, peakKw);
    }

    private IEnumerable<(string Reason, int Row)> SkippedRows()
    {
        var readings = _file.Readings;
        List<SeriesRow>[] timedRows = [readings.Rows, readings.Skipped, readings.Between];
        foreach (var reading in timedRows.SelectMany(rows => rows.FindAll(row => row.IsMissing)))
            yield return ("no value", reading.Row);
        foreach (var reading in readings.Skipped.Where(reading => !reading.IsMissing))
            yield return ("a time that the clocks skip", reading.Row);
        foreach (var reading in readings.Repeats)
            yield return (RepeatedRows.Reason, reading.Row);
        foreach (var (_, reading) in readings.Conflicts)
            yield return ("the time of an earlier row", reading.Row);
    }
}
