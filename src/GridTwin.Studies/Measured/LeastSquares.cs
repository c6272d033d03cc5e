using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace GridTwin.Studies;

/// <summary>
/// Simulated beside measured values, given a value for each parameter. The number and lengths of the blocks must not
/// depend on those values.
/// </summary>
internal delegate List<TelemetryBlock> TelemetryModel(double[] values);

/// <summary>
/// Nonlinear least squares by Levenberg–Marquardt, with backward elimination. It fits the first three quarters of the
/// blocks, and holds out the rest as a test. A parameter that the data does not determine is fixed at its stated value,
/// and the others are fitted again. The solver works on offsets from the stated values, each scaled by its parameter's
/// <see cref="FitParameter.MaxHalfWidth"/>.
/// </summary>
/// <param name="parameters">The least important come last: of two that cannot be told apart, the last is fixed.</param>
/// <param name="model">What is fitted.</param>
internal sealed class LeastSquares(IReadOnlyList<FitParameter> parameters, TelemetryModel model)
{
    private const int MinBlocks = 4;
    private const double DifferenceStep = 1e-4;

    // No meter is more precise than this share of its reading. Without it, exact data would seem to determine anything.
    private const double MeterResolution = 1e-3;

    // These keep the information matrix invertible and the variance above zero.
    private const double RelativeRidge = 1e-12;
    private const double MinRidge = 1e-30;
    private const double MinVariance = 1e-12;

    public (List<ParameterEstimate> Estimates, double? RmsBefore, double? RmsAfter) Fit()
    {
        var statedBlocks = model([.. parameters.Select(parameter => parameter.Stated)]);
        if (statedBlocks.Count < MinBlocks)
            return (AllAsStated(), null, null);

        var trainingCount = statedBlocks.Count * 3 / 4;
        var estimates = Estimate(statedBlocks[..trainingCount]);
        var fittedBlocks = model([.. estimates.Select(estimate => estimate.Value)]);
        return (estimates, RmsError(statedBlocks[trainingCount..]), RmsError(fittedBlocks[trainingCount..]));
    }

    private static double RmsError(List<TelemetryBlock> blocks) =>
        Math.Sqrt(blocks.SelectMany(block => block.Errors).Average(error => error * error));

    private List<ParameterEstimate> AllAsStated() => [.. parameters.Select(ParameterEstimate.Undetermined)];

    private List<ParameterEstimate> Estimate(List<TelemetryBlock> training)
    {
        // The indices of the parameters that are still being fitted.
        List<int> free = [.. Enumerable.Range(0, parameters.Count)];
        while (free.Count > 0)
        {
            var (offsets, halfWidths) = Solve(free, training);
            if (SlotToFix(free, offsets, halfWidths) is not { } slot)
                return EstimatesAt(free, offsets, halfWidths);
            free.RemoveAt(slot);
        }

        return AllAsStated();
    }

    /// <summary>The last parameter whose interval is too wide, or else the last insignificant extra.</summary>
    private int? SlotToFix(List<int> free, Vector<double> offsets, double[] halfWidths)
    {
        for (var slot = free.Count - 1; slot >= 0; slot--)
        {
            if (halfWidths[slot] is > 1 or double.NaN)
                return slot;
        }

        for (var slot = free.Count - 1; slot >= 0; slot--)
        {
            if (parameters[free[slot]].IsExtra && offsets[slot] <= halfWidths[slot])
                return slot;
        }

        return null;
    }

    private List<ParameterEstimate> EstimatesAt(List<int> free, Vector<double> offsets, double[] halfWidths)
    {
        var values = ValuesAt(free, offsets);
        var estimates = AllAsStated();
        foreach (var (slot, index) in free.Index())
        {
            var parameter = parameters[index];
            estimates[index] = new ParameterEstimate(
                parameter,
                values[index],
                halfWidths[slot] * parameter.MaxHalfWidth
            );
        }

        return estimates;
    }

    private double[] ValuesAt(List<int> free, Vector<double> offsets)
    {
        var values = parameters.Select(parameter => parameter.Stated).ToArray();
        foreach (var (slot, index) in free.Index())
            values[index] += offsets[slot] * parameters[index].MaxHalfWidth;
        return values;
    }

