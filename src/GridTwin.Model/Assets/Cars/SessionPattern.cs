namespace GridTwin.Model;

/// <summary>A statistical description from which sessions are drawn.</summary>
/// <param name="PerWeekday">How many cars come on a weekday.</param>
/// <param name="PerWeekendDay">How many come on a Saturday or a Sunday.</param>
/// <param name="Groups">The kinds of driver.</param>
/// <param name="Scale">A factor on the number of cars.</param>
internal sealed record SessionPattern(
    Distribution PerWeekday,
    Distribution PerWeekendDay,
    IReadOnlyList<DriverGroup> Groups,
    double Scale = 1
)
{
    /// <summary>For how many days before the run sessions are drawn too.</summary>
    public int HistoryDays { get; init; } = LocalDays.HistoryDays;
}

/// <summary>
/// Drivers with similar habits. Their need is given either as a metered energy or by their batteries.
/// </summary>
internal sealed record DriverGroup(
    double Weight,
    double WeekendWeight,
    Distribution ArrivalHour,
    Distribution StayHours,
    Distribution? EnergyKwh,
    CarBatteries? Batteries
)
{
    /// <summary>By the keys of <see cref="CarDetails"/>.</summary>
    public IReadOnlyDictionary<string, Distribution> Details { get; init; } = new Dictionary<string, Distribution>();

    public ChargingCurve? Curve { get; init; }
}

/// <summary>The batteries of a group's cars, and the share of those cars that allow V2G.</summary>
internal sealed record CarBatteries(
    Distribution CapacityKwh,
    Distribution SocArrival,
    Distribution SocTarget,
    double V2gShare
);
