namespace GridTwin.Planning;

/// <summary>How column generation ended.</summary>
/// <param name="Values">The master problem's last solution, or null if there was none in time.</param>
/// <param name="Bound">The highest Lagrangian bound.</param>
/// <param name="AtBound">The solution whose prices gave that bound.</param>
internal sealed record GeneratedColumns(VariableValues? Values, double Bound, MasterSolution? AtBound);

/// <summary>Adds proposals to a master problem until further ones could save next to nothing.</summary>
internal sealed class ColumnGeneration(FleetDecomposition fleet, MasterProblem master)
{
    // Dual smoothing: prices swing from round to round, and proposals at prices that follow them slowly are of more
    // use. This is the weight of the earlier prices, or of the best ones once those are near the optimum.
    private const double PriceSmoothing = 0.6;
    private const double SmoothingNearOptimum = 0.9;

    // Most plain fleets are within this gap by then, and are spared the relaxation of a sample.
    private const int RoundsBeforeSample = 12;
    private const double GapWorthSample = 1e-3;

    // At the optimal prices, many plans of a car are equally good. Prices that are off by up to these shares bring out
    // different ones, which the master problem can mix.
    private static readonly double[] Scatters = [0.002, 0.002, 0.01, 0.01, 0.05];

    private readonly Random _random = new(Seed: 1);
    private double[]? _smoothedPrices;
    private bool _isNearOptimum;
    private double _bound;
    private MasterSolution? _atBound;
    private (double Bound, MasterSolution? AtBound) _relaxed;

    /// <summary>Solves the master problem with whichever integers are fixed in it.</summary>
    /// <param name="gap">How near to its bound that must come.</param>
    /// <param name="cutoff">Stops early once the bound shows that no solution costs less than this.</param>
    /// <param name="timeLimit">The time for the next solve, given the gap so far. That is null at first.</param>
    public GeneratedColumns Run(double gap, double? cutoff, Func<double?, Duration> timeLimit)
    {
        var isFirstRun = _relaxed.AtBound is null;
        var roundOfSample = fleet.Kind == FleetKind.Limited ? 0 : RoundsBeforeSample;
        double? gapLeft = null;
        VariableValues? values = null;
        _smoothedPrices = null;

        // Fixing integers only raises the cost, so the relaxation's bound still holds.
        (_bound, _atBound) = _isNearOptimum ? _relaxed : (double.NegativeInfinity, null);

        for (var round = 0; ; round++)
        {
            var isFarOff = gapLeft is not <= GapWorthSample;
            if (isFirstRun && round == roundOfSample && isFarOff && fleet.Kind != FleetKind.Switching)
                ProposeNearOptimum(timeLimit(gapLeft));
            if (master.SolveRelaxed(timeLimit(gapLeft)) is not { } solution)
                break;

            values = solution.Values;
            if (_isNearOptimum && SolverOptions.GapBetween(solution.Objective, _bound) <= gap)
                break;

            ProposeAt(solution);
            ProposeAtSmoothed(solution.LinkPrices);
            gapLeft = SolverOptions.GapBetween(solution.Objective, _bound);
            if (gapLeft <= gap || _bound >= cutoff)
                break;
        }

        if (isFirstRun)
            _relaxed = (_bound, _atBound);
        return new GeneratedColumns(values, _bound, _atBound);
    }

    private void ProposeAt(MasterSolution solution)
    {
        var proposals = fleet.SolvePricingProblems(solution.LinkPrices);
        master.AddRound(proposals);
        var bound = solution.LagrangianBound(proposals);
        if (bound > _bound)
            (_bound, _atBound) = (bound, solution);
    }

    private void ProposeAtSmoothed(double[] prices)
    {
        var earlierPrices = _isNearOptimum ? _atBound?.LinkPrices : _smoothedPrices;
        var smoothing = _isNearOptimum ? SmoothingNearOptimum : PriceSmoothing;
        _smoothedPrices = earlierPrices is null
            ? prices
            : [.. earlierPrices.Zip(prices, (earlier, price) => double.Lerp(price, earlier, smoothing))];
        if (_isNearOptimum)
            ProposeAround(_smoothedPrices, Scatters[0]);
        else
            master.AddRound(fleet.SolvePricingProblems(_smoothedPrices));
    }

    private void ProposeNearOptimum(Duration timeLimit)
    {
        if (SampleRelaxation.Solve(fleet, timeLimit) is not { } sample)
            return;

        _isNearOptimum = true;
        ProposeAt(sample);
        foreach (var scatter in Scatters)
            ProposeAround(sample.LinkPrices, scatter);
    }

    /// <summary>Each group gets prices of its own.</summary>
    private void ProposeAround(double[] prices, double scatter)
    {
        double Scattered(double price) => price * double.Lerp(1 - scatter, 1 + scatter, _random.NextDouble());

        var pricesByGroup = Array.ConvertAll(fleet.Groups, _ => Array.ConvertAll(prices, Scattered));
        master.AddRound(fleet.SolvePricingProblems(group => pricesByGroup[group]));
    }
}
