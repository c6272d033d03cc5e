namespace GridTwin.Simulation;

/// <summary>The cells and converter of a battery or a car, or the tank of a thermal store.</summary>
internal sealed class EnergyStore(
    ChargingModel charging,
    double capacityKwh,
    double storedKwh,
    Profile availability,
    Site site
)
{
    private const double RoundingKw = 1e-9;
    private const double NegligibleDecay = 1e-6;

    private double _availableShare = 1;
    private double _taperLimitKw = double.PositiveInfinity;

    // The power with which it last ran, and the end of the tick in which it did so.
    private (double Kw, Instant Until) _lastRun = (0, Instant.MinValue);

    public double CapacityKwh { get; private set; } = capacityKwh;

    public double StoredKwh { get; private set; } = storedKwh;

    public double Soc => StoredKwh / CapacityKwh;

    /// <summary>The present rate of change of stored energy.</summary>
    public double StoredKw { get; private set; }

    /// <summary>The power that it may still take at its ceiling, to make up for its losses.</summary>
    public double HoldingKw { get; set; }

    /// <inheritdoc cref="Instruction.IsDark"/>
    public bool IsDark { get; set; }

    /// <summary>The signed power that a shared cabinet gives it. Null if it shares none.</summary>
    public double? ShareKw { get; set; }

    /// <summary>The power at which it would run if it had its cabinet to itself.</summary>
    public double UnsharedKw { get; private set; }

    private double AvailableChargeKw => charging.ChargeKw * _availableShare;

    private double AvailableDischargeKw => charging.DischargeKw * _availableShare;

    public void Advance(double hours) => StoredKwh += StoredKw * hours;

    public void Take(double kwh) => StoredKwh -= kwh;

    /// <summary>Keeps the state of charge, so the energy in the lost capacity is lost with it.</summary>
    public void Shrink(double newCapacityKwh)
    {
        StoredKwh = Soc * newCapacityKwh;
        CapacityKwh = newCapacityKwh;
    }

    public bool IsDownTo(double floorKwh) => StoredKwh <= floorKwh + Tolerance.StoredKwh;

    public bool IsUpTo(double ceilingKwh) => StoredKwh >= ceilingKwh - Tolerance.StoredKwh;

    public void Revise(Profile newAvailability) => availability = newAvailability;

    public double LowestKw(double floorKwh) => IsDownTo(floorKwh) ? 0 : -AvailableDischargeKw;

    public double HighestKw(double ceilingKwh)
    {
        var limitKw = Math.Min(AvailableChargeKw, _taperLimitKw);
        return IsUpTo(ceilingKwh) ? Math.Min(HoldingKw, limitKw) : limitKw;
    }

    /// <summary>Null for a store that cannot discharge.</summary>
    public Headroom? HeadroomAbove(double floorKwh)
    {
        if (charging.DischargeKw <= 0)
            return null;

        var spareKwh = (StoredKwh - floorKwh) * charging.DischargeEfficiency;
        return new Headroom(LowestKw(floorKwh), spareKwh, SpareKwhPerHour: StoredKw * charging.DischargeEfficiency);
    }

    /// <summary>Runs as near to <paramref name="askedKw"/> as it can, and asks to be woken when that changes.</summary>
    public void Run(
        double askedKw,
        double floorKwh,
        double ceilingKwh,
        double leakKw,
        Instant now,
        AssetReading reading
    )
    {
        _availableShare = IsDark ? 0 : availability.At(now);
        reading.WakeAt(availability.NextChangeAfter(now));
        _taperLimitKw = charging.Curve is { } curve ? CurveLimitKw(curve, now) : TaperLimitKw(now);

        UnsharedKw = Math.Clamp(askedKw, LowestKw(floorKwh), HighestKw(ceilingKwh));
        var powerKw = ShareKw is { } shareKw
            ? Math.Clamp(UnsharedKw, Math.Min(0, shareKw), Math.Max(0, shareKw))
            : UnsharedKw;
        var isCharging = powerKw > 0;
        StoredKw = charging.StoredKw(powerKw) - leakKw;
        if (isCharging && StoredKw > 0 && IsUpTo(ceilingKwh))
            StoredKw = 0;

        // An empty store can lose only what it is being charged with.
        if (StoredKw < 0 && IsDownTo(0))
            StoredKw = 0;
        if (StoredKw < 0 && leakKw > 0)
            reading.WakeAfter(now, StoredKwh / -StoredKw);

        // The power holds until the store reaches its floor, its ceiling, or the charge at which the taper limits it.
        var nextLimitKwh = isCharging ? ceilingKwh : floorKwh;
        var isTapering = powerKw >= _taperLimitKw - RoundingKw;
        if (isTapering)
            reading.WakeAt(site.NextTickAfter(now));
        else if (isCharging && charging.Taper is { } taper)
            nextLimitKwh = Math.Min(nextLimitKwh, taper.SocAt(powerKw / charging.ChargeKw) * CapacityKwh);

        if (charging.Curve is not null)
        {
            _lastRun = (powerKw, site.NextTickAfter(now));
            if (powerKw != 0)
                reading.WakeAt(_lastRun.Until);
        }

        var isApproachingLimit = powerKw * StoredKw > 0;
        if (isApproachingLimit)
            reading.WakeAfter(now, (nextLimitKwh - StoredKwh) / StoredKw);

        reading.PowerKw = powerKw;
        reading.Rates.Add((Quantity.LossKwh, powerKw - StoredKw));
        if (powerKw < 0)
            reading.Rates.Add((Quantity.DischargeKwh, -powerKw));
    }

    /// <summary>A set-point beyond the rating, or beyond what a fault leaves of it.</summary>
    public Breach? RatingBreach(double askedKw)
    {
        var possibleKw = Math.Clamp(askedKw, -AvailableDischargeKw, AvailableChargeKw);
        return SetPointBreach.BeyondRating(askedKw, possibleKw, _availableShare);
    }

    /// <summary>A set-point to discharge while the store is at its floor.</summary>
    public Breach? FloorBreach(double askedKw, double floorKwh)
    {
        var wouldDischarge = askedKw < -Tolerance.Kw && charging.DischargeKw > 0;
        if (!wouldDischarge || !IsDownTo(floorKwh))
            return null;

        const string Cause = "The set-point asks it to discharge, but it is at its minimum state of charge.";
        var socPerKwh = 1 / charging.DischargeEfficiency / CapacityKwh;
        return new Breach("soc_min", Cause, -askedKw, Violation.SocUnit, socPerKwh);
    }

    /// <summary>The part of a set-point to charge that is refused while the store is at its ceiling.</summary>
    public Breach? CeilingBreach(double refusedKw, double ceilingKwh)
    {
        var wouldCharge = refusedKw > Tolerance.Kw && charging.ChargeKw > 0;
        if (!wouldCharge || !IsUpTo(ceilingKwh))
            return null;

        const string Cause = "The set-point asks it to charge, but it is at its maximum state of charge.";
        var socPerKwh = charging.ChargeEfficiency / CapacityKwh;
        return new Breach("soc_max", Cause, refusedKw, Violation.SocUnit, socPerKwh);
    }

    public void ReportLevels(AssetReading reading)
    {
        // The levels are read on another thread, so they capture copies.
        var kwh = StoredKwh;
        var kw = StoredKw;
        var soc = Soc;
        var socPerHour = StoredKw / CapacityKwh;
        reading.Levels.Add((Quantity.StoredKwh, hours => kwh + (kw * hours)));
        reading.Levels.Add((Quantity.Soc, hours => soc + (socPerHour * hours)));
    }

    /// <summary>
    /// The mean of the curve until the next tick, which stores the same energy. Late in a tick that mean is above a
    /// falling curve, so a power that has been allowed stays allowed until the tick ends.
    /// </summary>
    private double CurveLimitKw(ChargingCurve curve, Instant now)
    {
        var meanKw = charging.MeanKwAlong(curve, StoredKwh, CapacityKwh, now.HoursUntil(site.NextTickAfter(now)));
        return now < _lastRun.Until ? Math.Max(meanKw, _lastRun.Kw) : meanKw;
    }

    /// <summary>
    /// A limit that falls linearly with the charge makes the power decay exponentially. This is the mean of that decay
    /// until the next tick, which stores the same energy.
    /// </summary>
    private double TaperLimitKw(Instant now)
    {
        if (charging.Taper is not { } taper || charging.ChargeKw == 0)
            return double.PositiveInfinity;
        if (!IsUpTo(taper.FromSoc * CapacityKwh))
            return double.PositiveInfinity;

        var limitKw = charging.ChargeKw * taper.FractionAt(Soc);
        var efficiency = charging.StoredKw(limitKw) / limitKw;
        var decayPerHour = taper.FallPerSoc * charging.ChargeKw * efficiency / CapacityKwh;
        var decay = decayPerHour * now.HoursUntil(site.NextTickAfter(now));
        return decay < NegligibleDecay ? limitKw : limitKw * (1 - Math.Exp(-decay)) / decay;
    }
}
