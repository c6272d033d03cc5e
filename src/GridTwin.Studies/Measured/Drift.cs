namespace GridTwin.Studies;

/// <summary>Whether one signal of an asset still follows its model.</summary>
/// <param name="Asset">Its id.</param>
/// <param name="Signal">What was compared.</param>
/// <param name="Ratio">Measured over simulated: since the drift began, or else overall. Null where it cannot be judged.</param>
/// <param name="StandardError">Of the ratio.</param>
/// <param name="Since">Null without drift.</param>
/// <param name="Remark">What the drift may mean, or why it is not judged.</param>
internal sealed record Drift(
    string Asset,
    string Signal,
    double? Ratio,
    double? StandardError,
    Instant? Since,
    string Remark
)
{
    public const double DefaultTolerance = 0.05;

    // Every start is tried, so chance alone will give some of them two or three standard errors.
    private const double LeastErrors = 4;
    private const int LeastStretches = 2;

    // A stretch with less than this share of the liveliest one's movement says nothing.
    private const double LeastMovement = 0.01;

    public string Status =>
        Since is not null ? "drift"
        : Ratio is null ? "not_judged"
        : "ok";

    public static Drift NotJudged(Asset asset, string signal, string why) =>
        new(asset.Id, signal, null, null, null, why);

    /// <summary>Regresses measured on simulated, from the start at which a slope other than 1 explains the most.</summary>
    public static Drift Judge(
        Asset asset,
        string signal,
        List<TelemetryBlock> stretches,
        double tolerance,
        Func<double, string> meaning
    )
    {
        static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();
        var sums = stretches.ConvertAll(each => new Sums(
            each.Start,
            Dot(each.Simulated, each.Simulated),
            Dot(each.Simulated, each.Measured),
            Dot(each.Measured, each.Measured),
            each.Measured.Length
        ));
        var least = Math.Max(1e-6, LeastMovement * sums.Select(each => each.Xx).DefaultIfEmpty().Max());
        sums.RemoveAll(each => each.Xx < least);
        if (sums.Count < LeastStretches)
            return NotJudged(asset, signal, "It has hardly run.");

        var (xx, excess, best) = (0.0, 0.0, (Score: -1.0, First: 0));
        for (var first = sums.Count - 1; first >= 0; first--)
        {
            (xx, excess) = (xx + sums[first].Xx, excess + sums[first].Xy - sums[first].Xx);
            if (sums.Count - first >= LeastStretches && excess * excess / xx >= best.Score)
                best = (excess * excess / xx, first);
        }

        // A change a little too small to flag may be followed by a larger one, so later starts are tried as well.
        foreach (var first in (int[])[best.First, Math.Max(best.First, sums.Count - (4 * LeastStretches))])
        {
            var (ratio, error) = Slope(sums[first..]);
            if (Math.Abs(ratio - 1) > Math.Max(tolerance, LeastErrors * error))
                return new(asset.Id, signal, ratio, error, sums[first].Start, meaning(ratio));
        }

        var overall = Slope(sums);
        return new(asset.Id, signal, overall.Ratio, overall.Error, null, "");
    }

    /// <summary>The error is the larger of two: that from the scatter of readings, and that from the scatter between stretches.</summary>
    private static (double Ratio, double Error) Slope(List<Sums> sums)
    {
        var (xx, xy) = (sums.Sum(each => each.Xx), sums.Sum(each => each.Xy));
        var ratio = xy / xx;
        var within =
            (sums.Sum(each => each.Yy) - (ratio * xy)) / Math.Max(1, sums.Sum(each => each.Count - 1) - 1) / xx;
        var between =
            sums.Sum(each => Math.Pow(each.Xy - (ratio * each.Xx), 2)) * sums.Count / (sums.Count - 1) / (xx * xx);
        return (ratio, Math.Sqrt(Math.Max(within, between)));
    }

    private sealed record Sums(Instant Start, double Xx, double Xy, double Yy, int Count);
}
