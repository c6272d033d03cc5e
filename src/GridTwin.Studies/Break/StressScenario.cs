namespace GridTwin.Studies;

/// <summary>One reality to try: a seed, and for each stressor a setting, or null where it is off.</summary>
internal sealed record StressScenario(
    IReadOnlyList<Stressor> Stressors,
    IReadOnlyList<StressorSetting?> Settings,
    int Seed
)
{
    /// <summary>How many stressors are on.</summary>
    public int CauseCount => Settings.Count(setting => setting is not null);

    public StressScenario With(int index, StressorSetting? setting)
    {
        var settings = Settings.ToArray();
        settings[index] = setting;
        return this with { Settings = settings };
    }

    /// <summary>The <c>--set</c> overrides that turn the twin into one with just this reality.</summary>
    public List<string> Sets()
    {
        List<string> sets = [$"seed={Seed}"];
        var faults = new List<string?>();
        foreach (var (stressor, setting) in Stressors.Zip(Settings))
        {
            if (stressor.IsFault)
            {
                if (setting is not null)
                    faults.Add(stressor.ToYaml(setting));
            }
            else if (setting is null)
            {
                sets.Add($"{stressor.Path}=null");
            }
            else if (stressor.ToYaml(setting) is { } yaml)
            {
                sets.Add($"{stressor.Path}={yaml}");
            }
        }

        if (Stressors.Any(stressor => stressor.IsFault))
            sets.Add($"reality.faults=[{string.Join(", ", faults)}]");
        return sets;
    }

    /// <summary>A clause for each stressor that is on, other than the faults.</summary>
    public IEnumerable<string> Conditions() =>
        Stressors
            .Zip(Settings, (stressor, setting) => setting is null ? null : stressor.InWords?.Invoke(setting))
            .OfType<string>();

    /// <summary>Each stressor that is on, as the twin file spells it.</summary>
    public List<string> Describe()
    {
        var causes = new List<string>();
        foreach (var (stressor, setting) in Stressors.Zip(Settings))
        {
            if (setting is null)
                continue;

            var key = stressor.Path?["reality.".Length..] ?? "fault";
            var value = stressor.ToYaml(setting) ?? "as the twin states it";
            causes.Add($"{key}: {value}");
        }

        return causes;
    }
}
