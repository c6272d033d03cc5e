using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>One <c>--sweep</c>: for each of its steps, the settings of the keys that it moves.</summary>
internal sealed record SweepAxis(IReadOnlyList<IReadOnlyList<string>> Steps)
{
    private const string AssetsPrefix = "assets.";

    public string Name => string.Join(", ", Steps[0].Select(setting => Short(setting).Split('=')[0]));

    /// <summary>
    /// Whether its steps are numbers that only rise or only fall, so that "from" and "up to" mean something.
    /// </summary>
    private bool IsOrdered =>
        Numbers() is { } numbers && (IsRising || numbers.SequenceEqual(numbers.OrderDescending()));

    private bool IsRising => Numbers() is { } numbers && numbers.SequenceEqual(numbers.Order());

    /// <summary>A setting without the prefix that nearly all have.</summary>
    public static string Short(string setting) =>
        setting.StartsWith(AssetsPrefix, StringComparison.Ordinal) ? setting[AssetsPrefix.Length..] : setting;

    public static string ValueOf(string setting) => setting.Split('=', 2)[1];

    public string ValueAt(int step) => string.Join(" / ", Steps[step].Select(ValueOf));

    /// <summary>Some of its steps in words. Nothing is claimed of values beyond those that were tried.</summary>
    public string Describe(IEnumerable<int> someSteps)
    {
        var steps = someSteps.Distinct().OrderBy(step => IsOrdered && !IsRising ? -step : step).ToList();
        if (steps.Count == 0 || steps.Count == Steps.Count)
            return $"{(steps.Count == 0 ? "no" : "every")} {Name} that was tried";

        var isUnbroken = Math.Abs(steps[^1] - steps[0]) == steps.Count - 1;
        return IsOrdered && isUnbroken && steps.Count > 1
            ? $"{Name} from {ValueAt(steps[0])} to {ValueAt(steps[^1])}"
            : $"{Name} at {Wording.List(steps.Select(ValueAt), "or")}";
    }

    private List<double>? Numbers()
    {
        var numbers = new List<double>();
        for (var step = 0; step < Steps.Count; step++)
        {
            if (!double.TryParse(ValueAt(step), NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
                return null;
            numbers.Add(number);
        }

        return numbers;
    }
}
