namespace GridTwin.Model;

/// <summary>The <c>reality:</c> section.</summary>
/// <param name="Site">The site with its true parameters and actual profiles, before anything random is drawn.</param>
/// <param name="Profiles">The profiles that have a forecast error, or of which only the past is known.</param>
/// <param name="Drivers">By the id of the car park.</param>
/// <param name="TrueValues">The keys that are given another value than the twin expects.</param>
/// <param name="Faults">In the file's order.</param>
/// <param name="Uncertainty">The profiles' errors, ranges and histories.</param>
internal sealed record Reality(
    Site Site,
    IReadOnlyDictionary<ProfileKey, ProfileReality> Profiles,
    IReadOnlyDictionary<string, DriverBehaviour> Drivers,
    IReadOnlyList<TrueValue> TrueValues,
    IReadOnlyList<FaultRisk> Faults,
    Uncertainty Uncertainty
);

/// <summary>A key of an asset or of the weather. Its value stands right there, or where <paramref name="IsUnderActual"/> below it.</summary>
internal sealed record TrueValue(ProfileKey Key, bool IsUnderActual);

internal sealed record ProfileReality(ForecastError? Error, bool OnlyPastKnown, bool HasActual);

internal sealed record DriverBehaviour(
    DriverHabit? LateHours,
    DriverHabit? EarlyHours,
    DriverHabit? EmptierKwh,
    double StayAwayShare,
    SessionPattern? Unannounced
);

/// <summary>Something that a share of the drivers do, and by how much.</summary>
internal sealed record DriverHabit(double Share, Distribution Amount);
