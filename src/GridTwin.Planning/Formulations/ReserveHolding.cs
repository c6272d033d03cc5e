namespace GridTwin.Planning;

/// <summary>The reserve that a battery or a car can hold in a period for all of which it is plugged in.</summary>
internal readonly record struct ReserveHolding
{
    public const string VariableName = "reserve_held";

    /// <summary>The battery, or the car's car park.</summary>
    public required Asset Store { get; init; }

    /// <summary>The id of the battery or the car.</summary>
    public required string Owner { get; init; }

    public required StorePowers Powers { get; init; }

    public required double MaxDischargeKw { get; init; }

    public required double DischargeEfficiency { get; init; }

    /// <summary>A call of the reserve may not take the store below this energy.</summary>
    public required double FloorKwh { get; init; }

    public required StoredEnergy StoredBefore { get; init; }

    public required Var StoredAfter { get; init; }

    /// <summary>For a store that may still be below its floor when the period begins: by how much.</summary>
    public Var? BelowFloor { get; init; }

    /// <summary>Adds and returns the variable, if the site offers reserve and this store can provide it.</summary>
    public Var? AddTo(PlanContext context)
    {
        if (context.Reserve is not { } reserve)
            return null;
        var canProvide = reserve.IsHeldBy(Store) && context.Network.IsElectric(Store) && MaxDischargeKw != 0;
        if (!canProvide)
            return null;

        var maxSwingKw = MaxDischargeKw + context.Model[Powers.Charge].Upper;
        var held = context.Model.AddVariable(Named(VariableName), upper: maxSwingKw);
        context.HeldReserve[Powers.Period].Add(held);
        if (BelowFloor is { } belowFloor)
            context.Model.NeverBoth(Named("reserve_above_floor"), held, belowFloor, firstGivesWay: true);

        if (reserve.IsPartOfDischarge)
            LimitAsEnergy(context, held);
        else
            LimitAsHeadroom(context, held, reserve.Endurance);
        return held;
    }

    /// <summary>
    /// The reserve is at most the planned discharge, and its energy is still stored after the period.
    /// </summary>
    private void LimitAsEnergy(PlanContext context, Var held)
    {
        var model = context.Model;
        model.AtMost(Named("reserve_power"), 0).Plus(held).Minus(Powers.Discharge);
        model
            .AtLeast(Named("reserve_energy"), FloorKwh)
            .Plus(StoredAfter)
            .Plus(BelowFloor)
            .Minus(held, context.Window.StepHours);
    }

    /// <summary>
    /// The reserve is power that the store could add by charging less and discharging more. It has the energy to keep
    /// that up for the endurance, both before and after the period.
    /// </summary>
    private void LimitAsHeadroom(PlanContext context, Var held, Duration endurance)
    {
        var model = context.Model;
        var kwhPerKw = endurance.TotalHours / DischargeEfficiency;
        context.BusOf(Store).AddReserve(Powers.Period, held);
        model.AtMost(Named("reserve_power"), MaxDischargeKw).Plus(held).Plus(Powers.Discharge).Minus(Powers.Charge);
        model.AtLeast(Named("reserve_energy"), FloorKwh).Plus(StoredAfter).Plus(BelowFloor).Minus(held, kwhPerKw);
        model
            .AtLeast(Named("reserve_energy_before"), FloorKwh - StoredBefore.KnownKwh)
            .Plus(StoredBefore.Variable)
            .Plus(BelowFloor)
            .Minus(held, kwhPerKw);
    }

    private Label Named(string name) => new(name, Owner, Powers.Period);
}
