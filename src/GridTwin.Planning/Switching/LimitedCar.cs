namespace GridTwin.Planning;

/// <summary>How cars with limits are solved.</summary>
internal sealed record PricingEffort
{
    public static PricingEffort Exact { get; } = new();

    /// <summary>
    /// Whether powers keep their minimum. A bound must do without, since cars can also take turns within a period.
    /// </summary>
    public bool KeepsMinimum { get; init; }

    /// <summary>Whether time is so short that usage limits are kept by a repair, and not in the best way.</summary>
    public Func<bool> IsHurried { get; init; } = () => false;
}

/// <summary>
/// Finds a car's cheapest plan within all its limits. Most limits do not bind for most cars, so it starts without them,
/// and solves again with those that its plan breaks.
/// </summary>
internal readonly struct LimitedCar(CarPeriodView first, PricingEffort effort, double[] values)
{
    private const double MarginKw = 1e-6;

    // A burst is better than the minimum if it saves this share of what the shortfall that it avoids would cost.
    private const double BurstSavingShare = 0.5;

    [ThreadStatic]
    private static CostToGo? _costToGo;

    private CarSubproblem Car => first.Car;

    /// <summary>Writes the plan to the values.</summary>
    /// <returns>A cost below which the car has no plan. It is infinite if it has none at all.</returns>
    public double Solve()
    {
        var bound = SolveWithoutMinimum();
        var plan = new VariableValues(values);
        if (effort.KeepsMinimum && Car.Minimums(first.Model).Any(minimum => minimum.IsViolatedBy(plan)))
            KeepMinimum(plan);
        return bound;
    }

    private double Cost() => Car.CostOf(first.Costs, values);

    private double SolveWithoutMinimum()
    {
        var kept = CostlyLimits.None;
        var bound = SolvesAsPlainCar() ? Cost() : Solve(first, kept);
        while (BrokenLimits() is var broken && (broken & ~kept) != CostlyLimits.None)
        {
            if (effort.IsHurried())
            {
                Repair();
                break;
            }

            kept |= broken;
            bound = Solve(first, kept);
        }

        return bound;
    }

    /// <summary>Solves again with only the plan's powers. That is quick, and keeps its usage limits.</summary>
    private void KeepMinimum(VariableValues plan)
    {
        var cost = Cost();
        var missingKwh = plan[Car.Missing];
        var withPattern = first with { Stopped = [.. Car.Powers().Where(power => !plan.IsPositive(power))] };
        Solve(withPattern, CostlyLimits.MinimumPower);

        // A car that needs less than its minimum gives in a period can be served only by a burst.
        var lostKwh = plan[Car.Missing] - missingKwh;
        if (lostKwh > Tolerance.Kwh && Cost() - cost > BurstSavingShare * lostKwh * first.CostOf(Car.Missing))
            Solve(withPattern, CostlyLimits.None);
    }

    private double Solve(CarPeriodView view, CostlyLimits kept) =>
        (_costToGo ??= new CostToGo()).Solve(view, kept, values);

    /// <summary>Stops powers until the usage limits hold.</summary>
    private void Repair()
    {
        var plan = new VariableValues(values);
        HashSet<Var> stopped = [];
        do
        {
            foreach (var broken in Car.Limits.UsageLimits().Where(limit => limit.IsViolatedBy(plan)))
                stopped.UnionWith(broken.VariablesToZero(plan));
            Solve(first with { Stopped = stopped }, CostlyLimits.None);
        } while (BrokenLimits() != CostlyLimits.None);
    }

    /// <summary>Tries the far quicker program of a plain car. Returns whether its plan keeps the car's rows.</summary>
    private bool SolvesAsPlainCar()
    {
        foreach (ref readonly var limits in Car.Limits.Periods.AsSpan())
        {
            if (limits.Lacking is not null || first.CostOf(limits.Reserve) < 0)
                return false;
            if (limits.Reserve is { } reserve)
                values[reserve.Index] = 0;
        }

        if (double.IsFinite(first.Model[Car.Missing].Upper))
            return false;

        Car.SolveAsPlain(first.Model, first.Costs, values);
        var storedKwh = Car.StartKwh;
        for (var index = 0; index < Car.Periods.Length; index++)
        {
            var period = first with { Index = index };
            var beforeKwh = storedKwh;
            var chargeKw = Kw(period, BusDirection.Draw);
            var dischargeKw = Kw(period, BusDirection.Supply);
            storedKwh += chargeKw * period.StoredKwhPerKw(BusDirection.Draw);
            storedKwh += dischargeKw * period.StoredKwhPerKw(BusDirection.Supply);
            var isBelowFloor = storedKwh < Car.Limits.FloorKwh - CostPieces.WideningKwh;
            if (dischargeKw > 0 && (chargeKw > 0 || isBelowFloor))
                return false;
            if (chargeKw > 0 && !KeepsChargeRows(period, chargeKw, beforeKwh, storedKwh))
                return false;
            values[Car.Stored[Math.Min(index, Car.Stored.Length - 1)].Index] = storedKwh;
        }

        return true;
    }

    /// <summary>A power in the plan. What rounding has left of one is cleared.</summary>
    private double Kw(CarPeriodView period, BusDirection direction)
    {
        if (period.Power(direction) is not { } power)
            return 0;
        if (values[power.Index] < Tolerance.StoredKwh)
            values[power.Index] = 0;
        return values[power.Index];
    }

    private static bool KeepsChargeRows(CarPeriodView period, double chargeKw, double beforeKwh, double afterKwh)
    {
        var rows = period.Limits.ChargeRows;
        for (var row = rows.Start.Value; row < rows.End.Value; row++)
        {
            var (slack, _) = period.SlackOf(row, period.Power(BusDirection.Draw), EnergyForm.Of(chargeKw));
            if (slack.At(beforeKwh, afterKwh) < -MarginKw)
                return false;
        }

        return true;
    }

    private CostlyLimits BrokenLimits()
    {
        var plan = new VariableValues(values);
        var broken = CostlyLimits.None;
        if (Car.Limits.Reversals?.IsViolatedBy(plan) == true)
            broken |= CostlyLimits.Reversals;
        if (Car.Limits.ActiveSteps?.IsViolatedBy(plan) == true)
            broken |= CostlyLimits.ActiveSteps;
        return broken;
    }
}
