namespace GridTwin.Simulation;

/// <summary>The cells and converter of a battery or a car.</summary>
internal sealed class Store(Charging charging, double capacityKwh, double storedKwh, Site site)
{
    public double CapacityKwh { get; private set; } = capacityKwh;

    public double StoredKwh { get; private set; } = storedKwh;

    public double Soc => StoredKwh / CapacityKwh;

    /// <summary>The present rate of change of stored energy.</summary>
    public double StoredKw { get; private set; }

    public void Advance(double hours) => StoredKwh += StoredKw * hours;

    /// <summary>Keeps the state of charge, so the energy in the lost part goes with it.</summary>
    public void Shrink(double newCapacityKwh) => (StoredKwh, CapacityKwh) = (Soc * newCapacityKwh, newCapacityKwh);

    public double LowestKw(double floorKwh) => StoredKwh > floorKwh + Tolerance.StoredKwh ? -charging.DischargeKw : 0;

    public double HighestKw(double ceilingKwh) => StoredKwh < ceilingKwh - Tolerance.StoredKwh ? charging.ChargeKw * (charging.Taper?.FractionAt(Soc) ?? 1) : 0;

    /// <summary>Runs as near to <paramref name="askedKw"/> as it can, and asks to be woken when that changes.</summary>
    public void Run(double askedKw, double floorKwh, double ceilingKwh, double leakKw, Instant now, Reading reading)
    {
        var powerKw = Math.Clamp(askedKw, LowestKw(floorKwh), HighestKw(ceilingKwh));
        var untilKwh = powerKw > 0 ? ceilingKwh : floorKwh;
        if (powerKw > 0 && charging.Taper is { } taper)
        {
            var taperKwh = taper.SocAt(powerKw / charging.ChargeKw) * CapacityKwh;
            if (StoredKwh < taperKwh - Tolerance.StoredKwh) untilKwh = Math.Min(untilKwh, taperKwh);
            else powerKw = TaperedKw(taper, powerKw, now, reading);
        }

        StoredKw = charging.StoredKw(powerKw) - leakKw;
        if (powerKw * StoredKw > 0) reading.WakeAfter(now, (untilKwh - StoredKwh) / StoredKw);
        reading.PowerKw = powerKw;
        reading.Rates.Add((Quantity.LossKwh, powerKw - StoredKw));
        if (powerKw < 0) reading.Rates.Add((Quantity.DischargeKwh, -powerKw));
    }

    /// <summary>A set-point to discharge that the floor refuses.</summary>
    public Breach? BelowFloor(double askedKw, double floorKwh) => askedKw < -Tolerance.Kw && charging.DischargeKw > 0 && LowestKw(floorKwh) == 0
        ? new("soc_min", "It is told to discharge, but is at its lowest charge.", -askedKw, Violation.SocUnit, 1 / charging.DischargeEfficiency / CapacityKwh)
        : null;

    // A limit that falls in line with the charge makes power decay exponentially. Its mean over a tick stores just as much.
    private double TaperedKw(Taper taper, double limitKw, Instant now, Reading reading)
    {
        var nextTick = site.NextTickAfter(now);
        var decay = taper.FallPerSoc * charging.ChargeKw * (charging.StoredKw(limitKw) / limitKw) / CapacityKwh * now.HoursUntil(nextTick);
        reading.WakeAt(nextTick);
        return decay < 1e-6 ? limitKw : limitKw * (1 - Math.Exp(-decay)) / decay;
    }
}
