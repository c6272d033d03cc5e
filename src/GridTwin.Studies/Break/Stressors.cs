namespace GridTwin.Studies;

/// <summary>The stressors that a twin's <c>reality:</c> offers. None goes beyond the range that it states.</summary>
internal static class Stressors
{
    private const double MaxStandardDeviations = 3;
    private const double MinBias = -1;
    private const double MaxBias = 10;

    public static List<Stressor> Of(Twin twin)
    {
        if (twin.Reality is not { } reality)
            return [];

        var stressors = reality
            .Faults.Select(risk => FaultStressor.Of(risk, twin.Expected.Time))
            .OfType<Stressor>()
            .ToList();
        foreach (var (key, profile) in reality.Profiles)
        {
            if (profile.Error is { } error)
                stressors.Add(OfForecastError(key, error));
        }

        foreach (var (assetId, behaviour) in reality.Drivers)
            stressors.AddRange(OfDrivers($"reality.assets.{assetId}.drivers", behaviour));
        stressors.AddRange(reality.TrueValues.Select(OfTrueValue));
        return stressors;
    }

    private static string PathOf(ProfileKey key) => key.AssetId is null ? $"reality.{key}" : $"reality.assets.{key}";

    private static Stressor OnOrOff(string path) => new(path, SeverityCount: 0, HasPosition: false, ToYaml: _ => null);

    private static Stressor OfTrueValue(TrueValue value) =>
        OnOrOff(value.IsUnderActual ? $"{PathOf(value.Key)}.actual" : PathOf(value.Key));

    private static Stressor OfForecastError(ProfileKey key, ForecastError error) =>
        new($"{PathOf(key)}.error", SeverityCount: 1, HasPosition: true, setting => ErrorYaml(error, setting));

    /// <summary>By thirds of the position: too low all the time, random as stated, or too high all the time.</summary>
    private static string ErrorYaml(ForecastError error, StressorSetting setting)
    {
        var severity = setting.Severities[0];
        var entries = new List<string>();
        void AddScaled(string key, double value)
        {
            if (value != 0)
                entries.Add($"{key}: {FlowYaml.Number(value * severity)}");
        }

        var direction = Math.Clamp(Math.Floor(3 * setting.Position) - 1, -1, 1);
        if (direction == 0)
        {
            AddScaled("relative", error.Relative);
            AddScaled("absolute", error.Absolute);
            AddScaled("bias", error.Bias);
            AddScaled("offset", error.Offset);
            entries.Add($"correlation: {Text.Span(error.Correlation)}");
        }
        else
        {
            var standardDeviations = MaxStandardDeviations * direction;
            AddScaled("bias", Math.Clamp(error.Bias + (standardDeviations * error.Relative), MinBias, MaxBias));
            AddScaled("offset", error.Offset + (standardDeviations * error.Absolute));
        }

        return FlowYaml.Mapping(entries);
    }

    private static IEnumerable<Stressor> OfDrivers(string path, DriverBehaviour drivers)
    {
        if (drivers.LateHours is { } late)
            yield return OfHabit($"{path}.late", late, "by", FlowYaml.Span);
        if (drivers.EarlyHours is { } early)
            yield return OfHabit($"{path}.leave_early", early, "by", FlowYaml.Span);
        if (drivers.EmptierKwh is { } emptier)
            yield return OfHabit($"{path}.emptier", emptier, "by_kwh", FlowYaml.Number);
        if (drivers.NoShowShare > 0)
            yield return OfStayingAway($"{path}.stay_away", drivers.NoShowShare);
        if (drivers.Unannounced is not null)
            yield return OnOrOff($"{path}.unannounced");
    }

    /// <summary>Its severities are how many drivers have the habit, and how strongly.</summary>
    private static Stressor OfHabit(string path, DriverHabit habit, string amountKey, Func<double, string> formatAmount)
    {
        return new Stressor(path, SeverityCount: 2, HasPosition: false, ToYaml);

        string ToYaml(StressorSetting setting)
        {
            var amount = habit.Amount.ValueAt(setting.Severities[1]);
            return FlowYaml.Mapping(ShareEntry(habit.Share, setting), $"{amountKey}: {formatAmount(amount)}");
        }
    }

    private static Stressor OfStayingAway(string path, double share) =>
        new(path, SeverityCount: 1, HasPosition: false, setting => FlowYaml.Mapping(ShareEntry(share, setting)));

    private static string ShareEntry(double statedShare, StressorSetting setting) =>
        $"share: {FlowYaml.Number(statedShare * setting.Severities[0])}";
}
