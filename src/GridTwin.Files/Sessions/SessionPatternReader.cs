namespace GridTwin.Files;

/// <summary>Reads the statistical description of sessions.</summary>
internal static class SessionPatternReader
{
    private static readonly Bounds CarsPerDay = Bounds.Between(0, 100_000);

    /// <summary>The description may be in a file of its own, as <c>gridtwin fit</c> writes it.</summary>
    public static SessionPattern? Read(Section section, ReadContext context)
    {
        var scale = section.Number("scale", Bounds.Between(0, 1000), 1);
        var pattern = section.Optional("description") is not { } path
            ? ReadOwn(section)
            : context.Problems.Attempt(() =>
            {
                var file = context.Open(path);
                var root = YamlTree.Parse(file.Content, file.At, context.Problems);
                return new Field(root, "the description", root.Place, context.Problems).AsSection(ReadOwn);
            });
        return pattern is null ? null : pattern with { Scale = scale };
    }

    private static SessionPattern ReadOwn(Section section)
    {
        var perDay = DistributionReader.OfNumbers(section.Required("per_day"), CarsPerDay);
        var perWeekendDay = section.Optional("per_weekend_day") is { } weekend
            ? DistributionReader.OfNumbers(weekend, CarsPerDay)
            : perDay;
        if (section.Optional("groups") is not { } field)
            return new(perDay, perWeekendDay, [ReadGroup(section, 1, 1)]);

        var groups = field
            .AsList()
            .ConvertAll(item =>
                item.AsSection(group =>
                {
                    var weight = group.Number("weight", Bounds.NotNegative, 1);
                    return ReadGroup(group, weight, group.Number("weekend_weight", Bounds.NotNegative, weight));
                })
            );
        if (
            field.Node is ListNode
            && (groups.Sum(group => group.Weight) <= 0 || groups.Sum(group => group.WeekendWeight) <= 0)
        )
        {
            field.Error(
                "has no group with a weight above 0, on weekdays or at weekends.",
                "Add a group, or raise a weight."
            );
        }

        return new(perDay, perWeekendDay, groups);
    }

    private static DriverGroup ReadGroup(Section section, double weight, double weekendWeight)
    {
        Distribution Numbers(string key, Bounds bounds) => DistributionReader.OfNumbers(section.Required(key), bounds);
        var group = new DriverGroup(
            weight,
            weekendWeight,
            DistributionReader.OfClockTimes(section.Required("arrival")),
            DistributionReader.OfHours(section.Required("stay")),
            null,
            null
        )
        {
            Details = CarDetails
                .Keys.Where(key => section.Optional(key) is not null)
                .ToDictionary(key => key, key => Numbers(key, Bounds.NotNegative)),
        };
        if (
            section.Optional("energy_kwh") is not null
            || !SessionList.BatteryKeys.Any(key => section.Optional(key) is not null)
        )
        {
            section.Forbid("energy_kwh", [.. SessionList.BatteryKeys, "v2g_share"]);
            return group with { EnergyKwh = Numbers("energy_kwh", Bounds.NotNegative) };
        }

        return group with
        {
            Batteries = new(
                Numbers("capacity_kwh", Bounds.Between(0.1, 1e6)),
                Numbers("soc_arrival", Bounds.Fraction),
                Numbers("soc_target", Bounds.Fraction),
                section.Number("v2g_share", Bounds.Fraction, 1)
            ),
        };
    }
}
