namespace GridTwin.Files;

/// <summary>Reads a fixed value, <c>{mean, sd}</c>, <c>{min, max}</c>, <c>{values, weights}</c> or <c>{quantiles}</c>. Times come out in hours.</summary>
internal static class DistributionReader
{
    public static Distribution OfNumbers(Field field, Bounds bounds) =>
        Read(field, bounds, value => value.AsNumber(bounds), spread => spread.AsNumber(Bounds.NotNegative));

    public static Distribution OfHours(Field field) => Read(field, Bounds.Between(0, 24 * 366), Hours, Hours);

    public static Distribution OfClockTimes(Field field) => Read(field, Bounds.Between(0, 24), ClockHours, Hours);

    private static double Hours(Field field) => field.AsDuration()?.TotalHours ?? double.NaN;

    public static double ClockHours(Field field)
    {
        if (field.AsText("a time of day") is not { } text)
            return double.NaN;
        var time = WrittenTimestamp.ParseTimeOfDay(text);
        if (time is null)
            field.Error($"is {Spelling.Quote(text)}, which is not a time of day.", "Write it like 08:30.");
        return time?.TotalHours ?? double.NaN;
    }

    private static Distribution Read(
        Field field,
        Bounds bounds,
        Func<Field, double> value,
        Func<Field, double> spread
    ) =>
        field.Node is not MapNode
            ? Distribution.Exactly(value(field))
            : field.AsSection<Distribution>(section =>
            {
                if (section.Optional("values") is { } values)
                    return ReadChoice(values, section.Optional("weights"), value);
                if (section.Optional("quantiles") is { } quantiles)
                    return ReadQuantiles(quantiles, value);
                if (section.Optional("mean") is null && section.Optional("sd") is null)
                {
                    var uniform = new Distribution.Uniform(
                        value(section.Required("min")),
                        value(section.Required("max"))
                    );
                    section.RequireOrder("min", uniform.Min, "max", uniform.Max);
                    return uniform;
                }

                var normal = new Distribution.Normal(
                    value(section.Required("mean")),
                    spread(section.Required("sd")),
                    section.Optional("min") is { } min ? value(min) : bounds.Min,
                    section.Optional("max") is { } max ? value(max) : bounds.Max
                );
                section.RequireOrder("min", normal.Min, "mean", normal.Mean);
                section.RequireOrder("mean", normal.Mean, "max", normal.Max);
                return normal;
            });

    private static Distribution ReadQuantiles(Field field, Func<Field, double> value)
    {
        var values = field.AsList().ConvertAll(item => value(item));
        if (values.Count > 1 && !values.Zip(values.Skip(1)).Any(pair => pair.Second < pair.First))
            return new Distribution.Quantiles(values);
        if (field.Node is ListNode)
            field.Error("needs two or more values that never fall.", "List them from the lowest to the highest.");
        return Distribution.Exactly(double.NaN);
    }

    private static Distribution ReadChoice(Field valuesField, Field? weightsField, Func<Field, double> value)
    {
        var values = valuesField.AsList().ConvertAll(item => value(item));
        var weights = weightsField?.AsList().ConvertAll(item => item.AsNumber(Bounds.NotNegative))
            ?? values.ConvertAll(_ => 1.0);
        if (weights.Count == values.Count && weights.Sum() > 0)
            return new Distribution.Choice(values, weights);
        if (valuesField.Node is ListNode && !double.IsNaN(weights.Sum()))
        {
            valuesField.Error(
                $"has {Text.Count(values.Count, "value")} and {Text.Count(weights.Count, "weight")}.",
                "Give at least one value, one weight for each, and a weight above 0."
            );
        }

        return Distribution.Exactly(double.NaN);
    }
}
