namespace GridTwin.Planning;

/// <summary>
/// Turns a plan's powers into a <see cref="ChargingPattern"/>. The cars that are below their minimum in a period take
/// turns at a higher power, one after another in as many lanes as their total power fills (McNaughton's wrap-around
/// rule). Each gets the same energy as before, and where there is enough for a lane the total does not change.
/// </summary>
/// <param name="holdsOthers">Whether the cars that take no turn are held at or above their minimum.</param>
internal sealed class TurnTaking(bool holdsOthers)
{
    // A shorter turn is not worth a period.
    private static readonly Duration MinTurn = Duration.FromMilliseconds(500);

    private readonly ChargingPattern _pattern = new();

    // When each car last stopped, so that its next turn can follow on from that.
    private readonly Dictionary<string, Instant> _runsUntil = [];

    /// <param name="plan">The latest plan.</param>
    /// <param name="earlier">The pattern with which that plan was made.</param>
    /// <param name="until">The end of the time that needs a pattern.</param>
    /// <param name="isFinal">
    /// Whether to stop every car that is not yet at its minimum, rather than give it a turn.
    /// </param>
    public static ChargingPattern PatternFor(Plan plan, ChargingPattern earlier, Instant until, bool isFinal)
    {
        var turns = new TurnTaking(holdsOthers: !plan.Solve.IsDecomposed);
        var uses = plan
            .Cars.Where(car => !car.Value.HasLevels)
            .SelectMany(car => car.Value.Periods.Select(period => new Use(car.Key, period)))
            .Where(use => use.Period.From < until);
        foreach (var sameTime in uses.GroupBy(use => (use.Period.From, use.Period.To)).OrderBy(group => group.Key))
            turns.AddPeriod([.. sameTime], earlier, isFinal);
        return turns._pattern;
    }

    /// <summary>
    /// A lane of its own needs the cars' total to reach their minimum. A car above it can make that up.
    /// </summary>
    private static Use? FindPartner(List<Use> low, IEnumerable<Use> running)
    {
        var totalKw = low.Sum(use => use.SizeKw);
        if (totalKw >= low.Max(use => use.Period.MinKw))
            return null;
        var first = low[0];
        return running
            .Where(use => use.Direction == first.Direction && use.Lines == first.Lines)
            .OrderBy(use => use.Period.Tap?.Branch != first.Period.Tap?.Branch)
            .FirstOrDefault(use => use.SizeKw + totalKw <= use.Period.MaxKw);
    }

    private void AddPeriod(List<Use> uses, ChargingPattern earlier, bool isFinal)
    {
        var running = new List<Use>();
        var low = new List<Use>();
        foreach (var use in uses)
        {
            var earlierMode = earlier.At(use.CarId, use.Period.From).Mode;
            var isSettled = isFinal || earlierMode != CarMode.Free;
            if (use.Period.IsActive && use.Period.MinKw == 0)
                continue;

            if (use.Period.IsActive && !use.Period.IsBelowMinimum)
                running.Add(use);
            else if (isSettled)
                Add(use, use.Period.From, use.Period.To, CarMode.Off);
            else if (use.Period.IsActive)
                low.Add(use);
        }

        foreach (var sameDirection in low.GroupBy(use => (use.Direction, use.Lines)))
        {
            var pool = sameDirection.ToList();
            if (FindPartner(pool, running) is { } partner)
            {
                pool.Add(partner);
                running.Remove(partner);
            }

            AddTurns(pool);
        }

        foreach (
            var use in running.Where(use => holdsOthers || earlier.At(use.CarId, use.Period.From).Mode != CarMode.Free)
        )
        {
            Add(use, use.Period.From, use.Period.To, CarMode.On);
        }
    }

    private void AddTurns(List<Use> pool)
    {
        var from = pool[0].Period.From;
        var to = pool[0].Period.To;
        var length = to - from;
        var totalKw = pool.Sum(use => use.SizeKw);
        var minKw = pool.Max(use => use.Period.MinKw);
        var laneKw = Math.Max(minKw, totalKw / Math.Max(1, Math.Floor(totalKw / minKw)));

        Duration TurnOf(Use use)
        {
            var share = Math.Min(1, use.SizeKw / Math.Min(laneKw, use.Period.MaxKw));
            return Duration.FromMilliseconds((long)(share * length.TotalMilliseconds));
        }

        // A car that is running goes on first. If none is, the turns come last, so that the next period can go on.
        bool IsRunning(Use use) => _runsUntil.GetValueOrDefault(use.CarId) == from;
        var idle = length - pool.Aggregate(Duration.Zero, (sum, use) => sum + TurnOf(use));
        var start = pool.Exists(IsRunning) ? from : from + Duration.Max(Duration.Zero, idle);
        foreach (var use in pool.OrderByDescending(IsRunning).ToList())
        {
            var turn = TurnOf(use);
            var end = turn < MinTurn ? start : start + turn;
            if (end <= to)
            {
                Add(use, from, start, CarMode.Off);
                Add(use, start, end, CarMode.Turn);
                Add(use, end, to, CarMode.Off);
            }
            else
            {
                end -= length;
                Add(use, from, end, CarMode.Turn);
                Add(use, end, start, CarMode.Off);
                Add(use, start, to, CarMode.Turn);
            }

            start = to - end < MinTurn ? from : end;
        }
    }

    private void Add(Use use, Instant from, Instant to, CarMode mode)
    {
        _pattern.Add(use.CarId, new ModeInterval(from, to, mode, use.Direction));
        if (mode != CarMode.Off && to > from)
            _runsUntil[use.CarId] = to;
    }

    private sealed record Use(string CarId, CarPeriod Period)
    {
        public double SizeKw => Math.Abs(Period.Kw);

        public BusDirection Direction => BusDirections.Of(Period.Kw);

        /// <summary>Only cars that load the same lines can make room for each other.</summary>
        public LineCurrents? Lines => Period.Tap?.Wiring.UnitCurrents;
    }
}
