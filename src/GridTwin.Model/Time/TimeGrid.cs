namespace GridTwin.Model;

/// <summary>Equal steps of elapsed time. Each includes its start and excludes its end.</summary>
internal sealed record TimeGrid(Instant Start, Duration Step, int Count, DateTimeZone Zone)
{
    private readonly long _stepTicks = Step.BclCompatibleTicks;

    public int Count { get; } = Count;

    public double StepHours { get; } = Step.TotalHours;

    public Instant End { get; } = Start + Duration.FromTicks(Step.BclCompatibleTicks * Count);

    public Instant At(int step) => Start + Duration.FromTicks(_stepTicks * step);

    /// <summary>The step that holds <paramref name="time"/>, which must not lie before the start.</summary>
    public int IndexOf(Instant time) => (int)((time - Start).BclCompatibleTicks / _stepTicks);

    public Instant NextBoundaryAfter(Instant time) => At(IndexOf(time) + 1);

    public bool IsBoundary(Instant time) => At(IndexOf(time)) == time;

    /// <summary>The number of steps in a duration, rounded up.</summary>
    public int StepsToCover(Duration duration) =>
        (int)Math.Max(0, (duration.BclCompatibleTicks + _stepTicks - 1) / _stepTicks);

    /// <summary>The steps that overlap an interval.</summary>
    public IEnumerable<int> StepsBetween(Instant from, Instant to)
    {
        var first = IndexOf(Instant.Max(Start, from));
        var end = Math.Min(Count, StepsToCover(to - Start));
        return Enumerable.Range(first, Math.Max(0, end - first));
    }

    /// <summary>A step belongs to the local day on which it starts.</summary>
    public LocalDate DateOf(int step) => At(step).InZone(Zone).Date;

    /// <summary>Every local day that the steps touch.</summary>
    public DateInterval Dates => new(DateOf(0), (End - Duration.Epsilon).InZone(Zone).Date);

    public YearMonth MonthOf(int step) => DateOf(step).ToYearMonth();

    /// <summary>The first step of the next local day. It may lie past the end.</summary>
    public int FirstStepOfNextDay(int step) =>
        StepsToCover(DateOf(step).PlusDays(1).AtStartOfDayInZone(Zone).ToInstant() - Start);

    /// <summary>The end of the last step of the local day that holds an instant, or of the run if sooner.</summary>
    public Instant EndOfDay(Instant time) => Instant.Min(End, At(FirstStepOfNextDay(IndexOf(time))));

    /// <summary>At most <paramref name="count"/> steps, cut off at the end.</summary>
    public TimeGrid Slice(int first, int count) => new(At(first), Step, Math.Min(count, Count - first), Zone);

    /// <summary>A window of these steps, lengthened by a day but cut off at the end.</summary>
    public TimeGrid WithDayAfter(TimeGrid window) =>
        Slice(IndexOf(window.Start), window.Count + StepsToCover(Duration.FromDays(1)));

    /// <summary>The share of a step that lies between two instants.</summary>
    public double ShareBetween(int step, Instant from, Instant to)
    {
        var overlapStart = Instant.Max(from, At(step));
        var overlapEnd = Instant.Min(to, At(step + 1));
        return Math.Max(0, overlapStart.HoursUntil(overlapEnd) / StepHours);
    }
}
