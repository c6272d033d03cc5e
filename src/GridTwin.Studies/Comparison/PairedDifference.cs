namespace GridTwin.Studies;

/// <summary>How far a difference between two contenders can be trusted.</summary>
internal enum Certainty
{
    /// <summary>There is no difference in any run.</summary>
    Same,

    /// <summary>Nothing is random, so more runs would give the same difference.</summary>
    Exact,

    /// <summary>A single random run has no confidence interval.</summary>
    OneRun,

    /// <summary>The 95% confidence interval includes zero.</summary>
    WithinNoise,

    /// <summary>The 95% confidence interval excludes zero.</summary>
    Clear,
}

/// <summary>One contender's figure minus another's, run by run.</summary>
/// <param name="Sample">The differences.</param>
/// <param name="IsRandom">Whether another seed can give another run.</param>
internal sealed record PairedDifference(Sample Sample, bool IsRandom)
{
    // This is half of the last decimal place that a table shows.
    private const double Negligible = 0.00005;

    public double Mean => Sample.Mean;

    public Certainty Certainty
    {
        get
        {
            if (Math.Abs(Mean) + (Sample.HalfWidth ?? 0) < Negligible)
                return Certainty.Same;
            if (!IsRandom)
                return Certainty.Exact;
            if (Sample.Count == 1)
                return Certainty.OneRun;
            return Sample.IsWithinNoise ? Certainty.WithinNoise : Certainty.Clear;
        }
    }

    /// <summary>Whether the runs that were played show a difference.</summary>
    public bool IsEstablished => Certainty is not (Certainty.Same or Certainty.WithinNoise);

    /// <summary>After about this many runs, an interval that shrinks with their root would exclude zero.</summary>
    public double RunsToTell => Math.Ceiling(Sample.Count * Math.Pow((Sample.HalfWidth ?? 0) / Mean, 2));
}
