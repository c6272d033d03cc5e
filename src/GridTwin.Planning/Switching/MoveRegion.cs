using System.Runtime.InteropServices;

namespace GridTwin.Planning;

/// <summary>
/// Moves that a car can make in one period: a convex region in the plane of its energies before and after, on which the
/// period's cost is linear.
/// </summary>
internal sealed class MoveRegion
{
    private const double ParallelSlope = 1e-12;

    // Each side is sorted in the order in which its edges bound the region, as the energy before rises.
    private readonly List<Edge> _upperEdges = [];
    private readonly List<Edge> _lowerEdges = [];

    private KwhRange _before;
    private KwhRange _after;
    private EnergyForm _cost;

    public bool IsEmpty => _before.IsEmpty || _after.IsEmpty;

    /// <summary>Starts again. Regions are reused, since a large fleet needs millions of them.</summary>
    public void Reset(EnergyForm cost, KwhRange before, KwhRange after)
    {
        _cost = cost;
        _before = before;
        _after = after;
        _upperEdges.Clear();
        _lowerEdges.Clear();
    }

    /// <summary>Keeps only the moves at which this form is not negative.</summary>
    public void Require(EnergyForm form)
    {
        if (!form.DependsOnAfter)
            _before = Widened(_before, form.PerKwhBefore, form.Constant);
        else if (!form.DependsOnBefore)
            _after = Widened(_after, form.PerKwhAfter, form.Constant);
        else
            AddEdge(new Edge(-form.PerKwhBefore / form.PerKwhAfter, -form.Constant / form.PerKwhAfter), form);
    }

    /// <summary>Call it after the last <see cref="Require"/>. It cuts each edge to where it is on the border.</summary>
    public void Close()
    {
        foreach (ref readonly var upper in CollectionsMarshal.AsSpan(_upperEdges))
        {
            foreach (ref readonly var lower in CollectionsMarshal.AsSpan(_lowerEdges))
                _before = WhereAbove(_before, upper, lower);
        }

        foreach (ref var edge in CollectionsMarshal.AsSpan(_upperEdges))
        {
            edge.Before = _before;
            foreach (ref readonly var other in CollectionsMarshal.AsSpan(_upperEdges))
                edge.Before = WhereAbove(edge.Before, other, edge);
        }

        foreach (ref var edge in CollectionsMarshal.AsSpan(_lowerEdges))
        {
            edge.Before = _before;
            foreach (ref readonly var other in CollectionsMarshal.AsSpan(_lowerEdges))
                edge.Before = WhereAbove(edge.Before, edge, other);
        }
    }

    /// <summary>
    /// Adds the cost of the best move from each energy, together with the cost that follows it. Where their sum falls
    /// with the energy after, that move is on an upper edge, and where it rises on a lower edge. Any other best move
    /// ends at a local minimum of the sum.
    /// </summary>
    public void AddBestMoves(ReadOnlySpan<CostPiece> costAfter, LowerEnvelope costBefore)
    {
        costAfter = Within(costAfter, _after);
        for (var index = 0; index < costAfter.Length; index++)
        {
            ref readonly var piece = ref costAfter[index];
            var after = _after.Within(piece.FromKwh, piece.ToKwh);
            if (Falls(piece))
            {
                AddAlong(_upperEdges, piece, after, costBefore);
                if (index + 1 == costAfter.Length || !LeadsDownTo(piece, costAfter[index + 1]))
                    AddEndingAt(after.ToKwh, piece, costBefore);
            }
            else
            {
                if (index == 0 || !LeadsUpTo(costAfter[index - 1], piece))
                    AddEndingAt(after.FromKwh, piece, costBefore);
                AddAlong(_lowerEdges, piece, after, costBefore);
            }
        }
    }

    /// <summary>The best move from one energy, with the cost that follows it. That is infinite without one.</summary>
    public (double AfterKwh, double Cost) BestMove(double beforeKwh, ReadOnlySpan<CostPiece> costAfter)
    {
        const double Margin = 2 * CostPieces.SameKwh;
        var best = (AfterKwh: beforeKwh, Cost: double.PositiveInfinity);
        if (beforeKwh < _before.FromKwh - Margin || beforeKwh > _before.ToKwh + Margin)
            return best;

        var reach = _after;
        foreach (var edge in _upperEdges)
            reach = reach.Within(double.NegativeInfinity, edge.AfterKwh(beforeKwh));
        foreach (var edge in _lowerEdges)
            reach = reach.Within(edge.AfterKwh(beforeKwh), double.PositiveInfinity);
        if (reach.FromKwh > reach.ToKwh + Margin)
            return best;

        foreach (var piece in Within(costAfter, new KwhRange(reach.FromKwh - Margin, reach.ToKwh + Margin)))
        {
            var bestEndKwh = Falls(piece) ? piece.ToKwh : piece.FromKwh;
            var afterKwh = Math.Min(Math.Max(bestEndKwh, reach.FromKwh), reach.ToKwh);
            var cost = _cost.At(beforeKwh, afterKwh) + piece.At(afterKwh);
            if (cost < best.Cost)
                best = (afterKwh, cost);
        }

        return best;
    }

