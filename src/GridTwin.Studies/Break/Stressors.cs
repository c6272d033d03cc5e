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
            stressors.AddRange(OfDrivers(assetId, behaviour));
        stressors.AddRange(reality.TrueValues.Select(OfTrueValue));
        return stressors;
    }

    private static string PathOf(ProfileKey key) => key.AssetId is null ? $"reality.{key}" : $"reality.assets.{key}";

    private static Stressor OnOrOff(string path, string words) =>
        new(path, SeverityCount: 0, HasPosition: false, ToYaml: _ => null) { InWords = _ => words };

    private static Stressor OfTrueValue(TrueValue value) =>
        OnOrOff(
            value.IsUnderActual ? $"{PathOf(value.Key)}.actual" : PathOf(value.Key),
            $"{value.Key} has its true value"
        );

    private static Stressor OfForecastError(ProfileKey key, ForecastError error) =>
        new($"{PathOf(key)}.error", SeverityCount: 1, HasPosition: true, setting => ErrorYaml(error, setting))
        {
            InWords = setting => ErrorInWords(key, error, setting),
        };

    /// <summary>By thirds of the position: too low all the time, random as stated, or too high all the time.</summary>
    private static double DirectionOf(StressorSetting setting) =>
        Math.Clamp(Math.Floor(3 * setting.Position) - 1, -1, 1);

    /// <summary>The harshest steady error in the setting's direction.</summary>
    private static (double Bias, double Offset) SteadyError(ForecastError error, StressorSetting setting)
    {
        var standardDeviations = MaxStandardDeviations * DirectionOf(setting);
        var bias = Math.Clamp(error.Bias + (standardDeviations * error.Relative), MinBias, MaxBias);
        return (bias, error.Offset + (standardDeviations * error.Absolute));
    }

    private static string ErrorInWords(ProfileKey key, ForecastError error, StressorSetting setting)
    {
        var severity = setting.Severities[0];
        if (DirectionOf(setting) == 0)
            return $"{key} has {Percent(severity)} of its stated random error";

        static string Side(double amount) => amount > 0 ? "above" : "below";
        var (bias, offset) = SteadyError(error, setting);
        List<string> parts = [];
        if (bias != 0)
            parts.Add($"{Percent(Math.Abs(bias) * severity)} {Side(bias)}");
        if (offset != 0 || bias == 0)
            parts.Add($"{FlowYaml.Number(Math.Abs(offset) * severity)} {Side(offset)}");
        return $"{key} is {string.Join(" and ", parts)} its forecast";
    }

    private static string Percent(double share) => $"{Text.Number(Math.Round(100 * share, 1))}%";

    private static string ErrorYaml(ForecastError error, StressorSetting setting)
    {
        var severity = setting.Severities[0];
        var entries = new List<string>();
        void AddScaled(string key, double value)
        {
            if (value != 0)
                entries.Add($"{key}: {FlowYaml.Number(value * severity)}");
        }

        if (DirectionOf(setting) == 0)
        {
            AddScaled("relative", error.Relative);
            AddScaled("absolute", error.Absolute);
            AddScaled("bias", error.Bias);
            AddScaled("offset", error.Offset);
            entries.Add($"correlation: {Text.Span(error.Correlation)}");
        }
        else
        {
            var (bias, offset) = SteadyError(error, setting);
            AddScaled("bias", bias);
            AddScaled("offset", offset);
        }

        return FlowYaml.Mapping(entries);
    }

    private static IEnumerable<Stressor> OfDrivers(string assetId, DriverBehaviour drivers)
    {
        var path = $"reality.assets.{assetId}.drivers";
        string Who(double statedShare, StressorSetting setting) =>
            $"{Percent(statedShare * setting.Severities[0])} of the drivers at {assetId}";
        Func<StressorSetting, string> Doing(DriverHabit habit, Func<double, string> what) =>
            setting => $"{Who(habit.Share, setting)} {what(habit.Amount.ValueAt(setting.Severities[1]))}";

        if (drivers.LateHours is { } late)
        {
            var words = Doing(late, hours => $"come {FlowYaml.Span(hours)} late");
            yield return OfHabit($"{path}.late", late, "by", FlowYaml.Span) with
            {
                InWords = words,
            };
        }

        if (drivers.EarlyHours is { } early)
        {
            var words = Doing(early, hours => $"leave {FlowYaml.Span(hours)} early");
            yield return OfHabit($"{path}.leave_early", early, "by", FlowYaml.Span) with
            {
                InWords = words,
            };
        }

        if (drivers.EmptierKwh is { } emptier)
        {
            var words = Doing(emptier, kwh => $"arrive {FlowYaml.Number(kwh)} kWh emptier");
            yield return OfHabit($"{path}.emptier", emptier, "by_kwh", FlowYaml.Number) with
            {
                InWords = words,
            };
        }

        if (drivers.NoShowShare > 0)
        {
            var stayingAway = OfStayingAway($"{path}.stay_away", drivers.NoShowShare);
            yield return stayingAway with
            {
                InWords = setting => $"{Who(drivers.NoShowShare, setting)} stay away",
            };
        }

        if (drivers.Unannounced is not null)
            yield return OnOrOff($"{path}.unannounced", $"unannounced cars come to {assetId}");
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
