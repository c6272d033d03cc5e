namespace GridTwin.Control;

/// <summary>Samples with weights, which are kept in order of value as they come and go.</summary>
internal sealed class WeightedSamples
{
    private readonly List<Sample> _sorted = [];

    public void Add(double value, double weight)
    {
        var sample = new Sample(value, weight);
        var index = _sorted.BinarySearch(sample);
        _sorted.Insert(index >= 0 ? index : ~index, sample);
    }

    public void Remove(double value, double weight) => _sorted.RemoveAt(_sorted.BinarySearch(new(value, weight)));

    /// <summary>The values at the middles of equal shares of the total weight, in rising order.</summary>
    public double[] Quantiles(int count)
    {
        var totalWeight = 0.0;
        foreach (var sample in _sorted)
            totalWeight += sample.Weight;

        var quantiles = new double[count];
        var index = 0;
        var weightSoFar = _sorted[0].Weight;
        for (var quantile = 0; quantile < count; quantile++)
        {
            var weightBelow = (quantile + 0.5) / count * totalWeight;
            while (weightSoFar < weightBelow && index + 1 < _sorted.Count)
            {
                index++;
                weightSoFar += _sorted[index].Weight;
            }

            quantiles[quantile] = _sorted[index].Value;
        }

        return quantiles;
    }

    private readonly record struct Sample(double Value, double Weight) : IComparable<Sample>
    {
        public int CompareTo(Sample other) =>
            Value == other.Value ? Weight.CompareTo(other.Weight) : Value.CompareTo(other.Value);
    }
}