    /// <summary>The best offsets of the free parameters, and the half-widths of their 95% intervals.</summary>
    private (Vector<double> Offsets, double[] HalfWidths) Solve(List<int> free, List<TelemetryBlock> blocks)
    {
        Vector<double> Residuals(Vector<double> offsets)
        {
            var errors = model(ValuesAt(free, offsets)).Take(blocks.Count).SelectMany(block => block.Errors);
            return Vector<double>.Build.DenseOfEnumerable(errors);
        }

        var zeros = Vector<double>.Build.Dense(blocks.Sum(block => block.Measured.Length));
        var objective = ObjectiveFunction.NonlinearModel(
            (offsets, _) => Residuals(offsets),
            (offsets, _) => Jacobian(Residuals, offsets),
            observedX: zeros,
            observedY: zeros
        );
        var minimizer = new LevenbergMarquardtMinimizer(stepTolerance: 1e-6, maximumIterations: 40);
        var best = minimizer.FindMinimum(objective, Vector<double>.Build.Dense(free.Count)).MinimizingPoint;
        return (best, HalfWidths(Residuals(best), Jacobian(Residuals, best), blocks));
    }

    /// <summary>By central differences.</summary>
    private static Matrix<double> Jacobian(Func<Vector<double>, Vector<double>> residuals, Vector<double> offsets)
    {
        var columns = new Vector<double>[offsets.Count];
        for (var slot = 0; slot < offsets.Count; slot++)
        {
            var step = Vector<double>.Build.Dense(offsets.Count);
            step[slot] = DifferenceStep;
            columns[slot] = (residuals(offsets + step) - residuals(offsets - step)) / (2 * DifferenceStep);
        }

        return Matrix<double>.Build.DenseOfColumnVectors(columns);
    }

    /// <summary>Each comes from the ordinary variance or the cluster-robust one, whichever is larger.</summary>
    private static double[] HalfWidths(Vector<double> residuals, Matrix<double> jacobian, List<TelemetryBlock> blocks)
    {
        var count = jacobian.ColumnCount;
        var information = jacobian.TransposeThisAndMultiply(jacobian);
        var ridge = (RelativeRidge * information.Trace()) + MinRidge;
        var inverse = (information + (Matrix<double>.Build.DenseIdentity(count) * ridge)).Inverse();

        var largestReading = blocks.Max(block => block.Measured.Max(Math.Abs));
        var meterVariance = Math.Pow(MeterResolution * largestReading, 2) + MinVariance;
        var residualVariance = Math.Max(residuals.DotProduct(residuals) / residuals.Count, meterVariance);

        // The sandwich estimator, with each block as a cluster.
        var degreesOfFreedom = blocks.Count - 1;
        var clustered = inverse * ScoreScatter(residuals, jacobian, blocks) * inverse * blocks.Count / degreesOfFreedom;

        var quantile = StudentT.InvCDF(location: 0, scale: 1, degreesOfFreedom, p: 0.975);
        var halfWidths = new double[count];
        for (var slot = 0; slot < count; slot++)
        {
            var variance = Math.Max(clustered[slot, slot], residualVariance * inverse[slot, slot]);
            halfWidths[slot] = quantile * Math.Sqrt(variance);
        }

        return halfWidths;
    }

    /// <summary>The sum over the blocks of each one's score times its transpose.</summary>
    private static Matrix<double> ScoreScatter(
        Vector<double> residuals,
        Matrix<double> jacobian,
        List<TelemetryBlock> blocks
    )
    {
        var count = jacobian.ColumnCount;
        var scatter = Matrix<double>.Build.Dense(count, count);
        var firstRow = 0;
        foreach (var block in blocks)
        {
            var rows = block.Measured.Length;
            var blockJacobian = jacobian.SubMatrix(firstRow, rows, columnIndex: 0, count);
            var score = blockJacobian.TransposeThisAndMultiply(residuals.SubVector(firstRow, rows));
            scatter += score.OuterProduct(score);
            firstRow += rows;
        }

        return scatter;
    }
}
