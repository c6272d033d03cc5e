namespace GridTwin.Studies;

/// <summary>How a lever is pulled. Each severity runs from mildest at 0 to harshest at 1; the position says when, or which way.</summary>
internal sealed record StressorSetting(IReadOnlyList<double> Severities, double Position)
{
    public StressorSetting With(int index, double severity) =>
        this with
        {
            Severities = [.. Severities.Select((old, at) => at == index ? severity : old)],
        };
}

/// <summary>One thing that the twin says can go wrong, as a value to put at a path of the twin.</summary>
/// <param name="Path">Where the value goes. Faults have none, since they share one list.</param>
/// <param name="Severities">How many ways it has of being harsher.</param>
/// <param name="HasPosition">Whether <see cref="StressorSetting.Position"/> matters.</param>
/// <param name="Write">The YAML for a pull, or null to leave what the twin says.</param>
internal sealed record Stressor(string? Path, int Severities, bool HasPosition, Func<StressorSetting, string?> Write);

/// <summary>A reality: a seed, and for each lever a pull, or null where it is off.</summary>
internal sealed record StressScenario(IReadOnlyList<Stressor> Levers, IReadOnlyList<StressorSetting?> Pulls, int Seed)
{
    public int Causes => Pulls.Count(pull => pull is not null);

    public StressScenario With(int index, StressorSetting? pull) =>
        this with
        {
            Pulls = [.. Pulls.Select((old, at) => at == index ? pull : old)],
        };

    /// <summary>The overrides that turn the twin into one with just this reality.</summary>
    public List<string> Sets()
    {
        var values = Levers
            .Zip(Pulls, (lever, pull) => (lever.Path, Yaml: pull is null ? "null" : lever.Write(pull)))
            .ToList();
        List<string> sets =
        [
            $"seed={Seed}",
            .. values
                .Where(value => value is { Path: not null, Yaml: not null })
                .Select(value => $"{value.Path}={value.Yaml}"),
        ];
        if (values.Exists(value => value.Path is null))
        {
            sets.Add(
                $"reality.faults=[{string.Join(", ", values.Where(value => value is { Path: null, Yaml: not "null" }).Select(value => value.Yaml))}]"
            );
        }

        return sets;
    }

    /// <summary>Each cause, as the twin file spells it.</summary>
    public List<string> Describe() =>
        [
            .. Levers
                .Zip(Pulls)
                .Where(pair => pair.Second is not null)
                .Select(pair =>
                    $"{pair.First.Path?["reality.".Length..] ?? "fault"}: {(pair.Second is { } pull ? pair.First.Write(pull) : null) ?? "as the twin states it"}"
                ),
        ];
}
