namespace GridTwin.Planning;

/// <summary>
/// Raises a relaxation's bound a little, at far less cost than starting branch and bound. A binary is either 0 or 1, so
/// the lower of the relaxation's optima at those two values is a bound too.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="lp">Its relaxation, which has been solved. Whatever is fixed in it is freed.</param>
internal sealed class StrongBranching(LinearModel model, Relaxation lp)
{
    private const int MaxTrials = 2;
    private const double LeastFraction = 0.01;

    /// <summary>Tries binaries until the bound is as high as wanted. Returns the highest bound.</summary>
    public double Raise(Solution relaxed, double wantedBound, Func<TimeSpan> timeLeft)
    {
        var bound = relaxed.Bound;
        foreach (var binary in Candidates(relaxed.Values).Take(MaxTrials))
        {
            double BoundAt(bool isOn)
            {
                lp.FreeAll();
                lp.Fix([FixedValue.Binary(binary, isOn)]);
                return lp.Solve(timeLeft())?.Bound ?? relaxed.Bound;
            }

            bound = Math.Max(bound, Math.Min(BoundAt(isOn: true), BoundAt(isOn: false)));
            if (bound >= wantedBound)
                break;
        }

        return bound;
    }

    /// <summary>The middle of each asset's runs of fractional binaries, the most undecided run first.</summary>
    private IEnumerable<Var> Candidates(VariableValues values)
    {
        double Fraction(Var binary) => Math.Min(values[binary], 1 - values[binary]);

        List<List<Var>> runs = [];
        foreach (var alike in model.Integers().GroupBy(binary => model[binary].Label with { Period = null }))
        {
            runs.Add([]);
            foreach (var binary in alike)
            {
                if (Fraction(binary) > LeastFraction)
                    runs[^1].Add(binary);
                else
                    runs.Add([]);
            }
        }

        return runs.Where(run => run.Count > 0)
            .OrderByDescending(run => run.Sum(Fraction))
            .Select(run => run[run.Count / 2]);
    }
}
