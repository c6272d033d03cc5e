namespace GridTwin.Model;

/// <summary>How the drivers of a car park depart from their expected sessions.</summary>
/// <param name="LateHours">Arriving later than expected.</param>
/// <param name="EarlyHours">Leaving earlier than stated.</param>
/// <param name="EmptierKwh">Arriving with less energy than expected.</param>
/// <param name="NoShowShare">The share who do not come at all.</param>
/// <param name="Unannounced">Further cars that nobody expects.</param>
internal sealed record DriverBehaviour(
    DriverHabit? LateHours,
    DriverHabit? EarlyHours,
    DriverHabit? EmptierKwh,
    double NoShowShare,
    SessionPattern? Unannounced
);

/// <summary>Something that a share of the drivers do, and by how much.</summary>
internal sealed record DriverHabit(double Share, Distribution Amount);