    private static ReadOnlySpan<CostPiece> Within(ReadOnlySpan<CostPiece> cost, KwhRange range)
    {
        while (!cost.IsEmpty && cost[0].ToKwh < range.FromKwh)
            cost = cost[1..];
        while (!cost.IsEmpty && cost[^1].FromKwh > range.ToKwh)
            cost = cost[..^1];
        return cost;
    }

    private static KwhRange Widened(KwhRange range, double perKwh, double constant) =>
        range.WhereNotNegative(perKwh, constant + (Math.Abs(perKwh) * CostPieces.WideningKwh));

    private static KwhRange WhereAbove(KwhRange range, in Edge higher, in Edge lower)
    {
        var slope = higher.Slope - lower.Slope;
        var heightKwh = higher.OffsetKwh - lower.OffsetKwh;
        return Math.Abs(slope) < ParallelSlope
            ? range.WhereNotNegative(perKwh: 0, heightKwh + Tolerance.StoredKwh)
            : range.WhereNotNegative(slope, heightKwh);
    }

    private static bool Touch(in CostPiece left, in CostPiece right) => right.FromKwh == left.ToKwh;

    private static double Jump(in CostPiece left, in CostPiece right) => right.At(left.ToKwh) - left.At(left.ToKwh);

    private static bool LeadsDownTo(in CostPiece falling, in CostPiece next) =>
        Touch(falling, next) && Jump(falling, next) <= CostPieces.SameCost;

    private bool LeadsUpTo(in CostPiece previous, in CostPiece rising) =>
        Touch(previous, rising) && Jump(previous, rising) > (Falls(previous) ? 1 : -1) * CostPieces.SameCost;

    private bool Falls(in CostPiece piece) => piece.PerKwh + _cost.PerKwhAfter < 0;

    private void AddEdge(Edge edge, EnergyForm form)
    {
        var isUpper = form.PerKwhAfter < 0;
        var edges = isUpper ? _upperEdges : _lowerEdges;
        var position = edges.Count;
        while (position > 0 && (edges[position - 1].Slope < edge.Slope) == isUpper)
            position--;
        edges.Insert(position, edge);
    }

    private void AddAlong(List<Edge> edges, in CostPiece piece, KwhRange after, LowerEnvelope costBefore)
    {
        var perKwhAfter = piece.PerKwh + _cost.PerKwhAfter;
        foreach (ref readonly var edge in CollectionsMarshal.AsSpan(edges))
        {
            var oneEndKwh = edge.BeforeKwh(after.FromKwh);
            var otherEndKwh = edge.BeforeKwh(after.ToKwh);
            var (fromKwh, toKwh) = edge.Before.Within(
                double.MinNative(oneEndKwh, otherEndKwh),
                double.MaxNative(oneEndKwh, otherEndKwh)
            );
            var intercept = piece.Intercept + _cost.Constant + (perKwhAfter * edge.OffsetKwh);
            costBefore.Add(new CostPiece(fromKwh, toKwh, intercept, _cost.PerKwhBefore + (perKwhAfter * edge.Slope)));
        }
    }

    private void AddEndingAt(double afterKwh, in CostPiece piece, LowerEnvelope costBefore)
    {
        var before = _before;
        foreach (ref readonly var edge in CollectionsMarshal.AsSpan(_upperEdges))
            before = before.WhereNotNegative(edge.Slope, edge.OffsetKwh - afterKwh);
        foreach (ref readonly var edge in CollectionsMarshal.AsSpan(_lowerEdges))
            before = before.WhereNotNegative(-edge.Slope, afterKwh - edge.OffsetKwh);

        var intercept = piece.At(afterKwh) + _cost.At(beforeKwh: 0, afterKwh);
        costBefore.Add(new CostPiece(before.FromKwh, before.ToKwh, intercept, _cost.PerKwhBefore));
    }

    /// <summary>A line on which the energy after = offset + slope × the energy before.</summary>
    private record struct Edge(double Slope, double OffsetKwh)
    {
        private readonly double _inverseSlope = 1 / Slope;

        /// <summary>Where it is on the region's border.</summary>
        public KwhRange Before { get; set; }

        public readonly double AfterKwh(double beforeKwh) => OffsetKwh + (Slope * beforeKwh);

        public readonly double BeforeKwh(double afterKwh) => (afterKwh - OffsetKwh) * _inverseSlope;
    }
}
