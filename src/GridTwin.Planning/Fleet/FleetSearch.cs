using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Solves a decomposed model. Cars with limits take too long to solve them all in each round, so the prices are found
/// with a sample of them. While the gap is open, that is repeated with a larger sample and finer costs.
/// </summary>
internal static class FleetSearch
{
    private const int FirstCarsPerGroup = 32;
    private const int Growth = 4;

    // An attempt is begun only if there is this multiple of the time that the last one took.
    private const double TimeForNextAttempt = 1.5;

    public static SearchResult Run(FleetDecomposition fleet, SolverOptions options, RoundingHeuristic round)
    {
        if (fleet.Kind != FleetKind.Limited)
            return new DantzigWolfeSolver(fleet, options, round).Run();

        var clock = Stopwatch.StartNew();
        Solution? best = null;
        var bound = double.NegativeInfinity;
        for (var scale = 1; ; scale *= Growth)
        {
            var started = clock.Elapsed;
            fleet.Sample(FirstCarsPerGroup * scale, new PricingEffort(Coarseness: 1.0 / scale));
            var result = new DantzigWolfeSolver(fleet, options.After(started), round).Run();
            bound = Math.Max(bound, result.Bound);
            if (result.Best is { } found && (best is null || found.Objective < best.Objective))
                best = found;

            var isWithinGap = best is not null && SolverOptions.GapBetween(best.Objective, bound) <= options.Gap;
            var timeLeft = options.After(clock.Elapsed).TimeLimit.ToTimeSpan();
            var isOutOfTime = fleet.IsSampled
                ? timeLeft < (clock.Elapsed - started) * TimeForNextAttempt
                : result.IsOutOfTime;
            if (isWithinGap || isOutOfTime || !fleet.IsSampled)
                return new SearchResult(best, bound, isWithinGap, isOutOfTime);
        }
    }
}
