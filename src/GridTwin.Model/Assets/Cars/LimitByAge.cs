namespace GridTwin.Model;

/// <summary>
/// A limit that depends on the age of a car's battery. The first band that the age is below applies. The last band
/// applies to all older batteries, and where the age is not known.
/// </summary>
internal sealed record LimitByAge(IReadOnlyList<(double BelowYears, int Limit)> Bands)
{
    public int For(CarDetails car) =>
        Bands.FirstOrDefault(band => car.BatteryAgeYears < band.BelowYears, defaultValue: Bands[^1]).Limit;
}
