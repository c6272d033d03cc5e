namespace GridTwin.Files;

/// <summary>Turns a series file into a profile, fills its gaps as the twin allows, and says where it fails to cover the run.</summary>
internal sealed class SeriesProfile
{
    // Above this, a price without a unit is more likely to be per MWh, or in cents.
    private const double PlausiblePerKwh = 5;

    private readonly Field _profile;
    private readonly ReadContext _context;
    private readonly SeriesFile _file;
    private readonly IntervalSeries _pieces;
    private readonly (Duration UpTo, Filling Rule) _fill;

    private SeriesProfile(Field profile, ReadContext context, SeriesFile file, (Duration, Filling) fill) =>
        (_profile, _context, _file, _pieces, _fill) = (profile, context, file, new(file, context.Time.Step), fill);

    private enum Filling
    {
        Last,
        Line,
        Zero,
    }

    private TimeGrid Run => _context.Time;

    private Table Table => _file.Table;

    /// <summary>A history is all of the file, whatever the run's dates. It is NaN in gaps too long to fill, and after its end.</summary>
    public static Profile? Read(Section section, ReadContext context, PhysicalDimension dimension, bool isHistory)
    {
        var open = SeriesFile.Prepare(section, context, dimension);
        var fill = (
            section.DurationOrZero("fill_gaps"),
            section
                .Optional("fill_with")
                ?.AsChoice(("last", Filling.Last), ("line", Filling.Line), ("zero", Filling.Zero))
                ?? Filling.Last
        );
        return context.Problems.Attempt(() =>
        {
            var series = new SeriesProfile(section.Self, context, open(), fill);
            series.CheckMeaning(section);
            return !context.HasTime ? Profile.Constant(0)
                : isHistory ? series.ToHistory()
                : series.ToProfile();
        });
    }

    private void CheckMeaning(Section section)
    {
        if (_file.Times is { } times && _file.Format.SwappedDates(Table, times) is { } swapped)
            throw new InputException([swapped]);
        if (_file.IsCumulative && _file.Unit is not { IsPerInterval: true })
        {
            throw new InputException(
                _profile.Place,
                $"{_profile.Name} is cumulative, and so needs a unit of energy.",
                "Add 'unit: kWh'."
            );
        }

        if (section.Has("scale"))
            return;

        if (
            _file.Unit?.Currency is { } currency
            && _context.Currency is { Length: 3 } own
            && !currency.Equals(own, StringComparison.OrdinalIgnoreCase)
        )
        {
            _profile.Error(
                $"is in {currency}, but the twin's currency is {own}.",
                "Add 'scale:' with the exchange rate, or change 'currency'."
            );
        }

        if (
            _file.Unit is null
            && _file.Dimension == PhysicalDimension.Price
            && _pieces.All.Count(piece => Math.Abs(piece.Value) > PlausiblePerKwh) * 2 > _pieces.All.Count
        )
        {
            _profile.Warn(
                $"has no unit, and is read as a price per kWh although most values are above {PlausiblePerKwh}.",
                "Add 'unit:', such as EUR/MWh, ct/kWh or EUR/kWh."
            );
        }
    }

    private Profile ToHistory()
    {
        if (_file.Times is null || _pieces.All.Count == 0)
        {
            throw new InputException(
                _profile.Place,
                $"{_profile.Name}: {Table.File.Name} has no values with dates and times.",
                "Check the file and its columns."
            );
        }

        ReportClashes(_ => true);
        return ProfileOf(_pieces.All, endsInNothing: true);
    }

    private Profile ToProfile()
    {
        ReportClashes(_context.IsInRun);
        foreach (
            var skipped in _file.Skipped.Where(reading => reading.Value is not null && _context.IsInRun(reading.Time))
        )
        {
            _context.Problems.Error(
                Table.At(skipped.Row),
                $"The clocks in {(_file.Times?.StatedZone ?? Run.Zone).Id} skip {_file.Times?.TextOf(skipped.Row)}.",
                "If the file ignores summer time, name its zone beside 'file', such as 'zone: UTC+01'."
            );
        }

        RequireCover();

        var historyStart = Run.Start - Duration.FromDays(LocalDays.OfHistory + 1);
        foreach (var (before, after) in _pieces.Gaps.Where(gap => gap.Before.End < Run.End))
        {
            if (after.Start > Run.Start)
                ReportGap(before, after);
            else
                historyStart = Instant.Max(historyStart, after.Start);
        }

        // A gap at either end of the run needs the piece beyond it.
        var all = _pieces.All;
        return ProfileOf(
            [
                .. all.Where(
                    (piece, index) =>
                        (index + 1 < all.Count ? all[index + 1].Start : piece.End) > historyStart
                        && (index == 0 || all[index - 1].End < Run.End)
                ),
            ],
            endsInNothing: false
        );
    }

