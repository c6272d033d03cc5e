namespace GridTwin.Files;

/// <summary>
/// The largest inputs that GridTwin reads. Each limit is far above real use, and is checked before memory is spent.
/// </summary>
internal static class InputLimits
{
    /// <summary>The size of a file, and of what it unpacks to.</summary>
    public const long MaxBytes = 500_000_000;

    public const int MaxRows = 10_000_000;
    public const int MaxColumns = 20_000;
    public const int MaxAssets = 10_000;
    public const int MaxSteps = 2_000_000;

    /// <summary>The sessions of all car parks together, in the run and in the days before it.</summary>
    public const int MaxSessions = 2_000_000;

    /// <summary>The depth to which lists and maps may be nested in YAML, JSON and XML.</summary>
    public const int MaxNesting = 32;

    /// <summary>The number of values in a YAML file, with its aliases expanded.</summary>
    public const long MaxYamlValues = 5_000_000;

    public static InputException NestedTooDeeply(SourceLocation place, string language) =>
        new(
            place,
            $"The {language} is nested too deeply: more than {MaxNesting} levels.",
            "Check that this is the right file."
        );
}
