namespace GridTwin.Model;

/// <summary>A Functional Mock-up Unit that simulates an asset, with the mapping of its variables.</summary>
/// <param name="Archive">The file.</param>
/// <param name="Description">What the file says of itself.</param>
/// <param name="Signals">The mapped variables, by their keys in <see cref="FmuSignals"/>.</param>
/// <param name="Parameters">Values that are set as they are written.</param>
internal sealed record Fmu(
    FmuArchive Archive,
    ModelDescription Description,
    IReadOnlyDictionary<string, FmuMapping> Signals,
    IReadOnlyList<FmuValue> Parameters
)
{
    /// <summary>The longest time between two exchanges of values. Null means the site's tick.</summary>
    public Duration? Step { get; init; }

    /// <summary>What the FMU's own clock shows when the run starts.</summary>
    public Duration StartTime { get; init; }

    /// <summary>The wall-clock time that one exchange may take.</summary>
    public required Duration Timeout { get; init; }
}

/// <summary>A variable whose value, times the factor and plus the offset, is in the twin's unit and sign.</summary>
internal sealed record FmuMapping(FmuVariable Variable, double Factor, double Offset)
{
    public double ToTwin(double fmuValue) => (fmuValue * Factor) + Offset;

    public FmuValue ToFmu(double twinValue) => new(Variable, (twinValue - Offset) / Factor);
}

/// <summary>A value for a variable. A Boolean is 0 or 1, and only a String has text.</summary>
internal sealed record FmuValue(FmuVariable Variable, double Number, string? Text = null);
