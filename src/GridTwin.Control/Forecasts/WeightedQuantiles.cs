namespace GridTwin.Control;

internal static class WeightedQuantiles
{
    /// <summary>The values at the middles of equal shares of the total weight, in rising order.</summary>
    public static double[] Of(IEnumerable<(double Value, double Weight)> samples, int count)
    {
        var sorted = samples.OrderBy(sample => sample.Value).ToList();
        var totalWeight = sorted.Sum(sample => sample.Weight);
        var quantiles = new double[count];
        var index = 0;
        var weightSoFar = sorted[0].Weight;
        for (var quantile = 0; quantile < count; quantile++)
        {
            while (weightSoFar < (quantile + 0.5) / count * totalWeight && index + 1 < sorted.Count)
            {
                index++;
                weightSoFar += sorted[index].Weight;
            }

            quantiles[quantile] = sorted[index].Value;
        }

        return quantiles;
    }
}
