namespace GridTwin.Cluster;

// All that a coordinator and a worker say to each other. WireSerializer lists which may be sent.

/// <summary>A worker's whole state. It is sent every second and after each run, so a lost message costs only time.</summary>
/// <param name="Version">Of GridTwin.</param>
/// <param name="Slots">How many runs it plays at once.</param>
/// <param name="AllowsPrograms">It may start programs and call URLs.</param>
/// <param name="Held">Runs that it has and has not finished.</param>
/// <param name="Results">Those that have not been acknowledged.</param>
internal sealed record WorkerStatus(string Version, int Slots, bool AllowsPrograms, long[] Held, RunOutcome[] Results);

/// <summary>It has either metrics or an error. An error of input means that the twin does not load with the run's changes.</summary>
internal sealed record RunOutcome(long Id, Dictionary<string, double>? Metrics, string? Error, bool IsOfInput);

internal sealed record Assign(long[] Acknowledged, Assignment[] Runs);

/// <summary>One run. Its twin and its plan are named by their hashes, and fetched once.</summary>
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

internal sealed record Fetch(string Hash, int Offset);

/// <summary>The length is that of the whole, or −1 if there is no such thing.</summary>
internal sealed record Chunk(int Length, byte[] Bytes);

/// <summary>Without a reason, the campaign is over.</summary>
internal sealed record Dismiss(string? Refusal);
