namespace GridTwin.Model;

/// <summary>How far a car park may use the batteries of the cars that are parked in it.</summary>
/// <param name="SocMin">No car is discharged below this state of charge.</param>
/// <param name="SocMax">No car is charged above this state of charge.</param>
internal sealed record CarUsageRules(double SocMin, double SocMax)
{
    /// <summary>No car is discharged below the charge that it came with.</summary>
    public bool KeepsArrivalCharge { get; init; }

    /// <summary>
    /// A car that cannot reach its target even at full power gives no V2G, and is owed only what it can reach.
    /// </summary>
    public bool ClassesByStay { get; init; }

    /// <summary>The fastest that a car's state of charge may change, in either direction.</summary>
    public double? MaxSocPerHour { get; init; }

    /// <summary>Changes between charging and discharging in one stay.</summary>
    public LimitByAge? MaxReversals { get; init; }

    /// <summary>Steps of one stay in which any power flows.</summary>
    public LimitByAge? MaxActiveSteps { get; init; }
}
