namespace GridTwin.Files;

/// <summary>
/// Turns a series file into a profile. It fills gaps as the twin allows, and reports where the file does not cover the
/// run.
/// </summary>
internal sealed class SeriesProfile
{
    // Above this, a price without a unit is more likely to be per MWh, or in cents.
    private const double MaxPlausiblePricePerKwh = 5;

    private readonly Field _field;
    private readonly ReadContext _context;
    private readonly SeriesFile _file;
    private readonly IntervalSeries _intervals;
    private readonly GapFilling _gapFilling;

    private SeriesProfile(Field field, ReadContext context, SeriesFile file, GapFilling gapFilling)
    {
        _field = field;
        _context = context;
        _file = file;
        _intervals = new IntervalSeries(file, singleRowWidth: context.Time.Step);
        _gapFilling = gapFilling;
    }

    private TimeGrid Run => _context.Time;

    private Table Table => _file.Table;

    /// <summary>
    /// A history is the whole file, whatever the run's dates. It is NaN in gaps too long to fill, and after its end.
    /// </summary>
    public static Profile? Read(Section section, ReadContext context, PhysicalDimension dimension, bool isHistory)
    {
        var openFile = SeriesFile.Prepare(section, context, dimension);
        var gapFilling = GapFilling.Read(section);
        return context.ReadOnce(section, purpose: (dimension, isHistory), ReadFile);

        Profile ReadFile()
        {
            var series = new SeriesProfile(section.Self, context, openFile(), gapFilling);
            series.CheckDatesAndUnit(isScaled: section.Has("scale"));
            if (!context.HasTime)
                return Profile.Constant(0);

            return isHistory ? series.ToHistory() : series.ToRunProfile();
        }
    }

    private void CheckDatesAndUnit(bool isScaled)
    {
        _context.Problems.AddRange(_file.Notes);
        if (_file.Times is { } times)
            SwappedDates.ThrowIfFound(Table, times, _file.Format);
        if (_file.IsCumulative && _file.Unit is not { IsPerInterval: true })
        {
            throw new InputException(
                _field.Place,
                $"{_field.Name} is cumulative, and so needs a unit of energy.",
                "Add 'unit: kWh'."
            );
        }

        // With a scale, the user converts the values, so neither their currency nor their size says anything.
        if (isScaled)
            return;
        CheckCurrency();
        CheckPriceLevel();
    }

    private void CheckCurrency()
    {
        if (_file.Currency is { } inFile && _context.Currency is { } inTwin && Currencies.Differ(inFile, inTwin))
        {
            _field.Error(
                $"is in {inFile}, but the twin's currency is {inTwin}.",
                "Add 'scale:' with the exchange rate, or change 'currency'."
            );
        }
    }

    private void CheckPriceLevel()
    {
        if (_file.Unit is not null || _file.Dimension != PhysicalDimension.Price)
            return;

        var implausible = _intervals.All.Count(interval => Math.Abs(interval.Value) > MaxPlausiblePricePerKwh);
        if (implausible * 2 > _intervals.All.Count)
        {
            _field.Warn(
                "has no unit, and is read as a price per kWh "
                    + $"although most values are above {MaxPlausiblePricePerKwh}.",
                "Add 'unit:', such as EUR/MWh, ct/kWh or EUR/kWh."
            );
        }
    }

    private Profile ToHistory()
    {
        if (_file.Times is null || _intervals.All.Count == 0)
        {
            throw new InputException(
                _field.Place,
                $"{_field.Name}: {Table.File.Name} has no values with dates and times.",
                "Check the file and its columns."
            );
        }

        ReportRepeats(isRelevant: _ => true);
        return ProfileOf(_intervals.All, marksGapsWithNaN: true);
    }

    private Profile ToRunProfile()
    {
        ReportRepeats(IsInRun);
        ReportSkippedTimes();
        RequireRunIsCovered();

        // The days before the run are kept as history, back to the last gap.
        var historyStart = Run.Start - Duration.FromDays(LocalDays.HistoryDays + 1);
        foreach (var (before, after) in _intervals.FindGaps().Where(gap => gap.Before.End < Run.End))
        {
            if (after.Start > Run.Start)
                ReportGap(before, after);
            else
                historyStart = Instant.Max(historyStart, after.Start);
        }

        return ProfileOf(IntervalsCovering(historyStart, Run.End), marksGapsWithNaN: false);
    }

