namespace GridTwin.Studies;

/// <summary>
/// Change-point detection by a generalised likelihood ratio. Measured values are regressed on simulated ones through
/// the origin, so a sound model has a slope of 1. Each block is tried as the start of a drift, and the start is chosen
/// from which a fitted slope removes the most squared error. It is a drift if that slope differs from 1 by more than
/// both the tolerance and the noise.
/// </summary>
internal static class DriftDetector
{
    // Every start is tried, so chance alone will give some of them two or three standard errors.
    private const double MinStandardErrors = 4;
    private const int MinBlocks = 2;
    private const int RecentBlocks = 8;

    // A block says nothing if its sum of squares is tiny, or less than this share of the largest block's.
    private const double MinShareOfLargest = 0.01;
    private const double MinSumOfSquares = 1e-6;

    public static Drift Judge(
        Asset asset,
        string signal,
        List<TelemetryBlock> blocks,
        double tolerance,
        Func<double, string> explainRatio
    )
    {
        var sums = InformativeSums(blocks);
        if (sums.Count < MinBlocks)
            return Drift.NotJudged(asset, signal, "The asset was too rarely active for drift to be judged.");

        // A change a little too small to flag may be followed by a larger one, so the recent blocks are tried as well.
        var likeliestStart = LikeliestStart(sums);
        var recentStart = Math.Max(likeliestStart, sums.Count - RecentBlocks);
        int[] starts = [likeliestStart, recentStart];
        foreach (var start in starts)
        {
            var (ratio, standardError) = Regress(sums[start..]);
            if (Math.Abs(ratio - 1) > Math.Max(tolerance, MinStandardErrors * standardError))
                return new Drift(asset.Id, signal, ratio, standardError, sums[start].Start, explainRatio(ratio));
        }

        var overall = Regress(sums);
        return new Drift(asset.Id, signal, overall.Slope, overall.StandardError, Since: null, Remark: "");
    }

    private static List<BlockSums> InformativeSums(List<TelemetryBlock> blocks)
    {
        var sums = blocks.ConvertAll(BlockSums.Of);
        var largest = sums.Select(block => block.Xx).DefaultIfEmpty().Max();
        var threshold = Math.Max(MinSumOfSquares, MinShareOfLargest * largest);
        sums.RemoveAll(block => block.Xx < threshold);
        return sums;
    }

    private static int LikeliestStart(List<BlockSums> sums)
    {
        var bestStart = 0;
        var bestGain = double.NegativeInfinity;
        var xx = 0.0;
        var xyMinusXx = 0.0;
        for (var start = sums.Count - 1; start >= 0; start--)
        {
            xx += sums[start].Xx;
            xyMinusXx = xyMinusXx + sums[start].Xy - sums[start].Xx;

            // This is how much less squared error the fitted slope leaves than a slope of 1.
            var gain = xyMinusXx * xyMinusXx / xx;
            if (sums.Count - start >= MinBlocks && gain >= bestGain)
            {
                bestGain = gain;
                bestStart = start;
            }
        }

        return bestStart;
    }

    /// <summary>The standard error comes from the scatter of readings or that of blocks, whichever is larger.</summary>
    private static (double Slope, double StandardError) Regress(List<BlockSums> sums)
    {
        var xx = sums.Sum(block => block.Xx);
        var xy = sums.Sum(block => block.Xy);
        var slope = xy / xx;

        var squaredResiduals = sums.Sum(block => block.Yy) - (slope * xy);
        var degreesOfFreedom = Math.Max(1, sums.Sum(block => block.Count - 1) - 1);
        var ordinaryVariance = squaredResiduals / degreesOfFreedom / xx;

        var squaredBlockScores = sums.Sum(block => Math.Pow(block.Xy - (slope * block.Xx), 2));
        var clusteredVariance = squaredBlockScores * sums.Count / (sums.Count - 1) / (xx * xx);
        return (slope, Math.Sqrt(Math.Max(ordinaryVariance, clusteredVariance)));
    }

    /// <summary>A block's sums of products, where x is simulated and y is measured.</summary>
    private sealed record BlockSums(Instant Start, double Xx, double Xy, double Yy, int Count)
    {
        public static BlockSums Of(TelemetryBlock block) =>
            new(
                block.Start,
                Xx: Dot(block.Simulated, block.Simulated),
                Xy: Dot(block.Simulated, block.Measured),
                Yy: Dot(block.Measured, block.Measured),
                block.Measured.Length
            );

        private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();
    }
}
