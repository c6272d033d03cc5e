namespace GridTwin.Planning;

/// <summary>A power that is drawn for only a share of its step, as by a car that comes or goes within it.</summary>
internal sealed record PartDraw(Var Power, double Factor, Instant From, Instant To, double Share);

/// <summary>
/// A step cut wherever a car comes or goes. The balance holds for step means, but the grid's limits hold at every
/// instant, so they are kept part by part.
/// </summary>
internal sealed class StepParts(IReadOnlyList<PartDraw> draws, Instant start, Instant end)
{
    private readonly Instant[] _cuts =
    [
        .. draws.SelectMany(draw => new[] { draw.From, draw.To }).Append(start).Append(end).Distinct().Order(),
    ];
    private readonly ILookup<Instant, (PartDraw Draw, int Change)> _changes = draws
        .SelectMany(draw => new[] { (At: draw.From, draw, Change: 1), (At: draw.To, draw, Change: -1) })
        .ToLookup(edge => edge.At, edge => (edge.draw, edge.Change));

    /// <summary>In order of time. A part's draw is the one before it, or for the first the step's mean, plus its terms.</summary>
    public IEnumerable<(Instant From, Instant To, IEnumerable<(Var Power, double Factor)> Terms)> Each() =>
        _cuts.Zip(_cuts.Skip(1), (from, to) =>
            (
                from,
                to,
                Merged(
                    from == start
                        ? draws.Select(draw => (draw.Power, draw.Factor * ((draw.From == start ? 1 : 0) - draw.Share)))
                        : _changes[from].Select(edge => (edge.Draw.Power, edge.Draw.Factor * edge.Change))
                )
            )
        );

    /// <summary>How far above or below its mean the draw can be within the step.</summary>
    public double MostSwingKw(LinearModel model) => draws.Sum(draw => Math.Abs(draw.Factor) * model[draw.Power].Upper);

    // A vehicle may be plugged in for two parts of one step.
    private static IEnumerable<(Var Power, double Factor)> Merged(IEnumerable<(Var Power, double Factor)> terms) =>
        terms
            .AggregateBy(term => term.Power, 0.0, (sum, term) => sum + term.Factor)
            .Select(term => (term.Key, term.Value));
}
