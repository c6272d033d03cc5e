namespace GridTwin.Simulation;

/// <summary>The order in which an island calls on its assets is set by these roles.</summary>
internal enum BalancingRole
{
    Renewable,
    Store,
    Generator,
    Hydrogen,
    Car,
    Load,
}

/// <summary>How far an asset's draw can be forced, right now, to balance an island.</summary>
internal sealed record Flexibility(BalancingRole Role, double LowestKw, double HighestKw);

/// <summary>What a store can give as reserve: down to its lowest draw, and the energy above its floor, at the terminals.</summary>
internal readonly record struct Headroom(double LowestKw, double SpareKwh, double SpareKwhPerHour);

/// <summary>Something that happened, for the log of events.</summary>
internal sealed record RunEvent(Instant Time, string Asset, string Kind, string Detail = "");

/// <summary>An asset's answer to an instruction: what it does from now on, and what has just happened to it.</summary>
internal sealed class AssetReading
{
    /// <summary>In the asset's own sign.</summary>
    public double PowerKw { get; set; }

    public AssetState? State { get; set; }

    public Breach? Breach { get; set; }

    public Flexibility? Flexibility { get; set; }

    public Headroom? Headroom { get; set; }

    public Instant NextChange { get; private set; } = Instant.MaxValue;

    /// <summary>A car has left, and its actor stops.</summary>
    public bool IsGone { get; set; }

    /// <summary>A car has what it truly needs, whatever its driver stated.</summary>
    public bool HasReachedTarget { get; set; }

    /// <summary>For a parked car, how its stay stands some hours after this reading.</summary>
    public Func<double, SessionOutcome>? StayAfter { get; set; }

    /// <summary>Amounts an hour, until the next reading.</summary>
    public List<(Quantity Quantity, double PerHour)> Rates { get; } = [];

    /// <summary>Amounts that fell due since the last reading.</summary>
    public List<(Quantity Quantity, double Amount)> Amounts { get; } = [];

    /// <summary>Levels by the hours since this reading. They are read on another thread, so they may capture only values.</summary>
    public List<(Quantity Quantity, Func<double, double> After)> Levels { get; } = [];

    public List<RunEvent> Events { get; } = [];

    public List<Violation> Violations { get; } = [];

    public List<SessionOutcome> Outcomes { get; } = [];

    /// <summary>Cars that have just been given a charger.</summary>
    public List<CarPhysics> Arrivals { get; } = [];

    public void AddFinalMiss(FinalShortfall? miss)
    {
        if (miss is null)
            return;
        Amounts.Add((Quantity.FinalMissKwh, miss.Kwh));
        Violations.Add(miss.Violation);
    }

    public void WakeAt(Instant time) => NextChange = Instant.Min(NextChange, time);

    public void WakeAfter(Instant now, double hours) => WakeAt(now.PlusHours(hours));

    public static Breach? Derated(double askedKw, double possibleKw) =>
        Math.Abs(askedKw) > Math.Abs(possibleKw) + Tolerance.Kw
            ? Breach.OfPower(
                "derated",
                "A fault keeps it from following its set-point.",
                Math.Abs(askedKw - possibleKw)
            )
            : null;

    public static Breach? OutOfRange(double askedKw, double possibleKw) =>
        Math.Abs(askedKw - possibleKw) > Tolerance.Kw
            ? Breach.OfPower(
                "power_limit",
                "The set-point is outside the range in which the asset can run.",
                Math.Abs(askedKw - possibleKw)
            )
            : null;
}
