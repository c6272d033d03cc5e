namespace GridTwin.Files;

/// <summary>
/// Reads a distribution: a fixed value, <c>{mean, sd}</c>, <c>{min, max}</c>, <c>{values, weights}</c> or
/// <c>{quantiles}</c>. Durations and times of day come out in hours.
/// </summary>
internal static class DistributionReader
{
    private static readonly Bounds HoursInDay = Bounds.Between(0, 24);
    private static readonly Bounds HoursInYear = Bounds.Between(0, 24 * 366);

    private static Distribution Invalid => Distribution.Exactly(double.NaN);

    public static Distribution OfNumbers(Field field, Bounds bounds) =>
        Read(field, bounds, readValue: value => value.AsNumber(bounds), readDeviation: NonNegativeNumber);

    public static Distribution OfHours(Field field) => Read(field, HoursInYear, readValue: Hours, readDeviation: Hours);

    public static Distribution OfClockTimes(Field field) =>
        Read(field, HoursInDay, readValue: ClockHours, readDeviation: Hours);

    /// <summary>A time of day in hours since midnight. NaN, with the problem recorded, for anything else.</summary>
    public static double ClockHours(Field field)
    {
        if (field.AsText("a time of day") is not { } text)
            return double.NaN;
        if (WrittenTimestamp.ParseTimeOfDay(text) is { } time)
            return time.TotalHours;
        field.Error($"is {Spelling.Quote(text)}, which is not a time of day.", "Write it like 08:30.");
        return double.NaN;
    }

    private static double Hours(Field field) => field.AsDuration()?.TotalHours ?? double.NaN;

    private static double NonNegativeNumber(Field field) => field.AsNumber(Bounds.NotNegative);

    private static Distribution Read(
        Field field,
        Bounds bounds,
        Func<Field, double> readValue,
        Func<Field, double> readDeviation
    )
    {
        if (field.Node is not MapNode)
            return Distribution.Exactly(readValue(field));

        return field.AsSection(section =>
        {
            if (section.Optional("values") is { } values)
                return ReadChoice(values, section.Optional("weights"), readValue);
            if (section.Optional("quantiles") is { } quantiles)
                return ReadQuantiles(quantiles, readValue);
            if (section.Optional("mean") is null && section.Optional("sd") is null)
                return ReadUniform(section, readValue);
            return ReadNormal(section, bounds, readValue, readDeviation);
        });
    }

    private static Distribution.Uniform ReadUniform(Section section, Func<Field, double> readValue)
    {
        var min = readValue(section.Required("min"));
        var max = readValue(section.Required("max"));
        section.RequireOrder("min", min, "max", max);
        return new Distribution.Uniform(min, max);
    }

    private static Distribution.Normal ReadNormal(
        Section section,
        Bounds bounds,
        Func<Field, double> readValue,
        Func<Field, double> readDeviation
    )
    {
        var mean = readValue(section.Required("mean"));
        var standardDeviation = readDeviation(section.Required("sd"));
        var min = section.Optional("min") is { } minField ? readValue(minField) : bounds.Min;
        var max = section.Optional("max") is { } maxField ? readValue(maxField) : bounds.Max;
        section.RequireOrder("min", min, "mean", mean);
        section.RequireOrder("mean", mean, "max", max);
        return new Distribution.Normal(mean, standardDeviation, min, max);
    }

    private static Distribution ReadQuantiles(Field field, Func<Field, double> readValue)
    {
        var values = field.AsList().Select(readValue).ToList();
        var decreases = values.Zip(values.Skip(1)).Any(pair => pair.Second < pair.First);
        if (values.Count > 1 && !decreases)
            return new Distribution.Quantiles(values);
        if (field.Node is ListNode)
            field.Error("needs two or more values in ascending order.", "List them from the lowest to the highest.");
        return Invalid;
    }

    private static Distribution ReadChoice(Field valuesField, Field? weightsField, Func<Field, double> readValue)
    {
        var values = valuesField.AsList().Select(readValue).ToList();
        var weights = weightsField?.AsList().ConvertAll(NonNegativeNumber) ?? values.ConvertAll(_ => 1.0);
        var totalWeight = weights.Sum();
        if (weights.Count == values.Count && totalWeight > 0)
            return new Distribution.Choice(values, weights);

        var isAlreadyReported = valuesField.Node is not ListNode || double.IsNaN(totalWeight);
        if (!isAlreadyReported)
        {
            valuesField.Error(
                $"has {Text.Count(values.Count, "value")} and {Text.Count(weights.Count, "weight")}.",
                "Give at least one value, one weight for each value, and at least one weight above 0."
            );
        }

        return Invalid;
    }
}
