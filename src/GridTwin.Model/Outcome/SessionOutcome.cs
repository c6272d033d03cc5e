namespace GridTwin.Model;

internal enum SessionEnd
{
    Departed,
    StillParked,
    TurnedAway,
}

/// <summary>How one stay ended. Delivered energy is net, at the meter; <paramref name="FinalKwh"/> is what the battery holds.</summary>
internal sealed record SessionOutcome(
    CarPark Park,
    Session Session,
    SessionEnd End,
    double DeliveredKwh,
    double DischargedKwh,
    double FinalKwh
)
{
    /// <summary>What the driver asked for, at the meter.</summary>
    public double AskedKwh => Session.NeededKwh / Park.ChargingOf(Session).ChargeEfficiency;

    public double ShortfallKwh =>
        End == SessionEnd.StillParked ? 0 : Tolerance.Significant(Session.TargetKwh - FinalKwh);

    public Instant LeftAt => End == SessionEnd.TurnedAway ? Session.Arrival : Session.Departure;

    public static SessionOutcome TurnedAway(CarPark park, Session session) =>
        new(park, session, SessionEnd.TurnedAway, 0, 0, session.ArrivalKwh);

    public Violation? Shortfall() =>
        ShortfallKwh > 0
            ? new(Park.CarId(Session), "ev_shortfall", LeftAt, LeftAt, ShortfallKwh, "kWh", Cause())
            : null;

    private string Cause()
    {
        if (End == SessionEnd.TurnedAway)
            return "The car finds no free charger and is turned away.";
        if (Session.StatedDeparture > Session.Departure)
            return $"The driver leaves {Text.Number(Math.Ceiling((Session.StatedDeparture.Value - Session.Departure).TotalMinutes))} min earlier than stated.";
        return AskedKwh > Park.Hardware.Charging.ChargeKw * Session.Arrival.HoursUntil(Session.Departure)
            ? "The stay is too short to reach the target, even at full power."
            : $"The car takes {Text.Number(Math.Round(DeliveredKwh, 2))} kWh at the meter before it leaves, and needs {Text.Number(Math.Round(AskedKwh, 2))}.";
    }
}