    private Profile ProfileOf(IReadOnlyList<SeriesInterval> pieces, bool endsInNothing)
    {
        var (unit, points) = (_file.Unit ?? Unit.Native, new List<(Instant Start, double Value)>());
        double ValueOf(SeriesInterval piece) => unit.Convert(piece.Value, piece.Width);
        foreach (var (index, piece) in pieces.Index())
        {
            points.Add((piece.Start, ValueOf(piece)));
            var next = index + 1 < pieces.Count ? pieces[index + 1] : null;
            if (next?.Start <= piece.End)
                continue;
            if (next is null || next.Start - piece.End > _fill.UpTo)
            {
                if (endsInNothing)
                    points.Add((piece.End, double.NaN));
                continue;
            }

            var missing = (int)Math.Clamp(Math.Round((next.Start - piece.End) / piece.Width), 1, 10_000);
            if (_fill.Rule == Filling.Zero)
                points.Add((piece.End, 0));
            if (_fill.Rule == Filling.Line)
            {
                points.AddRange(
                    Enumerable
                        .Range(0, missing)
                        .Select(part =>
                            (
                                piece.End + ((next.Start - piece.End) * part / missing),
                                double.Lerp(ValueOf(piece), ValueOf(next), (part + 1.0) / (missing + 1))
                            )
                        )
                );
            }
        }

        return new(points.Select(point => point.Start), points.Select(point => point.Value));
    }

    private void RequireCover()
    {
        var all = _pieces.All;
        if (all.Count > 0 && all[0].Start <= Run.Start && all[^1].End >= Run.End)
            return;
        if (
            _file.Readings.FirstOrDefault(reading =>
                reading.Value is null
                && _context.IsInRun(_file.StampsEnd ? reading.Time - Duration.Epsilon : reading.Time)
            ) is
            { Row: { } blank }
        )
        {
            throw new InputException(
                Table.At(blank),
                $"{_profile.Name} has no value in this row, and so does not cover the run.",
                "Fill in the missing values, or shorten the run."
            );
        }

        var covered = all.Count == 0 ? "has no values" : $"runs from {Local(all[0].Start)} to {Local(all[^1].End)}";
        throw new InputException(
            _profile.Place,
            $"{_profile.Name} does not cover the run: {Table.File.Name} {covered}, and the run from {Local(Run.Start)} to {Local(Run.End)}.",
            _file.Times is null
                ? "Add values, or say how far apart they are with 'every' and when they begin with 'start'."
                : "Change time.start or time.duration, extend the file, or move it with 'shift'."
        );
    }

    private void ReportClashes(Func<Instant, bool> counts)
    {
        var clashes = _pieces.Clashes.Where(clash => counts(clash.Other.Time)).ToList();
        var mend =
            clashes.Count == 0
                ? ""
                : SeriesColumns.HowToFilter(Table, clashes[0].Kept.Row, clashes[0].Other.Row, _file.Format);
        foreach (var (kept, other) in clashes.Count > 3 ? clashes[..1] : clashes)
        {
            _context.Problems.Error(
                Table.At(other.Row),
                $"{Local(other.Time)} has another value on line {kept.Row.Line}{(clashes.Count > 3 ? $", and so have {clashes.Count - 1} more rows" : "")}.",
                mend
            );
        }
    }

    private void ReportGap(SeriesInterval before, SeriesInterval after)
    {
        var gap = $"{_profile.Name} has no value from {Local(before.End)} to {Local(after.Start)}";
        var filled = _fill.Rule switch
        {
            Filling.Zero => "it counts as 0",
            Filling.Line => "it is filled along a straight line",
            _ => "the value before is held",
        };
        if (after.Start - before.End <= _fill.UpTo)
        {
            _context.Problems.Warn(Table.At(after.Row), $"{gap}; {filled}.", "Add the rows to be rid of this warning.");
        }
        else
        {
            _context.Problems.Error(
                Table.At(after.Row),
                $"{gap}.",
                $"Add the rows, or hold the value before with 'fill_gaps: {Text.Span(after.Start - before.End)}' beside 'file'."
            );
        }
    }

    private string Local(Instant time) => Text.Local(time, Run.Zone);
}
