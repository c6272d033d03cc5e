namespace GridTwin.Cluster;

// The messages between a coordinator and a worker. Their property names are part of the wire format, and
// WireSerializer lists the types that may be sent.

/// <summary>
/// A worker's whole state. It is sent every second and after each run, so a lost message costs only time.
/// </summary>
/// <param name="Version">The worker's version of GridTwin.</param>
/// <param name="Slots">How many runs it plays at once.</param>
/// <param name="AllowsPrograms">Whether it may start programs and call URLs.</param>
/// <param name="Held">The ids of the runs that it has received and not yet finished.</param>
/// <param name="Results">The outcomes that the coordinator has not yet acknowledged.</param>
internal sealed record WorkerStatus(string Version, int Slots, bool AllowsPrograms, long[] Held, RunOutcome[] Results);

/// <summary>How a run ended: with either metrics or an error.</summary>
/// <param name="Id">The id of the run's <see cref="Assignment"/>.</param>
/// <param name="Metrics">Null if the run failed.</param>
/// <param name="Error">Null if the run succeeded.</param>
/// <param name="IsOfInput">Whether the error is that the twin does not load with the run's overrides.</param>
internal sealed record RunOutcome(long Id, Dictionary<string, double>? Metrics, string? Error, bool IsOfInput)
{
    public static RunOutcome Succeeded(long id, Dictionary<string, double> metrics) =>
        new(id, metrics, Error: null, IsOfInput: false);

    public static RunOutcome Failed(long id, string error, bool isInputError) =>
        new(id, Metrics: null, error, isInputError);
}

/// <summary>Gives a worker new runs, and acknowledges the outcomes that have arrived.</summary>
internal sealed record Assign(long[] Acknowledged, Assignment[] Runs);

/// <summary>One run. Its twin and its plan are named by their hashes, so that a worker fetches each once.</summary>
internal sealed record Assignment(
    long Id,
    string Twin,
    string? Case,
    string[] Sets,
    SentController? Controller,
    string? Plan,
    int? Seed,
    bool Ideal,
    int? SessionSeed
);

/// <summary>Asks for the <see cref="Chunk"/> that starts at an offset of the content with this hash.</summary>
internal sealed record Fetch(string Hash, int Offset);

/// <summary>A part of a twin, a data file or a plan.</summary>
/// <param name="Length">The length of the whole content, or −1 if the coordinator does not have it.</param>
/// <param name="Bytes">The bytes from the requested offset on.</param>
internal sealed record Chunk(int Length, byte[] Bytes)
{
    public static Chunk NotFound { get; } = new(Length: -1, Bytes: []);
}

/// <summary>Ends a worker's part in a campaign.</summary>
/// <param name="Refusal">Why the worker is refused, or null if it is simply no longer needed.</param>
internal sealed record Dismiss(string? Refusal);
