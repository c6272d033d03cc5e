namespace GridTwin.Model;

/// <summary>What an FMU's <c>modelDescription.xml</c> says about its use for co-simulation.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Version">The major version of FMI: 2 or 3.</param>
/// <param name="Identifier">The name of its library, without the extension.</param>
/// <param name="Token">By this the library checks that it belongs to the description.</param>
/// <param name="Variables">In the order of the file.</param>
internal sealed record ModelDescription(
    string Name,
    int Version,
    string Identifier,
    string Token,
    IReadOnlyList<FmuVariable> Variables
)
{
    /// <summary>False if all its communication steps must be equally long.</summary>
    public bool HasVariableStep { get; init; }

    /// <summary>The step of its own solver, if that is fixed and stated.</summary>
    public Duration? InternalStep { get; init; }
}

/// <summary>A variable of an FMU. Its type has the name that it has in the FMI functions, such as Float64.</summary>
internal sealed record FmuVariable(string Name, uint Reference, string Type, string Causality)
{
    public const string Input = "input";
    public const string Output = "output";
    public const string Parameter = "parameter";

    public string? Unit { get; init; }

    public string? Start { get; init; }

    public string? Description { get; init; }

    public bool IsArray { get; init; }

    /// <summary>Whether it can be given a value before the run starts.</summary>
    public bool IsSettable { get; init; }

    public bool IsReal => Type is "Real" or "Float64" or "Float32";
}
