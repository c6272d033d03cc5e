namespace GridTwin.Simulation;

/// <summary>
/// A line of JSON to the process that hosts an FMU. The host loads the FMU if asked to, sets the inputs, steps to the
/// time, and answers with a list of the outputs. An empty request only asks whether the host is ready.
/// </summary>
internal sealed record FmuRequest(FmuSetup? Setup, IReadOnlyList<FmuValue> Inputs, double TimeS);

/// <summary>What the host needs to load and initialise an FMU.</summary>
internal sealed record FmuSetup
{
    public required int Version { get; init; }

    public required string LibraryPath { get; init; }

    public required string ResourcesPath { get; init; }

    public required string InstanceName { get; init; }

    public required string Token { get; init; }

    public required double StopTimeS { get; init; }

    public required IReadOnlyList<FmuValue> Parameters { get; init; }

    public required IReadOnlyList<FmuVariable> Outputs { get; init; }
}
