using System.Runtime.InteropServices;

namespace GridTwin.Planning;

/// <summary>
/// A car's dynamic program, with all its limits. For each period and each <see cref="UsageLeft"/>, the least cost of
/// the rest of the stay is a piecewise linear function of the stored energy, and follows from those of the next period.
/// An instance solves one car after another, and reuses its memory.
/// </summary>
internal sealed class CostToGo
{
    // A smaller move only uses up the widening of a bound.
    private const double LeastMoveKwh = 1e-6;

    // Staying idle comes first, so that it wins a tie.
    private static readonly BusDirection[] Directions = [BusDirection.None, BusDirection.Draw, BusDirection.Supply];

    private readonly List<CostPiece> _store = [];
    private readonly Dictionary<(int Period, UsageLeft Left), Range> _costsFrom = [];
    private readonly Dictionary<(int Moves, UsageLeft LeftAfter), Range> _costsThrough = [];
    private readonly List<PeriodMoves> _moves = [];
    private readonly List<KwhRange> _reachable = [];
    private readonly LowerEnvelope _envelope = new();
    private readonly CostPieces _result = new();

    private CarPeriodView _first;
    private UsageStates _usage = new(periodCount: 0, reversals: null, activeSteps: null);
    private double _largestGainKwh;
    private double _largestLossKwh;

    private CarSubproblem Car => _first.Car;

    /// <summary>Writes the car's cheapest plan to <paramref name="values"/>.</summary>
    /// <param name="first">The car's first period, with the costs.</param>
    /// <param name="kept">Those of its costly limits that are to be kept.</param>
    /// <param name="values">Receives the plan, by variable.</param>
    /// <returns>What that plan costs. It is infinite if the car has none.</returns>
    public double Solve(CarPeriodView first, CostlyLimits kept, double[] values)
    {
        var limits = first.Car.Limits;
        _first = first;
        _usage = new UsageStates(
            Car.Periods.Length,
            kept.HasFlag(CostlyLimits.Reversals) ? limits.Reversals : null,
            kept.HasFlag(CostlyLimits.ActiveSteps) ? limits.ActiveSteps : null
        );
        _store.Clear();
        _costsFrom.Clear();
        _costsThrough.Clear();
        DescribePeriods(kept.HasFlag(CostlyLimits.MinimumPower));
        return WritePlan(values);
    }

    private static int PositionOf(int period, BusDirection direction) =>
        (period * Directions.Length) + direction.Sign() + 1;

    private CarPeriodView Period(int period) => _first with { Index = period };

    private PeriodMoves Moves(int period, BusDirection direction) => _moves[PositionOf(period, direction)];

    private ReadOnlySpan<CostPiece> Pieces(Range stored) => CollectionsMarshal.AsSpan(_store)[stored];

    private Range Store(ReadOnlySpan<CostPiece> cost)
    {
        _store.AddRange(cost);
        return (_store.Count - cost.Length).._store.Count;
    }

    private void DescribePeriods(bool keepsMinimum)
    {
        while (_moves.Count < Car.Periods.Length * Directions.Length)
            _moves.Add(new PeriodMoves());

        const double Widening = CostPieces.WideningKwh;
        var stored = _first.Model[Car.Stored[^1]];
        var window = new KwhRange(stored.Lower - Widening, stored.Upper + Widening);
        _reachable.Clear();
        _reachable.Add(new KwhRange(Car.StartKwh - Widening, Car.StartKwh + Widening));
        _largestGainKwh = 0;
        _largestLossKwh = 0;
        for (var index = 0; index < Car.Periods.Length; index++)
        {
            var period = Period(index);
            var gainKwh = period.MaxKw(BusDirection.Draw) * period.StoredKwhPerKw(BusDirection.Draw);
            var lossKwh = -period.MaxKw(BusDirection.Supply) * period.StoredKwhPerKw(BusDirection.Supply);
            var before = _reachable[index];
            var after = window.Within(before.FromKwh - lossKwh, before.ToKwh + gainKwh);
            foreach (var direction in Directions)
                Moves(index, direction).Describe(period, direction, before, after, keepsMinimum);

            _reachable.Add(after);
            _largestGainKwh = Math.Max(_largestGainKwh, gainKwh);
            _largestLossKwh = Math.Max(_largestLossKwh, lossKwh);
        }
    }

