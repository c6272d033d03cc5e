using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace GridTwin.Studies;

/// <summary>A parameter to be fitted.</summary>
/// <param name="Key">Within its asset.</param>
/// <param name="Stated">By the twin.</param>
/// <param name="Widest">A 95% interval that reaches further than this to either side tells nothing.</param>
/// <param name="IsExtra">The twin does not have it, so it is added only where the data shows it.</param>
internal sealed record FitParameter(string Key, double Stated, double Widest, bool IsExtra = false);

/// <summary>A value that the data does not determine stays as stated, and has no interval.</summary>
internal sealed record ParameterEstimate(FitParameter Unknown, double Value, double? HalfWidth);

/// <summary>Fits parameters to the first three quarters of the stretches, by Levenberg–Marquardt, and keeps the rest for a test.</summary>
/// <param name="unknowns">The least important last: where some cannot be told apart, the last is left as stated.</param>
/// <param name="model">The stretches under some values. Their number and lengths do not depend on the values.</param>
internal sealed class LeastSquares(IReadOnlyList<FitParameter> unknowns, Func<double[], List<TelemetryBlock>> model)
{
    private const int LeastStretches = 4;
    private const double Nudge = 1e-4;

    // No meter is better than this share of what it reads. It keeps exact data from seeming to settle what it cannot.
    private const double Resolution = 1e-3;

    public (List<ParameterEstimate> Estimates, double? RmsBefore, double? RmsAfter) Fit()
    {
        var stated = model(ValuesAt([], Vector<double>.Build.Dense(1)));
        var fitted = stated.Count * 3 / 4;
        List<int> free = stated.Count < LeastStretches ? [] : [.. Enumerable.Range(0, unknowns.Count)];
        var (values, halfWidths) = (unknowns.Select(unknown => unknown.Stated).ToArray(), Array.Empty<double>());
        while (free.Count > 0)
        {
            var (moves, widths) = Solve(free, stated[..fitted]);
            var drop = Array.FindLastIndex(widths, width => !(width <= 1));
            if (drop < 0)
            {
                drop = Enumerable
                    .Range(0, free.Count)
                    .LastOrDefault(index => unknowns[free[index]].IsExtra && moves[index] <= widths[index], -1);
            }

            if (drop >= 0)
            {
                free.RemoveAt(drop);
                continue;
            }

            (values, halfWidths) = (ValuesAt(free, moves), widths);
            break;
        }

        double? Rms(List<TelemetryBlock> all) =>
            all.Count < LeastStretches
                ? null
                : Math.Sqrt(all[fitted..].SelectMany(stretch => stretch.Errors).Average(error => error * error));
        return (
            [
                .. unknowns.Select(
                    (unknown, index) =>
                        new ParameterEstimate(
                            unknown,
                            values[index],
                            free.Contains(index) ? halfWidths[free.IndexOf(index)] * unknown.Widest : null
                        )
                ),
            ],
            Rms(stated),
            Rms(model(values))
        );
    }

    private double[] ValuesAt(List<int> free, Vector<double> moves) =>
        [
            .. unknowns.Select(
                (unknown, index) =>
                    unknown.Stated + (free.IndexOf(index) is >= 0 and var place ? moves[place] * unknown.Widest : 0)
            ),
        ];

    /// <summary>Moves and the half-widths of their intervals, each as a multiple of its widest.</summary>
    private (Vector<double> Moves, double[] HalfWidths) Solve(List<int> free, List<TelemetryBlock> stretches)
    {
        Vector<double> Errors(Vector<double> moves) =>
            Vector<double>.Build.DenseOfEnumerable(
                model(ValuesAt(free, moves)).Take(stretches.Count).SelectMany(stretch => stretch.Errors)
            );
        Matrix<double> Slopes(Vector<double> moves) =>
            Matrix<double>.Build.DenseOfColumnVectors(
                free.Select((_, index) => Vector<double>.Build.Dense(free.Count, other => other == index ? Nudge : 0))
                    .Select(nudge => (Errors(moves + nudge) - Errors(moves - nudge)) / (2 * Nudge))
            );

        var zeros = Vector<double>.Build.Dense(stretches.Sum(stretch => stretch.Measured.Length));
        var objective = ObjectiveFunction.NonlinearModel(
            (moves, _) => Errors(moves),
            (moves, _) => Slopes(moves),
            zeros,
            zeros
        );
        var best = new LevenbergMarquardtMinimizer(stepTolerance: 1e-6, maximumIterations: 40)
            .FindMinimum(objective, Vector<double>.Build.Dense(free.Count))
            .MinimizingPoint;

        var (errors, slopes) = (Errors(best), Slopes(best));
        var information = slopes.TransposeThisAndMultiply(slopes);
        var inverse = (
            information + (Matrix<double>.Build.DenseIdentity(free.Count) * ((1e-12 * information.Trace()) + 1e-30))
        ).Inverse();
        var variance = Math.Max(
            errors.DotProduct(errors) / errors.Count,
            Math.Pow(Resolution * stretches.Max(stretch => stretch.Measured.Max(Math.Abs)), 2) + 1e-12
        );

        // The sandwich estimator, with each stretch as a cluster.
        var (scatter, first) = (Matrix<double>.Build.Dense(free.Count, free.Count), 0);
        foreach (var length in stretches.Select(stretch => stretch.Measured.Length))
        {
            var score = slopes
                .SubMatrix(first, length, 0, free.Count)
                .TransposeThisAndMultiply(errors.SubVector(first, length));
            (scatter, first) = (scatter + score.OuterProduct(score), first + length);
        }

        var clustered = inverse * scatter * inverse * stretches.Count / (stretches.Count - 1);
        var quantile = StudentT.InvCDF(0, 1, stretches.Count - 1, 0.975);
        return (
            best,
            [
                .. free.Select(
                    (_, index) =>
                        quantile * Math.Sqrt(Math.Max(clustered[index, index], variance * inverse[index, index]))
                ),
            ]
        );
    }
}
