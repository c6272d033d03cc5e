namespace GridTwin.Files;

/// <summary>
/// Chooses when a first twin runs: for up to a week that all data files cover without a gap. A file from other dates
/// is shifted onto those of the files before it.
/// </summary>
internal sealed class StarterPeriod
{
    public const int StepMinutes = 15;

    private const int DaysPerWeek = NodaConstants.DaysPerWeek;
    private const double DaysPerYear = 365.25;
    private const int MaxRunDays = 7;

    private static readonly LocalDate MondayWithoutData = new(2026, 1, 5);

    private readonly Dictionary<Inspection, Duration> _shifts = new(ReferenceEqualityComparer.Instance);

    public StarterPeriod(IEnumerable<Inspection> files, DateTimeZone zone)
    {
        var datedFiles = files.Where(file => file is { Period: not null, IsTypical: false }).ToList();
        if (datedFiles.Count == 0)
        {
            var start = MondayWithoutData.AtStartOfDayInZone(zone).ToInstant();
            Run = new Interval(start, start + Duration.FromDays(1));
            return;
        }

        var covered = Align(datedFiles);
        var gaps = datedFiles.SelectMany(ShiftedGaps).ToList();
        Run = FindWholeDays(covered, gaps, zone) ?? FirstSteps(covered);
    }

    public Interval Run { get; }

    /// <summary>How far a file's times must be moved to cover the run.</summary>
    public Duration ShiftOf(Inspection file) => _shifts.GetValueOrDefault(file);

    /// <summary>Prefers a shift that keeps the season and the weekday, then the weekday, then the hour.</summary>
    private static Duration ChooseShift(Interval period, Interval target)
    {
        var daysApart = (target.Start - period.Start).TotalDays;
        var yearsApart = Math.Round(daysApart / DaysPerYear);
        var sameSeasonAndWeekday = DaysPerWeek * Math.Round(yearsApart * DaysPerYear / DaysPerWeek);
        var sameWeekday = DaysPerWeek * Math.Ceiling(daysApart / DaysPerWeek);
        var sameHour = Math.Ceiling(daysApart);
        double[] candidateDays = [0, sameSeasonAndWeekday, sameWeekday, sameHour];

        var minOverlap = Duration.Min(Duration.FromDays(1), Duration.Min(target.Duration, period.Duration));
        foreach (var shift in candidateDays.Select(Duration.FromDays))
        {
            var overlap = Instant.Min(target.End, period.End + shift) - Instant.Max(target.Start, period.Start + shift);
            if (overlap >= minOverlap)
                return shift;
        }

        return Duration.FromHours(Math.Round(NodaConstants.HoursPerDay * daysApart));
    }

    private static Interval Shifted(Interval interval, Duration shift) =>
        new(interval.Start + shift, interval.End + shift);

    private static Interval Intersection(Interval first, Interval second)
    {
        var start = Instant.Max(first.Start, second.Start);
        var end = Instant.Min(first.End, second.End);
        return new Interval(start, Instant.Max(start, end));
    }

    /// <summary>The longest run of whole days that starts at midnight and meets no gap.</summary>
    private static Interval? FindWholeDays(Interval covered, List<Interval> gaps, DateTimeZone zone)
    {
        var dates = new DateInterval(covered.Start.InZone(zone).Date, covered.End.InZone(zone).Date);
        var midnights = dates
            .Select(date => date.AtStartOfDayInZone(zone).ToInstant())
            .Where(covered.Contains)
            .ToList();

        // Forecasts learn from the week before the run, so starts in the data's first week are tried last.
        var starts = midnights.Skip(DaysPerWeek).Concat(midnights.Take(DaysPerWeek)).ToList();
        for (var days = MaxRunDays; days >= 1; days--)
        {
            foreach (var start in starts)
            {
                var run = new Interval(start, start + Duration.FromDays(days));
                if (run.End <= covered.End && !gaps.Exists(gap => gap.Start < run.End && gap.End > run.Start))
                    return run;
            }
        }

        return null;
    }

    /// <summary>As many whole steps as the data cover, from one step up to a day.</summary>
    private static Interval FirstSteps(Interval covered)
    {
        const int StepsPerDay = NodaConstants.MinutesPerDay / StepMinutes;
        var steps = Math.Clamp(Math.Floor(covered.Duration.TotalMinutes / StepMinutes), 1, StepsPerDay);
        return new Interval(covered.Start, covered.Start + Duration.FromMinutes(StepMinutes * steps));
    }

    /// <summary>Chooses each file's shift, and returns the period that all files then cover.</summary>
    private Interval Align(List<Inspection> datedFiles)
    {
        var covered = datedFiles[0].Period.GetValueOrDefault();
        foreach (var file in datedFiles.Skip(1))
        {
            var period = file.Period.GetValueOrDefault();
            var shift = ChooseShift(period, covered);
            _shifts[file] = shift;
            covered = Intersection(covered, Shifted(period, shift));
        }

        return covered;
    }

    private IEnumerable<Interval> ShiftedGaps(Inspection file) => file.Gaps.Select(gap => Shifted(gap, ShiftOf(file)));
}
