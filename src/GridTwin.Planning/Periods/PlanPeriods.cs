namespace GridTwin.Planning;

/// <summary>
/// The periods of a plan, in each of which every power is constant. Within the plan's window, a period is a step or
/// a part of one. After the window may come a look-ahead, whose periods mostly span several steps. It only
/// shapes the decisions in the window, and is no part of the resulting plan.
/// </summary>
internal sealed class PlanPeriods
{
    private readonly Instant[] _boundaries;
    private readonly double[] _hours;

    /// <param name="window">The steps to plan.</param>
    /// <param name="cuts">Further boundaries. The last one after the window ends the look-ahead.</param>
    public PlanPeriods(TimeGrid window, IEnumerable<Instant> cuts)
    {
        Window = window;
        var stepBoundaries = Enumerable.Range(0, window.Count + 1).Select(window.At);
        _boundaries = [.. stepBoundaries.Union(cuts.Where(cut => cut > window.Start)).Order()];
        _hours = [.. _boundaries.Zip(_boundaries.Skip(1), (from, to) => from.HoursUntil(to))];
        WindowCount = Array.BinarySearch(_boundaries, window.End);
        Reach = new TimeGrid(window.Start, window.Step, window.IndexOf(End), window.Zone);
        Blocks = FindBlocks();
    }

    public TimeGrid Window { get; }

    /// <summary>The steps of the window and of the look-ahead.</summary>
    public TimeGrid Reach { get; }

    public int Count => _hours.Length;

    /// <summary>The number of periods in the window. They come first.</summary>
    public int WindowCount { get; }

    /// <summary>Each step of the window with its periods, and then the look-ahead in runs of whole steps.</summary>
    public IReadOnlyList<PeriodBlock> Blocks { get; }

    public Instant Start => _boundaries[0];

    public Instant End => _boundaries[^1];

    /// <summary>When a period starts, which is when the one before it ends.</summary>
    public Instant At(int period) => _boundaries[period];

    public double Hours(int period) => _hours[period];

    public bool IsInWindow(int period) => period < WindowCount;

    /// <summary>The step in which a period starts, counted from the start of the window.</summary>
    public int StepOf(int period) => Window.IndexOf(At(period));

    public YearMonth MonthOf(int period) => Window.MonthOf(StepOf(period));

    /// <summary>The periods of which a part lies between two instants.</summary>
    public IEnumerable<int> Overlapping(Instant from, Instant to)
    {
        for (var period = Math.Max(0, IndexOf(from)); period < Count && At(period) < to; period++)
            yield return period;
    }

    /// <summary>The hours of a period that lie between two instants.</summary>
    public double HoursBetween(int period, Instant from, Instant to) =>
        Instant.Max(from, At(period)).HoursUntil(Instant.Min(to, At(period + 1)));

    /// <summary>The period that holds an instant.</summary>
    public int IndexOf(Instant time)
    {
        var index = _boundaries.AsSpan().BinarySearch(time);
        return index >= 0 ? index : ~index - 1;
    }

    public double[] Means(Profile profile)
    {
        var means = new double[Count];
        for (var period = 0; period < means.Length; period++)
            means[period] = profile.Mean(At(period), At(period + 1));
        return means;
    }

    public PlanPeriods CutAt(IEnumerable<Instant> cuts) => new(Window, _boundaries.Concat(cuts));

    private List<PeriodBlock> FindBlocks()
    {
        var blocks = new List<PeriodBlock>();
        var first = 0;
        for (var end = 1; end <= Count; end++)
        {
            if (!Window.IsBoundary(At(end)))
                continue;

            blocks.Add(new PeriodBlock(first, end - first, At(first).HoursUntil(At(end))));
            first = end;
        }

        return blocks;
    }
}

/// <summary>The periods that make up one step of a plan's window, or some whole steps of its look-ahead.</summary>
internal readonly record struct PeriodBlock(int First, int Count, double Hours)
{
    public int Last => First + Count - 1;

    public IEnumerable<int> Periods => Enumerable.Range(First, Count);
}
