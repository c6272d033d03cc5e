using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GridTwin.Studies;

/// <summary>One figure over several runs.</summary>
internal sealed class Sample(IEnumerable<double> values)
{
    private const double TailShare = 0.05;
    private const double RoundingError = 1e-9;

    private readonly double[] _sorted = [.. values.Order()];

    public int Count => _sorted.Length;

    public double Mean => _sorted.Average();

    public double? StandardDeviation => Count < 2 ? null : _sorted.StandardDeviation();

    /// <summary>Half the width of the mean's 95% confidence interval, by Student's t. Null for a single run.</summary>
    public double? HalfWidth
    {
        get
        {
            if (Count < 2)
                return null;

            var quantile = StudentT.InvCDF(location: 0, scale: 1, freedom: Count - 1, p: 0.975);
            return quantile * _sorted.StandardDeviation() / Math.Sqrt(Count);
        }
    }

    /// <summary>For paired differences: whether the interval includes zero. One run shows no noise.</summary>
    public bool IsWithinNoise => Math.Abs(Mean) <= (HalfWidth ?? 0) + RoundingError;

    /// <summary>The mean of the highest 5%, with the run on the edge counted in part.</summary>
    public double ConditionalValueAtRisk
    {
        get
        {
            var runsInTail = TailShare * Count;
            var highestFirst = Enumerable.Reverse(_sorted);
            var tailSum = highestFirst.Select((value, rank) => value * Math.Clamp(runsInTail - rank, 0, 1)).Sum();
            return tailSum / runsInTail;
        }
    }

    public int CountWhere(Func<double, bool> holds) => _sorted.Count(holds);

    /// <summary>Interpolated between neighbours, as spreadsheets and NumPy do.</summary>
    public double Percentile(double percent) =>
        SortedArrayStatistics.QuantileCustom(_sorted, percent / 100, QuantileDefinition.R7);

    /// <summary>Wilson's 95% interval for a probability.</summary>
    public static (double Low, double High) WilsonInterval(int hits, int trials)
    {
        const double Z = 1.959964;
        const double ZSquared = Z * Z;

        var centre = (hits + (ZSquared / 2)) / (trials + ZSquared);
        var binomialVariance = (double)hits * (trials - hits) / trials;
        var halfWidth = Z / (trials + ZSquared) * Math.Sqrt(binomialVariance + (ZSquared / 4));
        return (Math.Max(0, centre - halfWidth), Math.Min(1, centre + halfWidth));
    }
}
