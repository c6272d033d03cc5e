namespace GridTwin.Control;

/// <summary>
/// Learns how long drivers really stay, as a multiple of the stay that they state. Past stays count by how near their
/// stated length is to the one in question. A habit that the twin states takes the place of all that.
/// </summary>
internal sealed class DepartureForecast(DriverKnowledge drivers)
{
    private const int Quantiles = 50;
    private const int MaxStaysKept = 1500;

    // The width of the kernel over the logarithm of the stated stay, and the weight that even the least like stay has.
    private const double KernelWidth = 0.35;
    private const double MinWeight = 0.02;

    // Until there are stays to learn from, drivers who state a departure are taken to keep it only roughly.
    private static readonly double[] AssumedRatios = [0.4, 0.6, 0.8, 1, 1, 1, 1, 1];

    private readonly Queue<(double StatedHours, double Ratio)> _stays = [];

    // By the stated length of the stay in question.
    private readonly Dictionary<int, WeightedSamples> _samplesByHalfHour = [];
    private readonly Dictionary<int, double[]> _ratiosByHalfHour = [];

    public void Learn(Session stated, Instant left)
    {
        var statedHours = stated.Arrival.HoursUntil(stated.Departure);
        var ratio = stated.Arrival.HoursUntil(left) / statedHours;
        _ratiosByHalfHour.Clear();
        _stays.Enqueue((statedHours, ratio));
        foreach (var (halfHours, samples) in _samplesByHalfHour)
            samples.Add(ratio, WeightOf(statedHours, halfHours));
        if (_stays.Count <= MaxStaysKept)
            return;

        var oldest = _stays.Dequeue();
        foreach (var (halfHours, samples) in _samplesByHalfHour)
            samples.Remove(oldest.Ratio, WeightOf(oldest.StatedHours, halfHours));
    }

    /// <summary>
    /// The chance that a car which is there now has left by an instant before its stated departure. Null if it is nil.
    /// </summary>
    public Func<Instant, double>? ChanceOfLeaving(Instant arrival, Instant departure, Instant now)
    {
        var statedHours = arrival.HoursUntil(departure);
        var ratios = RatiosFor(statedHours);
        if (ratios[0] >= 1 || now >= departure)
            return null;

        double ShareGone(Instant time) => ShareBelow(ratios, Math.Min(1, arrival.HoursUntil(time) / statedHours));

        var goneByNow = ShareGone(now);
        var stillThere = Math.Max(1.0 / Quantiles, 1 - goneByNow);
        return time => Math.Max(0, ShareGone(time) - goneByNow) / stillThere;
    }

    /// <summary>The distribution function, with straight lines from nought through the quantiles below 1.</summary>
    private static double ShareBelow(double[] ratios, double ratio)
    {
        var below = 0;
        while (below < ratios.Length && ratios[below] < Math.Min(1, ratio))
            below++;
        if (below == ratios.Length || ratios[below] >= 1)
            return (double)below / ratios.Length;

        var from = below == 0 ? 0 : ratios[below - 1];
        var share = ratios[below] > from ? Math.Max(0, ratio - from) / (ratios[below] - from) : 0;
        return (below + share) / ratios.Length;
    }

    private double[] RatiosFor(double statedHours)
    {
        if (drivers.Habits?.EarlyHours is { } habit)
            return RatiosUnder(habit, statedHours);

        var halfHours = (int)Math.Ceiling(2 * statedHours);
        if (!_ratiosByHalfHour.TryGetValue(halfHours, out var ratios))
        {
            ratios = SamplesFor(halfHours).Quantiles(Quantiles);
            _ratiosByHalfHour[halfHours] = ratios;
        }

        return ratios;
    }

    private static double[] RatiosUnder(DriverHabit habit, double statedHours)
    {
        double RatioAt(int quantile)
        {
            var share = (quantile + 0.5) / Quantiles;
            return share < habit.Share
                ? Math.Max(0, 1 - (habit.Amount.Quantile(1 - (share / habit.Share)) / statedHours))
                : 1;
        }

        return [.. Enumerable.Range(0, Quantiles).Select(RatioAt)];
    }

    private static double WeightOf(double pastHours, int halfHours)
    {
        var distance = Math.Log(pastHours / (halfHours / 2.0)) / KernelWidth;
        return MinWeight + Math.Exp(-distance * distance / 2);
    }

    private WeightedSamples SamplesFor(int halfHours)
    {
        if (_samplesByHalfHour.TryGetValue(halfHours, out var samples))
            return samples;

        samples = new WeightedSamples();
        var assumed = drivers.StateTheirPlans ? AssumedRatios : [1];
        foreach (var ratio in assumed)
            samples.Add(ratio, weight: 1.0 / assumed.Length);
        foreach (var (statedHours, ratio) in _stays)
            samples.Add(ratio, WeightOf(statedHours, halfHours));
        _samplesByHalfHour[halfHours] = samples;
        return samples;
    }
}
