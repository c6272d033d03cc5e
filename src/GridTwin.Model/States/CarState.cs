namespace GridTwin.Model;

/// <summary>A parked car as its charger sees it. The session is the one that the driver stated.</summary>
internal sealed record CarState(ParkedCar Car, double StoredKwh, double StoredKw, double MinKw, double MaxKw)
    : AssetState
{
    public string Id => Car.Id;

    public CarPark Park => Car.Park;

    public int Charger => Car.Charger;

    public Session Session
    {
        get => Car.Session;
        init => Car = new ParkedCar(Id, Park, Charger, value);
    }

    /// <inheritdoc cref="ParkedCar.Charging"/>
    public ChargingModel Charging => Car.Charging;

    /// <summary>Tracked only where the car park limits reversals or active steps.</summary>
    public CarUsage Usage { get; init; }

    /// <summary>How many of its station's phases its set-point uses. It is 0 without a station.</summary>
    public int PhasesInUse { get; init; }

    /// <summary>Whether it draws nothing for now, because its station pauses to switch phases.</summary>
    public bool IsSwitching { get; init; }

    /// <summary>Null in a car park without stations.</summary>
    public Pilot? Pilot => Car.Pilot;

    /// <summary>The set-point below which the car takes nothing.</summary>
    public double MinChargeKw => Car.MinChargeKw;

    public double MissingKwh => Math.Max(0, Session.TargetKwh - StoredKwh);

    public override AssetState After(double hours)
    {
        if (StoredKw == 0 || hours == 0)
            return this;

        var moved = this with { StoredKwh = StoredKwh + (StoredKw * hours) };

        // A car that was full can take power again once it has given some.
        var hasLeftCeiling = MaxKw == 0 && StoredKw < 0 && moved.StoredKwh < Park.CeilingKwh(Session);
        if (!hasLeftCeiling)
            return moved;
        return moved with { MaxKw = Charging.MaxChargeKwAt(moved.StoredKwh / Session.CapacityKwh) };
    }

    public override AssetState WithSensorError(double factor) =>
        this with
        {
            StoredKwh = Math.Clamp(StoredKwh * factor, 0, Session.CapacityKwh),
        };

    /// <summary>
    /// The car's laxity: how long it could wait, and still reach its target at full power by the stated departure.
    /// </summary>
    public double LaxityHours(Instant now)
    {
        var chargingHours = Charging.HoursToCharge(StoredKwh, Session.TargetKwh, Session.CapacityKwh);
        return now.HoursUntil(Session.Departure) - chargingHours;
    }

    /// <summary>
    /// The set-point for the highest draw, up to this one, that the station's levels allow. A car that is to take all
    /// that it can is offered at least that much, on all its phases.
    /// </summary>
    public double LevelKwFor(double drawKw)
    {
        if (Pilot is not { } pilot)
            return drawKw;
        if (drawKw > 0 && drawKw >= MaxKw - Tolerance.Kw)
            return pilot.RoundUpKw(Math.Max(drawKw, pilot.AllPhasesMinKw));

        var givesAllItCan = drawKw < 0 && drawKw <= MinKw;
        return givesAllItCan ? pilot.RoundUpKw(drawKw) : pilot.RoundDownKw(drawKw);
    }

    /// <summary>
    /// A draw below the minimum becomes none, unless it is all that the car takes, which the minimum set-point gives
    /// it.
    /// </summary>
    public override SetPoint SetPointFor(double drawKw, SetPoint present)
    {
        drawKw = LevelKwFor(drawKw);
        var minKw = drawKw > 0 ? MinChargeKw : Park.MinDischargeKwOf(Session);
        if (Math.Abs(drawKw) >= minKw - (Tolerance.Kw / 2))
            return present with { PowerKw = drawKw };

        var takesNoMore = drawKw > 0 && drawKw >= MaxKw - Tolerance.Kw;
        return present with { PowerKw = takesNoMore ? minKw : 0 };
    }

    public override double DrawKwUnder(SetPoint? setPoint)
    {
        if (setPoint is not { } command)
            return 0;

        var hasStoppedAtTarget = command.UntilTarget && MissingKwh <= Tolerance.StoredKwh;
        var offeredKw = Pilot?.OfferedKw(command.PowerKw) ?? command.PowerKw;
        return hasStoppedAtTarget ? 0 : Math.Clamp(offeredKw, MinKw, MaxKw);
    }
}
