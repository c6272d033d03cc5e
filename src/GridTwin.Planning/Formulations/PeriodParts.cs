namespace GridTwin.Planning;

/// <summary>A power that is drawn for only a part of its period, as by a car that comes or goes within it.</summary>
/// <param name="Power">The power while it flows.</param>
/// <param name="Factor">The kW drawn from the bus for each of its kW. It is negative for a supply.</param>
/// <param name="From">When it starts to flow.</param>
/// <param name="To">When it stops.</param>
/// <param name="Share">That time as a share of the period.</param>
internal sealed record PartialDraw(Var Power, double Factor, Instant From, Instant To, double Share);

/// <summary>A part of a period in which the draw from a bus is constant.</summary>
/// <param name="From">When it starts.</param>
/// <param name="To">When it ends.</param>
/// <param name="Change">Its draw, less that of the part before it. For the first part, less the period's mean.</param>
internal readonly record struct PeriodPart(Instant From, Instant To, IEnumerable<LinearTerm> Change);

/// <summary>
/// A period, cut wherever a car comes or goes. The power balance holds for the period's mean, but the limits of the
/// grid and the feeders hold at every instant, so they are kept part by part.
/// </summary>
internal sealed class PeriodParts(IReadOnlyList<PartialDraw> draws, Instant start, Instant end)
{
    private int? _count;

    public int Count => _count ??= Each().Count();

    /// <summary>The parts in order of time.</summary>
    public IEnumerable<PeriodPart> Each() => draws.Count == 0 ? [new PeriodPart(start, end, Change: [])] : Cut();

    /// <summary>How far above or below its mean the draw can be within the period.</summary>
    public double MaxSwingKw(LinearModel model) => draws.Sum(draw => Math.Abs(draw.Factor) * model[draw.Power].Upper);

    /// <summary>No part's flow in a direction exceeds the period's mean by more than these terms.</summary>
    public IEnumerable<LinearTerm> MostBeyondMean(BusDirection direction)
    {
        LinearTerm BeyondMean(PartialDraw draw)
        {
            var factor = draw.Factor * direction.Sign();
            return new LinearTerm(draw.Power, Math.Max(0, factor) - (factor * draw.Share));
        }

        return MergeByVariable(draws.Select(BeyondMean));
    }

    private static (Instant At, LinearTerm Change)[] StartAndStop(PartialDraw draw)
    {
        var term = new LinearTerm(draw.Power, draw.Factor);
        return [(draw.From, term), (draw.To, term.Negated())];
    }

    // A vehicle may be plugged in for two parts of one period, but a variable may appear only once in a row.
    private static IEnumerable<LinearTerm> MergeByVariable(IEnumerable<LinearTerm> terms) =>
        terms
            .AggregateBy(term => term.Variable, seed: 0.0, (sum, term) => sum + term.Factor)
            .Select(merged => new LinearTerm(merged.Key, merged.Value));

    private IEnumerable<PeriodPart> Cut()
    {
        var changesAt = draws.SelectMany(StartAndStop).ToLookup(edge => edge.At, edge => edge.Change);
        Instant[] cuts = [.. changesAt.Select(changes => changes.Key).Append(start).Append(end).Distinct().Order()];
        foreach (var (from, to) in cuts.Zip(cuts.Skip(1)))
        {
            var change = from == start ? draws.Select(ChangeFromMeanAtStart) : changesAt[from];
            yield return new PeriodPart(from, to, MergeByVariable(change));
        }
    }

    private LinearTerm ChangeFromMeanAtStart(PartialDraw draw)
    {
        var shareAtStart = draw.From == start ? 1 : 0;
        return new LinearTerm(draw.Power, draw.Factor * (shareAtStart - draw.Share));
    }
}