    /// <summary>Follows the best moves from the start, and returns the cost that the first of them expects.</summary>
    private double WritePlan(double[] values)
    {
        var expectedCost = 0.0;
        var storedKwh = Car.StartKwh;
        var left = _usage.Start;
        for (var period = 0; period < Car.Periods.Length; period++)
        {
            var move = BestMove(period, storedKwh, left);
            if (period == 0)
                expectedCost = move.Cost;

            Write(period, storedKwh, move, values);
            storedKwh = move.AfterKwh;
            left = move.Left;
        }

        Car.WriteShortfall(_first.Model, _first.Costs, storedKwh, values);
        return expectedCost;
    }

    private Move BestMove(int period, double storedKwh, UsageLeft left)
    {
        var best = new Move(BusDirection.None, storedKwh, left, double.PositiveInfinity);
        foreach (var direction in Directions)
        {
            if (_usage.After(period, left, direction) is not { } leftAfter)
                continue;

            foreach (var region in Moves(period, direction).Regions)
            {
                var (afterKwh, cost) = region.BestMove(storedKwh, Pieces(CostFrom(period + 1, leftAfter)));
                var isIdle = direction == BusDirection.None;
                var isRealMove = Math.Abs(afterKwh - storedKwh) > LeastMoveKwh;
                if ((isIdle || isRealMove) && cost < best.Cost - CostPieces.SameCost)
                    best = new Move(direction, isIdle ? storedKwh : afterKwh, leftAfter, cost);
            }
        }

        return best;
    }

    private void Write(int index, double beforeKwh, Move move, double[] values)
    {
        void Set(Var? variable, double value)
        {
            if (variable is { } present)
                values[present.Index] = value;
        }

        var period = Period(index);
        var kw = (move.AfterKwh - beforeKwh) / period.StoredKwhPerKw(move.Direction);
        Set(period.Power(BusDirection.Draw), 0);
        Set(period.Power(BusDirection.Supply), 0);
        Set(period.Power(move.Direction), Math.Min(kw, period.MaxKw(move.Direction)));
        Set(Car.Stored[Math.Min(index, Car.Stored.Length - 1)], move.AfterKwh);
        Set(period.Limits.Lacking, Math.Max(0, Car.Limits.AtRiskKwh - move.AfterKwh));
        Set(period.Limits.Reserve, Moves(index, move.Direction).ReserveKw(beforeKwh, move.AfterKwh));
    }

    /// <summary>The least cost from when a period other than the first begins, or the stay ends.</summary>
    private Range CostFrom(int period, UsageLeft left)
    {
        if (_costsFrom.TryGetValue((period, left), out var known))
            return known;

        var lowest = period == Car.Periods.Length ? CostAtEnd() : LowestOfDirections(period, left);
        var activePeriods = _usage.MostActivePeriods(period, left);
        var reachable = _reachable[period]
            .Within(
                Car.StartKwh - (activePeriods * _largestLossKwh) - CostPieces.WideningKwh,
                Car.StartKwh + (activePeriods * _largestGainKwh) + CostPieces.WideningKwh
            );
        SetResult(lowest, reachable, Period(period - 1));
        return _costsFrom[(period, left)] = Store(_result.All);
    }

