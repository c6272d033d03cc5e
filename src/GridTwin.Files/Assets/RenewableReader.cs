namespace GridTwin.Files;

/// <summary>Reads the keys that PV and wind have in common.</summary>
internal static class RenewableReader
{
    /// <summary>The available power, if the twin gives it as a profile instead of modelling it from weather.</summary>
    public static Profile? ReadPowerKw(Section section, ReadContext context)
    {
        var field = section.Optional("power_kw");
        return ProfileReader.ReadOptional(field, context, PhysicalDimension.Power, mayBeNegative: false);
    }

    public static double ReadCostPerKwh(Section section) => section.Number("cost_per_kwh", Bounds.Any, fallback: 0);

    public static double ReadYieldFactor(Section section) =>
        section.Number("yield_factor", Bounds.Between(0, 10), fallback: 1);

    public static int ReadCount(Section section) => section.Optional("count")?.AsWholeNumber(Bounds.NotNegative) ?? 1;

    /// <summary>Reads the rating of one unit, and checks that the twin has the weather profile to drive it.</summary>
    public static double ReadRatedKw(Section section, Profile? weatherProfile, string weatherKey)
    {
        // With neither a rating nor a profile, it is the profile that is reported as missing.
        if (section.Optional("rated_kw") is not { } rating)
            return section.Number("power_kw", Bounds.NotNegative);

        WeatherReader.Require(rating, weatherProfile, weatherKey);
        return rating.AsNumber(Bounds.NotNegative);
    }
}
