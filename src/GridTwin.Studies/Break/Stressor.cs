namespace GridTwin.Studies;

/// <summary>One thing that the twin says can go wrong, as a value to put at a path of the twin.</summary>
/// <param name="Path">Where the value goes. Faults have none, since they share one list.</param>
/// <param name="SeverityCount">In how many ways it can be harsher.</param>
/// <param name="HasPosition">Whether <see cref="StressorSetting.Position"/> matters.</param>
/// <param name="ToYaml">The value for a setting, or null to leave what the twin says.</param>
internal sealed record Stressor(
    string? Path,
    int SeverityCount,
    bool HasPosition,
    Func<StressorSetting, string?> ToYaml
)
{
    public bool IsFault => Path is null;

    /// <summary>What a setting means, as a clause. A fault has none, since its occurrence describes it.</summary>
    public Func<StressorSetting, string>? InWords { get; init; }
}

/// <summary>How hard a stressor is applied.</summary>
/// <param name="Severities">Each runs from the mildest at 0 to the harshest at 1.</param>
/// <param name="Position">From 0 to 1: when a fault strikes, or in which direction a forecast errs.</param>
internal sealed record StressorSetting(IReadOnlyList<double> Severities, double Position)
{
    public StressorSetting With(int index, double severity)
    {
        var severities = Severities.ToArray();
        severities[index] = severity;
        return this with { Severities = severities };
    }
}