    /// <summary>If the period starts or ends in a gap, this includes the interval beyond that gap.</summary>
    private List<SeriesInterval> IntervalsCovering(Instant start, Instant end)
    {
        var all = _intervals.All;
        var covering = new List<SeriesInterval>();
        var startTicks = start.ToUnixTimeTicks();
        var endTicks = end.ToUnixTimeTicks();
        for (var index = 0; index < all.Count; index++)
        {
            var previousEnd = index > 0 ? all[index - 1].EndTicks : long.MinValue;
            var nextStart = index + 1 < all.Count ? all[index + 1].StartTicks : all[index].EndTicks;
            if (nextStart > startTicks && previousEnd < endTicks)
                covering.Add(all[index]);
        }

        return covering;
    }

    private Profile ProfileOf(List<SeriesInterval> intervals, bool marksGapsWithNaN)
    {
        var unit = _file.Unit ?? Unit.Native;
        var points = new List<(Instant Start, double Value)>();
        foreach (var (index, interval) in intervals.Index())
        {
            points.Add((interval.Start, unit.Convert(interval.Value, interval.Width)));
            SeriesInterval? following = index + 1 < intervals.Count ? intervals[index + 1] : null;
            if (following?.StartTicks <= interval.EndTicks)
                continue;

            if (following is { } next && _gapFilling.Fills(interval, next))
                points.AddRange(_gapFilling.ValuesBetween(interval, next, unit));
            else if (marksGapsWithNaN)
                points.Add((interval.End, double.NaN));
        }

        return new Profile(points.Select(point => point.Start), points.Select(point => point.Value));
    }

    private void RequireRunIsCovered()
    {
        var all = _intervals.All;
        if (all.Count > 0 && all[0].Start <= Run.Start && all[^1].End >= Run.End)
            return;

        if (_file.Readings.Rows.FindIndex(reading => reading.IsMissing && IsInRun(reading)) is var empty and >= 0)
        {
            throw new InputException(
                Table.At(_file.Readings.Rows[empty].Row),
                $"{_field.Name} has no value in this row, and so does not cover the run.",
                "Fill in the missing values, or shorten the run."
            );
        }

        var extent = all.Count == 0 ? "has no values" : $"runs from {Local(all[0].Start)} to {Local(all[^1].End)}";
        throw new InputException(
            _field.Place,
            $"{_field.Name} does not cover the run: {Table.File.Name} {extent}, "
                + $"but the run lasts from {Local(Run.Start)} to {Local(Run.End)}.",
            _file.Times is null
                ? "Add values, or say how far apart they are with 'every' and when they begin with 'start'."
                : "Change time.start or time.duration, extend the file, or move it with 'shift'."
        );
    }

    private bool IsInRun(SeriesRow reading)
    {
        var withinInterval = _file.TimesMarkEnd ? reading.Time - Duration.Epsilon : reading.Time;
        return _context.IsInRun(withinInterval);
    }

    private void ReportSkippedTimes()
    {
        var zone = _file.Times?.StatedZone ?? Run.Zone;

        // Files with a fixed number of values a day fill the skipped hour with zeros.
        var withValues = _file.Readings.Skipped.Where(row => !row.IsMissing && row.Value != 0);
        foreach (var skipped in withValues.Where(row => _context.IsInRun(row.Time)))
        {
            _context.Problems.Error(
                Table.At(skipped.Row),
                $"{_file.Times?.TextOf(Table.Rows[skipped.Row])} does not exist in {zone.Id}, "
                    + "because the clocks skip it.",
                "If the file ignores summer time, name its zone beside 'file', such as 'zone: UTC+01'."
            );
        }
    }

    private void ReportRepeats(Func<SeriesRow, bool> isRelevant)
    {
        var readings = _file.Readings;
        _context.Problems.AddRange(
            RepeatedRows.Errors(_file, readings.Conflicts.FindAll(pair => isRelevant(pair.Other)))
        );
        if (
            readings.Conflicts.Count == 0
            && RepeatedRows.Note(Table, readings.Repeats.Where(isRelevant).Select(repeat => repeat.Row)) is { } note
        )
        {
            _context.Problems.Add(note);
        }
    }

    private void ReportGap(SeriesInterval before, SeriesInterval after)
    {
        var gap = $"{_field.Name} has no value from {Local(before.End)} to {Local(after.Start)}";
        if (_gapFilling.Fills(before, after))
        {
            _context.Problems.Warn(
                Table.At(after.Row),
                $"{gap}; {_gapFilling.Description}.",
                "Add the rows to remove this warning."
            );
        }
        else
        {
            var length = Text.Span(after.Start - before.End);
            _context.Problems.Error(
                Table.At(after.Row),
                $"{gap}.",
                $"Add the rows, or hold the previous value with 'fill_gaps: {length}' beside 'file'. "
                    + "If nothing was used or made then, also add 'fill_with: zero'."
            );
        }
    }

    private string Local(Instant time) => Text.Local(time, Run.Zone);
}
