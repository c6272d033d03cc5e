using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Solves a decomposed model. Cars with limits take too long to solve them all in each round, so the prices are found
/// with a sample of them. While the gap is open, that is repeated with a larger sample.
/// </summary>
internal static class FleetSearch
{
    private const int FirstCarsPerGroup = 32;
    private const int Growth = 4;

    // An attempt is begun only if there is this multiple of the time that the last one took.
    private const double TimeForNextAttempt = 1.5;

    // A single model of this size is still solved in seconds.
    private const int MaxVariablesOfWholeModel = 150_000;

    public static SearchResult Run(FleetDecomposition fleet, SolverOptions options, RoundingHeuristic round)
    {
        if (fleet.Kind != FleetKind.Limited)
            return new DantzigWolfeSolver(fleet, options, round).Run();

        var clock = Stopwatch.StartNew();
        var result = WithGrowingSamples(fleet, options, round);

        // The whole model can close a gap that is left by giving each car one plan, but it has no minimum powers.
        var model = fleet.Terms.Model;
        var isStalled = !result.IsWithinGap && !result.IsOutOfTime;
        if (!isStalled || model.Columns.Count > MaxVariablesOfWholeModel)
            return result;
        return model.CarSubproblems.Exists(car => car.Minimums(model).Any())
            ? result
            : Joined(result, new MilpSearch(model, options.After(clock.Elapsed), round).Run(), options);
    }

    private static SearchResult WithGrowingSamples(
        FleetDecomposition fleet,
        SolverOptions options,
        RoundingHeuristic round
    )
    {
        var clock = Stopwatch.StartNew();
        var result = new SearchResult(Best: null, double.NegativeInfinity, IsWithinGap: false, IsOutOfTime: false);
        for (var carsPerGroup = FirstCarsPerGroup / (HasManyStates(fleet) ? Growth : 1); ; carsPerGroup *= Growth)
        {
            var started = clock.Elapsed;
            fleet.Sample(carsPerGroup);
            result = Joined(result, new DantzigWolfeSolver(fleet, options.After(started), round).Run(), options);
            if (result.IsWithinGap || !fleet.IsSampled)
                return result;

            var timeLeft = options.After(clock.Elapsed).TimeLimit.ToTimeSpan();
            if (timeLeft < (clock.Elapsed - started) * TimeForNextAttempt)
                return result with { IsOutOfTime = true };
        }
    }

    /// <summary>Cars that count their active steps and also hold reserve take many times as long to solve.</summary>
    private static bool HasManyStates(FleetDecomposition fleet) =>
        fleet
            .Groups.SelectMany(cars => cars)
            .Any(car =>
                car.Limits.ActiveSteps is not null && car.Limits.Periods.Any(limits => limits.Reserve is not null)
            );

    /// <summary>The better solution and the higher bound of two searches.</summary>
    private static SearchResult Joined(SearchResult earlier, SearchResult later, SolverOptions options)
    {
        var best = new[] { earlier.Best, later.Best }.MinBy(solution => solution?.Objective);
        var bound = Math.Max(earlier.Bound, later.Bound);
        var isWithinGap = best is not null && SolverOptions.GapBetween(best.Objective, bound) <= options.Gap;
        return new SearchResult(best, bound, later.IsWithinGap || isWithinGap, later.IsOutOfTime)
        {
            WasHurried = earlier.WasHurried || later.WasHurried,
        };
    }
}
