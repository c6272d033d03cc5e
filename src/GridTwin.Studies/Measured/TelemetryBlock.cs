namespace GridTwin.Studies;

/// <summary>Some hours of what a model gives and what was measured. Errors within a stretch go together, so statistics count stretches and not readings.</summary>
internal sealed record TelemetryBlock(Instant Start, double[] Simulated, double[] Measured)
{
    public static readonly Duration Shortest = Duration.FromHours(4);

    public double[] Errors => [.. Measured.Zip(Simulated, (measured, simulated) => measured - simulated)];

    /// <summary>Stretches are counted from 1970, so that they stay the same as telemetry comes and goes.</summary>
    public static long NumberOf(Instant time, Duration length) =>
        (long)Math.Floor((time - NodaConstants.UnixEpoch) / length);

    /// <summary>Steps in which either value is not known are left out.</summary>
    public static List<TelemetryBlock> Of(TimeGrid steps, double[] simulated, double[] measured) =>
        [
            .. Enumerable
                .Range(0, steps.Count)
                .Where(step => !double.IsNaN(simulated[step] + measured[step]))
                .GroupBy(step => NumberOf(steps.At(step), Shortest))
                .Select(group => new TelemetryBlock(
                    steps.At(group.First()),
                    [.. group.Select(step => simulated[step])],
                    [.. group.Select(step => measured[step])]
                )),
        ];
}
