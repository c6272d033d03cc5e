namespace GridTwin.Planning;

/// <summary>One period of a car's stay.</summary>
/// <param name="Charge">The charging power.</param>
/// <param name="Discharge">The discharging power, or null if the car cannot discharge.</param>
/// <param name="StoredKwhPerKw">The energy that each kW of charging puts into the battery.</param>
/// <param name="RemovedKwhPerKw">The energy that each kW of discharging takes out of it.</param>
internal readonly record struct CarSubproblemPeriod(
    Var Charge,
    Var? Discharge,
    double StoredKwhPerKw,
    double RemovedKwhPerKw
);

/// <summary>A variable that makes up for what a car has not stored of its target, with its bound and cost.</summary>
internal readonly record struct WayToLack(Var? Variable, double MaxKwh, double CostPerKwh);

/// <summary>
/// One car's share of a <see cref="PricingProblem"/>. It says the same as the car's own rows, in a form that dynamic
/// programming solves without a solver. Arrays of costs and values are indexed by the variables of the whole model.
/// </summary>
internal sealed record CarSubproblem
{
    private const int MaxPeriodsOnStack = 256;

    /// <summary>The periods of the stay, in order of time.</summary>
    public required CarSubproblemPeriod[] Periods { get; init; }

    /// <summary>The energy after each period or, for a car that cannot discharge, only after the last.</summary>
    public required Var[] Stored { get; init; }

    public required double StartKwh { get; init; }

    public required double TargetKwh { get; init; }

    /// <summary>The energy that is left to be charged after the window. Null if the car leaves within it.</summary>
    public required Var? Later { get; init; }

    /// <summary>The energy by which the car falls short of its target.</summary>
    public required Var Missing { get; init; }

    /// <summary>The rows of the whole model that this subproblem stands for.</summary>
    public required Range Rows { get; init; }

    /// <summary>The model's lazy constraints that it stands for.</summary>
    public required Range LazyConstraints { get; init; }

    /// <summary>Its variables other than those of charging and discharging, which come before them.</summary>
    public required Range OtherVariables { get; init; }

    public required CarLimits Limits { get; init; }

    /// <summary>Whether the relaxation is likely to break the car's integer conditions.</summary>
    public bool SwitchingMatters { get; init; }

    public bool CanDischarge => Periods[0].Discharge is not null;

    /// <summary>Its charging and discharging in each period.</summary>
    public IEnumerable<Var> Powers()
    {
        foreach (var period in Periods)
        {
            yield return period.Charge;
            if (period.Discharge is { } discharge)
                yield return discharge;
        }
    }

    /// <summary>The conditions that keep each of its powers at zero or at least at its minimum.</summary>
    public IEnumerable<SemiContinuous> Minimums(LinearModel model)
    {
        SemiContinuous Minimum(Var power, double minKw, Trickle? trickle) =>
            new(model[power].Label, power, Math.Min(minKw, model[power].Upper), trickle);

        var trickles = Limits.TrickleFromKwh < model[Stored[^1]].Upper && Stored.Length == Periods.Length;
        foreach (var (index, period) in Periods.Index())
        {
            var limits = Limits.Periods[index];
            var trickle = trickles ? new Trickle(Stored[index], Limits.TrickleFromKwh) : null;
            if (limits.MinChargeKw > 0)
                yield return Minimum(period.Charge, limits.MinChargeKw, trickle);
            if (limits.MinDischargeKw > 0 && period.Discharge is { } discharge)
                yield return Minimum(discharge, limits.MinDischargeKw, trickle: null);
        }
    }

    /// <summary>What its plan in <paramref name="values"/> costs.</summary>
    public double CostOf(double[] costs, double[] values)
    {
        double Of(Var? variable) => variable is { } present ? costs[present.Index] * values[present.Index] : 0;

        var cost = Of(Later) + Of(Missing);
        foreach (ref readonly var period in Periods.AsSpan())
            cost += Of(period.Charge) + Of(period.Discharge);
        if (Limits.IsPlain)
            return cost;

        foreach (ref readonly var limits in Limits.Periods.AsSpan())
            cost += Of(limits.Reserve) + Of(limits.Lacking);
        return cost;
    }

