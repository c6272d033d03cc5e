namespace GridTwin.Files;

/// <summary>Reads the statistical description of sessions.</summary>
internal static class SessionPatternReader
{
    private static readonly Bounds CarsPerDay = Bounds.Between(0, 100_000);

    public static SessionPattern Read(Section section)
    {
        Distribution Numbers(string key, Bounds bounds) => DistributionReader.OfNumbers(section.Required(key), bounds);

        var perDay = Numbers("per_day", CarsPerDay);
        var perWeekendDay = section.Optional("per_weekend_day") is { } weekend ? DistributionReader.OfNumbers(weekend, CarsPerDay) : perDay;
        var pattern = new SessionPattern(perDay, perWeekendDay, DistributionReader.OfClockTimes(section.Required("arrival")), DistributionReader.OfHours(section.Required("stay")), null, null)
        {
            Details = CarDetails.Keys.Where(key => section.Optional(key) is not null).ToDictionary(key => key, key => Numbers(key, Bounds.NotNegative)),
        };
        if (section.Optional("energy_kwh") is not null || !SessionList.BatteryKeys.Any(key => section.Optional(key) is not null))
        {
            section.Forbid("energy_kwh", [.. SessionList.BatteryKeys, "v2g_share"]);
            return pattern with { EnergyKwh = Numbers("energy_kwh", Bounds.NotNegative) };
        }

        return pattern with
        {
            Batteries = new(Numbers("capacity_kwh", Bounds.Between(0.1, 1e6)), Numbers("soc_arrival", Bounds.Fraction), Numbers("soc_target", Bounds.Fraction), section.Number("v2g_share", Bounds.Fraction, 1)),
        };
    }
}
