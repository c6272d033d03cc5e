namespace GridTwin.Simulation;

/// <summary>The cells and converter of a battery or a car.</summary>
internal sealed class EnergyStore(
    ChargingModel charging,
    double capacityKwh,
    double storedKwh,
    Profile availability,
    Site site
)
{
    private double _available = 1;
    private double _taperedKw = double.PositiveInfinity;

    public double CapacityKwh { get; private set; } = capacityKwh;

    public double StoredKwh { get; private set; } = storedKwh;

    public double Soc => StoredKwh / CapacityKwh;

    /// <summary>The present rate of change of stored energy.</summary>
    public double StoredKw { get; private set; }

    /// <summary>What it may still take at its ceiling.</summary>
    public double HoldingKw { get; set; }

    public void Advance(double hours) => StoredKwh += StoredKw * hours;

    /// <summary>Keeps the state of charge, so the energy in the lost part goes with it.</summary>
    public void Shrink(double newCapacityKwh) => (StoredKwh, CapacityKwh) = (Soc * newCapacityKwh, newCapacityKwh);

    public bool IsDownTo(double floorKwh) => StoredKwh <= floorKwh + Tolerance.StoredKwh;

    public bool IsUpTo(double ceilingKwh) => StoredKwh >= ceilingKwh - Tolerance.StoredKwh;

    public double LowestKw(double floorKwh) => IsDownTo(floorKwh) ? 0 : -charging.DischargeKw * _available;

    public double HighestKw(double ceilingKwh) =>
        Math.Min(
            IsUpTo(ceilingKwh) ? HoldingKw : double.PositiveInfinity,
            Math.Min(charging.ChargeKw * _available, _taperedKw)
        );

    public Headroom? HeadroomAbove(double floorKwh) =>
        charging.DischargeKw > 0
            ? new(
                LowestKw(floorKwh),
                (StoredKwh - floorKwh) * charging.DischargeEfficiency,
                StoredKw * charging.DischargeEfficiency
            )
            : null;

    public void Take(double kwh) => StoredKwh -= kwh;

    /// <summary>A set-point beyond the rating, or beyond what a fault leaves of it.</summary>
    public Breach? BeyondRating(double askedKw)
    {
        var possibleKw = Math.Clamp(askedKw, -charging.DischargeKw * _available, charging.ChargeKw * _available);
        return _available < 1
            ? AssetReading.Derated(askedKw, possibleKw)
            : AssetReading.OutOfRange(askedKw, possibleKw);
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
        _available = availability.At(now);
        reading.WakeAt(availability.NextChangeAfter(now));
        _taperedKw = TaperedKw(now);
        var powerKw = Math.Clamp(askedKw, LowestKw(floorKwh), HighestKw(ceilingKwh));
        var untilKwh = powerKw > 0 ? ceilingKwh : floorKwh;
        if (powerKw >= _taperedKw - 1e-9)
            reading.WakeAt(site.NextTickAfter(now));
        else if (powerKw > 0 && charging.Taper is { } taper)
            untilKwh = Math.Min(untilKwh, taper.SocAt(powerKw / charging.ChargeKw) * CapacityKwh);

        StoredKw = charging.StoredKw(powerKw) - leakKw;
        if (powerKw > 0 && StoredKw > 0 && IsUpTo(ceilingKwh))
            StoredKw = 0;
        if (powerKw * StoredKw > 0)
            reading.WakeAfter(now, (untilKwh - StoredKwh) / StoredKw);
        reading.PowerKw = powerKw;
        reading.Rates.Add((Quantity.LossKwh, powerKw - StoredKw));
        if (powerKw < 0)
            reading.Rates.Add((Quantity.DischargeKwh, -powerKw));
    }

    /// <summary>A set-point to discharge that the floor refuses.</summary>
    public Breach? BelowFloor(double askedKw, double floorKwh) =>
        askedKw < -Tolerance.Kw && charging.DischargeKw > 0 && IsDownTo(floorKwh)
            ? new(
                "soc_min",
                "It is told to discharge, but is at its lowest charge.",
                -askedKw,
                Violation.SocUnit,
                1 / charging.DischargeEfficiency / CapacityKwh
            )
            : null;

    /// <summary>The part of a set-point to charge that the ceiling refuses.</summary>
    public Breach? AboveCeiling(double refusedKw, double ceilingKwh) =>
        refusedKw > Tolerance.Kw && charging.ChargeKw > 0 && IsUpTo(ceilingKwh)
            ? new(
                "soc_max",
                "It is told to charge, but is at its highest charge.",
                refusedKw,
                Violation.SocUnit,
                charging.ChargeEfficiency / CapacityKwh
            )
            : null;

    public void ReportLevels(AssetReading reading)
    {
        var (kwh, kw, soc, socPerHour) = (StoredKwh, StoredKw, Soc, StoredKw / CapacityKwh);
        reading.Levels.Add((Quantity.StoredKwh, hours => kwh + (kw * hours)));
        reading.Levels.Add((Quantity.Soc, hours => soc + (socPerHour * hours)));
    }

    // A limit that falls in line with the charge makes power decay exponentially. Its mean over a tick stores just as much.
    private double TaperedKw(Instant now)
    {
        if (charging.Taper is not { } taper || charging.ChargeKw == 0 || !IsUpTo(taper.FromSoc * CapacityKwh))
            return double.PositiveInfinity;

        var limitKw = charging.ChargeKw * taper.FractionAt(Soc);
        var decay =
            taper.FallPerSoc
            * charging.ChargeKw
            * (charging.StoredKw(limitKw) / limitKw)
            / CapacityKwh
            * now.HoursUntil(site.NextTickAfter(now));
        return decay < 1e-6 ? limitKw : limitKw * (1 - Math.Exp(-decay)) / decay;
    }
}
