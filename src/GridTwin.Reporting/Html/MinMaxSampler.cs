namespace GridTwin.Reporting;

/// <summary>
/// Min-max downsampling for the charts of a long run. The steps are cut into buckets, and each bucket is drawn as its
/// lowest and its highest step, so that peaks survive. A short run keeps every step.
/// </summary>
internal sealed class MinMaxSampler(TimeGrid time)
{
    private const int MaxPoints = 6000;
    private const int PointsPerBucket = 2;

    private readonly int _bucketSteps = time.Count <= MaxPoints ? 1 : (PointsPerBucket * time.Count / MaxPoints) + 1;

    public bool KeepsEveryStep => _bucketSteps == 1;

    public Duration BucketWidth => time.Step * _bucketSteps;

    /// <summary>The steps to draw, in order of time.</summary>
    public IEnumerable<int> Steps(double[] values)
    {
        for (var first = 0; first < time.Count; first += _bucketSteps)
        {
            var lowest = first;
            var highest = first;
            for (var step = first + 1; step < first + StepsInBucket(first); step++)
            {
                lowest = values[step] < values[lowest] ? step : lowest;
                highest = values[step] > values[highest] ? step : highest;
            }

            yield return Math.Min(lowest, highest);
            if (!KeepsEveryStep)
                yield return Math.Max(lowest, highest);
        }
    }

    /// <summary>Where those steps are drawn: at each bucket's start and middle. The run's end comes last.</summary>
    public IEnumerable<Instant> Times()
    {
        for (var first = 0; first < time.Count; first += _bucketSteps)
        {
            var start = time.At(first);
            yield return start;
            if (!KeepsEveryStep)
                yield return start + (time.Step * StepsInBucket(first) / 2);
        }

        yield return time.End;
    }

    private int StepsInBucket(int first) => Math.Min(_bucketSteps, time.Count - first);
}
