namespace GridTwin.Files;

/// <summary>One row of a series. A value marked as missing is null.</summary>
internal readonly record struct Reading(Row Row, Instant Time, double? Value);

/// <summary>Turns timed readings into a profile, and says where they fail to cover the run.</summary>
internal sealed class Series(Field profile, Table table, ReadContext context)
{
    private readonly TimeGrid _run = context.Time;

    /// <summary>All of the file. Gaps too long to fill, and the time after its end, are NaN.</summary>
    public Profile ToHistory(List<Reading> readings, Unit unit, bool stampsEnd, Duration fillGaps)
    {
        var pieces = Pieces(readings, unit, stampsEnd);
        if (pieces.Count == 0) throw new InputException(profile.Place, $"{profile.Name}: {table.File.Name} has no values.", "Check the file and the column.");
        var points = pieces.SelectMany((piece, index) => index + 1 < pieces.Count && pieces[index + 1].Start - piece.End <= fillGaps
            ? [(piece.Start, piece.Value)]
            : new[] { (piece.Start, piece.Value), (piece.End, double.NaN) }).ToList();
        return new(points.Select(point => point.Item1), points.Select(point => point.Item2));
    }

    public Profile ToProfile(List<Reading> readings, Unit unit, bool stampsEnd, Duration fillGaps)
    {
        var pieces = Pieces(readings, unit, stampsEnd);
        if (!context.HasTime) return Profile.Constant(0);
        if (pieces.Count == 0 || pieces[0].Start > _run.Start || pieces[^1].End < _run.End)
        {
            if (readings.Find(reading => reading.Value is null && context.IsInRun(stampsEnd ? reading.Time - Duration.Epsilon : reading.Time)) is { Row: { } blank })
                throw new InputException(table.At(blank), $"{profile.Name} has no value in this row, and so does not cover the run.", "Fill in the missing values, or shorten the run.");

            var covered = pieces.Count == 0 ? "has no values" : $"runs from {Local(pieces[0].Start)} to {Local(pieces[^1].End)}";
            throw new InputException(profile.Place, $"{profile.Name} does not cover the run: {table.File.Name} {covered}, and the run from {Local(_run.Start)} to {Local(_run.End)}.", "Change time.start or time.duration, extend the file, or move it with 'shift'.");
        }

        var historyStart = _run.Start - Duration.FromDays(Days.OfHistory + 1);
        foreach (var (before, after) in pieces.Zip(pieces.Skip(1)).Where(pair => pair.First.End < pair.Second.Start && pair.First.End < _run.End))
        {
            if (after.Start > _run.Start) ReportGap(before, after, fillGaps);
            else historyStart = Instant.Max(historyStart, after.Start);
        }

        var kept = pieces.FindAll(piece => piece.End > historyStart && piece.Start < _run.End);
        return new(kept.Select(piece => piece.Start), kept.Select(piece => piece.Value));
    }

    private List<Piece> Pieces(List<Reading> readings, Unit unit, bool stampsEnd)
    {
        readings = WithoutRepeats(readings);
        var widths = Widths([.. readings.Select(reading => reading.Time)], stampsEnd);
        return
        [
            .. readings.Select((reading, index) => (reading, Width: widths[index], Start: stampsEnd ? reading.Time - widths[index] : reading.Time))
                .Where(piece => piece.reading.Value is not null)
                .Select(piece => new Piece(piece.reading.Row, piece.Start, piece.Start + piece.Width, unit.Convert(piece.reading.Value ?? 0, piece.Width))),
        ];
    }

    /// <summary>
    /// How long each value holds: until the next stamp. In a file with a steady rhythm, a lone longer interval is a gap,
    /// and the value before it holds only for the usual time.
    /// </summary>
    private Duration[] Widths(Instant[] times, bool stampsEnd)
    {
        if (times.Length < 2) return [_run.Step];

        Duration[] intervals = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        IEnumerable<Duration> Neighbours(int index) => ((int[])[index - 1, index + 1]).Where(i => i >= 0 && i < intervals.Length).Select(i => intervals[i]);
        bool IsSteady(int index) => Neighbours(index).Contains(intervals[index]);

        var hasRhythm = intervals.Length >= 6 && Enumerable.Range(0, intervals.Length).Count(IsSteady) >= 0.75 * intervals.Length;
        var widths = intervals.Select((interval, index) =>
            hasRhythm && !IsSteady(index) && Neighbours(index).Min() is var usual && interval >= usual * 1.5 && Neighbours(index).Max() is var other && interval > other ? other : interval).ToList();
        return stampsEnd ? [widths[0], .. widths] : [.. widths, widths[^1]];
    }

    private List<Reading> WithoutRepeats(List<Reading> readings)
    {
        var distinct = new List<Reading>();
        foreach (var reading in readings.OrderBy(reading => reading.Time))
        {
            if (distinct.Count == 0 || distinct[^1].Time != reading.Time) distinct.Add(reading);
            else if (!distinct[^1].Value.Equals(reading.Value) && context.IsInRun(reading.Time))
                context.Problems.Error(table.At(reading.Row), $"{Local(reading.Time)} has another value on line {distinct[^1].Row.Line}.", "Remove one, or choose rows with 'where: {column: value}' beside 'file'.");
        }

        return distinct;
    }

    private void ReportGap(Piece before, Piece after, Duration fillGaps)
    {
        var gap = $"{profile.Name} has no value from {Local(before.End)} to {Local(after.Start)}";
        if (after.Start - before.End <= fillGaps) context.Problems.Warn(table.At(after.Row), $"{gap}; the value before is held.", "Add the rows to be rid of this warning.");
        else context.Problems.Error(table.At(after.Row), $"{gap}.", $"Add the rows, or hold the value before with 'fill_gaps: {Text.Span(after.Start - before.End)}' beside 'file'.");
    }

    private string Local(Instant time) => Text.Local(time, _run.Zone);

    private sealed record Piece(Row Row, Instant Start, Instant End, double Value);
}
