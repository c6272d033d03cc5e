namespace GridTwin.Planning;

/// <summary>What holds a car back in one period, besides the bounds of its variables.</summary>
internal readonly record struct PeriodLimits
{
    /// <summary>The model's rows for its taper or its curve.</summary>
    public Range ChargeRows { get; init; }

    /// <summary>The reserve that it holds, if it can.</summary>
    public Var? Reserve { get; init; }

    /// <summary>The model's rows that limit that reserve.</summary>
    public Range ReserveRows { get; init; }

    /// <summary>What it lacks of <see cref="CarLimits.AtRiskKwh"/> afterwards, if its driver may leave then.</summary>
    public Var? Lacking { get; init; }

    public double MinChargeKw { get; init; }

    public double MinDischargeKw { get; init; }
}

/// <summary>All that a <see cref="CarSubproblem"/> leaves out when it is solved as that of a plain car.</summary>
internal sealed record CarLimits
{
    public required PeriodLimits[] Periods { get; init; }

    /// <summary>Whether it has none of these limits, and is unlikely to charge and discharge at once.</summary>
    public required bool IsPlain { get; init; }

    public required string ParkId { get; init; }

    /// <summary>It is not discharged below this energy, though it may start there.</summary>
    public required double FloorKwh { get; init; }

    public required double AtRiskKwh { get; init; }

    /// <summary>From this energy on, it may charge below its minimum.</summary>
    public required double TrickleFromKwh { get; init; }

    public ReversalLimit? Reversals { get; init; }

    public ActiveStepLimit? ActiveSteps { get; init; }

    public IEnumerable<LazyConstraint> UsageLimits() =>
        new LazyConstraint?[] { Reversals, ActiveSteps }.OfType<LazyConstraint>();
}

/// <summary>The limits that make a car's dynamic program slower. Each is kept only once a plan has broken it.</summary>
[Flags]
internal enum CostlyLimits
{
    None = 0,
    Reversals = 1,
    ActiveSteps = 2,
    MinimumPower = 4,
}