    /// <summary>Cuts a cost to the energies that matter, and adds the risk of leaving in the last period.</summary>
    private void SetResult(ReadOnlySpan<CostPiece> cost, KwhRange reachable, CarPeriodView ending)
    {
        var riskPerKwh = ending.CostOf(ending.Limits.Lacking);
        var safeFromKwh = riskPerKwh > 0 ? Car.Limits.AtRiskKwh : double.NegativeInfinity;
        _result.Clear();
        foreach (ref readonly var piece in cost)
        {
            var (fromKwh, toKwh) = reachable.Within(piece.FromKwh, piece.ToKwh);
            if (fromKwh < safeFromKwh)
            {
                var intercept = piece.Intercept + (riskPerKwh * safeFromKwh);
                _result.Append(
                    new CostPiece(fromKwh, Math.Min(toKwh, safeFromKwh), intercept, piece.PerKwh - riskPerKwh)
                );
            }

            _result.Append(piece, double.MaxNative(fromKwh, safeFromKwh), toKwh);
        }
    }

    /// <summary>What the car lacks of its target is covered in the cheaper way first, as far as that may go.</summary>
    private ReadOnlySpan<CostPiece> CostAtEnd()
    {
        var (cheaper, dearer) = Car.WaysToLack(_first.Model, _first.Costs);
        var bendKwh = Car.TargetKwh - Math.Min(cheaper.MaxKwh, Car.TargetKwh);
        var lowestKwh = bendKwh - Math.Min(dearer.MaxKwh, bendKwh) - CostPieces.WideningKwh;
        var dearerIntercept = (cheaper.CostPerKwh * (Car.TargetKwh - bendKwh)) + (dearer.CostPerKwh * bendKwh);
        _envelope.Clear();
        _envelope.Add(new CostPiece(lowestKwh, bendKwh, dearerIntercept, -dearer.CostPerKwh));
        _envelope.Add(new CostPiece(bendKwh, Car.TargetKwh, cheaper.CostPerKwh * Car.TargetKwh, -cheaper.CostPerKwh));
        _envelope.Add(new CostPiece(Car.TargetKwh, _reachable[^1].ToKwh, Intercept: 0, PerKwh: 0));
        return _envelope.Lowest();
    }

    private ReadOnlySpan<CostPiece> LowestOfDirections(int period, UsageLeft left)
    {
        var afterIdle = _usage.After(period, left, BusDirection.None);
        var afterCharging = _usage.After(period, left, BusDirection.Draw);
        var afterDischarging = _usage.After(period, left, BusDirection.Supply);
        var isIdleIncluded =
            (afterCharging == afterIdle && Moves(period, BusDirection.Draw).IncludesIdle)
            || (afterDischarging == afterIdle && Moves(period, BusDirection.Supply).IncludesIdle);

        var idle = CostThrough(period, BusDirection.None, isIdleIncluded ? null : afterIdle);
        var charging = CostThrough(period, BusDirection.Draw, afterCharging);
        var discharging = CostThrough(period, BusDirection.Supply, afterDischarging);
        _envelope.Clear();
        _envelope.Add(Pieces(idle));
        _envelope.Add(Pieces(charging));
        _envelope.Add(Pieces(discharging));
        return _envelope.Lowest();
    }

    /// <summary>The least cost from when a period begins, if the car runs in this direction in it.</summary>
    private Range CostThrough(int period, BusDirection direction, UsageLeft? leftAfter)
    {
        var moves = Moves(period, direction);
        if (leftAfter is not { } left || moves.Regions.IsEmpty)
            return 0..0;
        if (moves.ChangesNothing)
            return CostFrom(period + 1, left);

        var key = (PositionOf(period, direction), left);
        if (_costsThrough.TryGetValue(key, out var known))
            return known;

        var costAfter = Pieces(CostFrom(period + 1, left));
        _envelope.Clear();
        foreach (var region in moves.Regions)
            region.AddBestMoves(costAfter, _envelope);
        return _costsThrough[key] = Store(_envelope.Lowest());
    }

    private readonly record struct Move(BusDirection Direction, double AfterKwh, UsageLeft Left, double Cost);
}
