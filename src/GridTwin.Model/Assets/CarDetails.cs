namespace GridTwin.Model;

/// <summary>What one car has of its own. Null is the car park's value.</summary>
internal sealed record CarDetails(
    double? FeePerKwh,
    double? V2gPaymentPerKwh,
    double? ChargeKw,
    double? DischargeKw,
    double? BatteryAgeYears
)
{
    public static IReadOnlyList<string> Keys { get; } =
    ["fee_per_kwh", "v2g_payment_per_kwh", "charge_kw", "discharge_kw", "battery_age_years"];

    public static CarDetails None { get; } = From(_ => null);

    public static CarDetails From(Func<string, double?> valueOf) =>
        new(valueOf(Keys[0]), valueOf(Keys[1]), valueOf(Keys[2]), valueOf(Keys[3]), valueOf(Keys[4]));
}

/// <summary>A limit by the battery's age. The first band that the age is below holds; the last holds for all others, and where the age is not known.</summary>
internal sealed record LimitByAge(IReadOnlyList<(double BelowYears, int Most)> Bands)
{
    public int For(CarDetails car) =>
        Bands.FirstOrDefault(band => car.BatteryAgeYears < band.BelowYears, Bands[^1]).Most;
}

/// <summary>How a car has been used in its stay so far. Its direction is 1 if it last charged, −1 if it last discharged, and 0 before either.</summary>
internal readonly record struct CarUsage(int Direction, int Reversals, int ActiveSteps);
