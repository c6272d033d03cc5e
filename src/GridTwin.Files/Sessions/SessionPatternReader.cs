namespace GridTwin.Files;

/// <summary>Reads the statistical description of sessions, from which a run draws its cars.</summary>
internal static class SessionPatternReader
{
    private static readonly Bounds CarsPerDay = Bounds.Between(0, 100_000);
    private static readonly Bounds CapacityKwh = Bounds.Between(0.1, 1e6);
    private static readonly Bounds Scale = Bounds.Between(0, 1000);

    /// <summary>The description may be in a file of its own, as <c>gridtwin fit</c> writes it.</summary>
    public static SessionPattern? Read(Section section, ReadContext context)
    {
        var scale = section.Number("scale", Scale, fallback: 1);
        var pattern = section.Optional("description") is { } path
            ? context.Problems.Attempt(() => ReadFile(path, context))
            : ReadPattern(section);
        return pattern is null ? null : pattern with { Scale = scale };
    }

    private static SessionPattern ReadFile(Field path, ReadContext context)
    {
        var file = context.Open(path);
        var root = YamlTree.Parse(file.ReadText(), file.At, context.Problems);
        return new Field(root, "the description", root.Place, context.Problems).AsSection(ReadPattern);
    }

    private static SessionPattern ReadPattern(Section section)
    {
        var perWeekday = DistributionReader.OfNumbers(section.Required("per_day"), CarsPerDay);
        var perWeekendDay = section.Optional("per_weekend_day") is { } weekend
            ? DistributionReader.OfNumbers(weekend, CarsPerDay)
            : perWeekday;
        var groups = section.Optional("groups") is { } list
            ? ReadGroups(list)
            : [ReadGroup(section, weight: 1, weekendWeight: 1)];
        return new SessionPattern(perWeekday, perWeekendDay, groups);
    }

    private static List<DriverGroup> ReadGroups(Field field)
    {
        var groups = field.AsList().ConvertAll(item => item.AsSection(ReadWeightedGroup));
        var lacksWeight = groups.Sum(group => group.Weight) <= 0 || groups.Sum(group => group.WeekendWeight) <= 0;
        if (field.Node is ListNode && lacksWeight)
        {
            field.Error(
                "has no group with a weight above 0, on weekdays or at weekends.",
                "Add a group, or raise a weight."
            );
        }

        return groups;
    }

    private static DriverGroup ReadWeightedGroup(Section section)
    {
        var weight = section.Number("weight", Bounds.NotNegative, fallback: 1);
        var weekendWeight = section.Number("weekend_weight", Bounds.NotNegative, fallback: weight);
        return ReadGroup(section, weight, weekendWeight);
    }

    private static DriverGroup ReadGroup(Section section, double weight, double weekendWeight)
    {
        var arrivalHour = DistributionReader.OfClockTimes(section.Required("arrival"));
        var stayHours = DistributionReader.OfHours(section.Required("stay"));
        var group = new DriverGroup(weight, weekendWeight, arrivalHour, stayHours, EnergyKwh: null, Batteries: null)
        {
            Details = ReadCarDetails(section),
            Curve = ChargingCurveReader.ReadOfCar(section),
        };
        if (!SessionList.IsMetered(section))
            return group with { Batteries = ReadBatteries(section) };

        section.Forbid("energy_kwh", [.. SessionList.BatteryKeys, "v2g_share"]);
        return group with { EnergyKwh = ReadNumbers(section, "energy_kwh", Bounds.NotNegative) };
    }

    private static Dictionary<string, Distribution> ReadCarDetails(Section section)
    {
        var details = new Dictionary<string, Distribution>();
        foreach (var key in CarDetails.Keys)
        {
            if (section.Optional(key) is { } field)
                details[key] = DistributionReader.OfNumbers(field, CarDetailBounds.Of(key));
        }

        // Where the two ranges only overlap, a car that is drawn with a minimum above its rating charges at that.
        var lowestMinKw = details.GetValueOrDefault(CarDetails.MinChargeKey)?.ValueAt(position: 0) ?? 0;
        if (details.GetValueOrDefault(CarDetails.ChargeKey)?.ValueAt(position: 1) is { } highestRatedKw)
            section.RequireOrder(CarDetails.MinChargeKey, lowestMinKw, CarDetails.ChargeKey, highestRatedKw);
        return details;
    }

    private static CarBatteries ReadBatteries(Section section) =>
        new(
            ReadNumbers(section, "capacity_kwh", CapacityKwh),
            ReadNumbers(section, "soc_arrival", Bounds.Fraction),
            ReadNumbers(section, "soc_target", Bounds.Fraction),
            section.Number("v2g_share", Bounds.Fraction, fallback: 1)
        );

    private static Distribution ReadNumbers(Section section, string key, Bounds bounds) =>
        DistributionReader.OfNumbers(section.Required(key), bounds);
}
