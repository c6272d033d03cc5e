namespace GridTwin.Studies;

/// <summary>
/// A few hours of simulated and measured values. The errors within a block are correlated, so statistics count blocks
/// and not readings.
/// </summary>
internal sealed record TelemetryBlock(Instant Start, double[] Simulated, double[] Measured)
{
    public static readonly Duration MinLength = Duration.FromHours(4);

    public double[] Errors => [.. Measured.Zip(Simulated, (measured, simulated) => measured - simulated)];

    /// <summary>Blocks are counted from 1970, so that their bounds stay the same as telemetry comes and goes.</summary>
    public static long NumberOf(Instant time, Duration length) =>
        (long)Math.Floor((time - NodaConstants.UnixEpoch) / length);

    /// <summary>Steps in which either value is not known are left out.</summary>
    public static List<TelemetryBlock> Of(TimeGrid steps, double[] simulated, double[] measured)
    {
        var knownSteps = Enumerable
            .Range(0, steps.Count)
            .Where(step => !double.IsNaN(simulated[step] + measured[step]));
        return [.. knownSteps.GroupBy(step => NumberOf(steps.At(step), MinLength)).Select(ToBlock)];

        TelemetryBlock ToBlock(IEnumerable<int> blockSteps) =>
            new(
                steps.At(blockSteps.First()),
                Simulated: [.. blockSteps.Select(step => simulated[step])],
                Measured: [.. blockSteps.Select(step => measured[step])]
            );
    }
}