    /// <summary>
    /// Writes the cheapest powers at these costs to <paramref name="values"/>, without regard to its
    /// <see cref="Limits"/>. As in the linear relaxation, the car may charge and discharge in the same period.
    /// </summary>
    public void SolveAsPlain(LinearModel model, double[] costs, double[] values)
    {
        var maxOffers = 2 * Periods.Length;
        var buffer =
            Periods.Length > MaxPeriodsOnStack ? new EnergyOffer[maxOffers] : stackalloc EnergyOffer[maxOffers];
        var curve = new EnergyCostCurve(buffer, StartKwh, values);
        var floorKwh = model[Stored[^1]].Lower;
        var ceilingKwh = model[Stored[^1]].Upper;

        foreach (var period in Periods)
        {
            var charge = period.Charge;
            curve.AddCharging(charge, model[charge].Upper, period.StoredKwhPerKw, costs[charge.Index]);
            if (period.Discharge is { } discharge)
                curve.AddDischarging(discharge, model[discharge].Upper, period.RemovedKwhPerKw, costs[discharge.Index]);
            curve.AcceptCheapest(untilKwh: floorKwh, belowPrice: double.PositiveInfinity);
            curve.DropDearest(ceilingKwh);
        }

        // Energy up to the target is worth what it avoids: first a shortfall, then charging after the window.
        var maxLaterKwh = MaxLaterKwh(model, costs);
        curve.AcceptCheapest(untilKwh: TargetKwh - maxLaterKwh, belowPrice: costs[Missing.Index]);
        if (Later is { } later && maxLaterKwh > 0)
            curve.AcceptCheapest(untilKwh: TargetKwh, belowPrice: costs[later.Index]);

        // Beyond the target, the car takes only energy that it is paid to take.
        curve.AcceptCheapest(untilKwh: ceilingKwh, belowPrice: 0);
        WriteShortfall(model, costs, curve.StoredKwh, values);
    }

    /// <summary>
    /// Turns relaxed powers into ones that a car can follow, and writes the energies that result. Charging and
    /// discharging in one period are netted. That loses less energy, so charging that would then overfill is cut.
    /// </summary>
    public void MakeFeasible(LinearModel model, double[] costs, double[] values)
    {
        var ceilingKwh = model[Stored[^1]].Upper;
        var storedKwh = StartKwh;
        foreach (var (index, period) in Periods.Index())
        {
            var dischargeKw = period.Discharge is null ? 0 : values[period.Discharge.Value.Index];
            var roomKw = Math.Max(0, ceilingKwh - storedKwh) / period.StoredKwhPerKw;
            var netKw = Math.Min(values[period.Charge.Index] - dischargeKw, roomKw);
            values[period.Charge.Index] = Math.Max(0, netKw);
            if (period.Discharge is { } discharge)
                values[discharge.Index] = Math.Max(0, -netKw);

            storedKwh += netKw * (netKw > 0 ? period.StoredKwhPerKw : period.RemovedKwhPerKw);
            var stored = Stored[Math.Min(index, Stored.Length - 1)];
            values[stored.Index] = storedKwh;
        }

        WriteShortfall(model, costs, storedKwh, values);
    }

    /// <summary>Charging after the window and falling short, in the order of their costs.</summary>
    public (WayToLack Cheaper, WayToLack Dearer) WaysToLack(LinearModel model, double[] costs)
    {
        WayToLack Way(Var variable) => new(variable, model[variable].Upper, costs[variable.Index]);

        var missing = Way(Missing);
        var later = Later is { } present ? Way(present) : new WayToLack(Variable: null, MaxKwh: 0, missing.CostPerKwh);
        return later.CostPerKwh < missing.CostPerKwh ? (later, missing) : (missing, later);
    }

    public void WriteShortfall(LinearModel model, double[] costs, double finalKwh, double[] values)
    {
        var (cheaper, dearer) = WaysToLack(model, costs);
        var shortKwh = Math.Max(0, TargetKwh - finalKwh);
        if (cheaper.Variable is { } first)
            values[first.Index] = Math.Min(shortKwh, cheaper.MaxKwh);
        if (dearer.Variable is { } second)
            values[second.Index] = Math.Max(0, shortKwh - cheaper.MaxKwh);
    }

    /// <summary>What can be charged after the window, or zero if falling short costs no more than that.</summary>
    private double MaxLaterKwh(LinearModel model, double[] costs) =>
        Later is { } later && costs[later.Index] < costs[Missing.Index] ? model[later].Upper : 0;
}
