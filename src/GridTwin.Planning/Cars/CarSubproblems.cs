namespace GridTwin.Planning;

/// <summary>Describes a car a second time, for the decomposition, once its own rows are in the model.</summary>
internal static class CarSubproblems
{
    // Exactly where its trickle begins, a car can still take its minimum, and would have to take turns.
    private const double TrickleMarginKwh = 0.01;

    /// <summary>Adds the car's <see cref="CarSubproblem"/> to the model, if it has that form.</summary>
    /// <param name="stay">The car.</param>
    /// <param name="periods">Its periods.</param>
    /// <param name="limits">Its rows and variables in each of them. The minimums are filled in here.</param>
    /// <param name="stored">Its energies.</param>
    /// <param name="target">Its target.</param>
    /// <param name="afterPowers">The model's size when only the car's powers had been added.</param>
    public static void Add(
        CarStay stay,
        List<ParkedPeriod> periods,
        PeriodLimits[] limits,
        Var[] stored,
        CarTarget target,
        ModelSize afterPowers
    )
    {
        // A subproblem knows only one way besides a shortfall to stay below the target.
        if (target.Later is not null && target.Unbilled is not null)
            return;

        var model = stay.Context.Model;
        var size = model.Size;
        var lazyConstraints = afterPowers.LazyConstraints..size.LazyConstraints;
        var hasMinimum = AddMinimums(stay, periods, limits);
        var hasOnlyEnergyRows = size.Rows - afterPowers.Rows == stored.Length + 1;
        var reversals = LastOf<ReversalLimit>(model, lazyConstraints);
        model.CarSubproblems.Add(
            new CarSubproblem
            {
                Periods = [.. periods.Select(parked => parked.ToSubproblemPeriod())],
                Stored = stored,
                StartKwh = stay.Car.StartKwh,
                TargetKwh = target.Row.Lower,
                Later = target.Later ?? target.Unbilled,
                Missing = target.Missing,
                Rows = afterPowers.Rows..size.Rows,
                LazyConstraints = lazyConstraints,
                OtherVariables = afterPowers.Variables..size.Variables,
                SwitchingMatters = SwitchingCars.AreAt(stay.Park),
                Limits = new CarLimits
                {
                    Periods = limits,
                    IsPlain = hasOnlyEnergyRows && !hasMinimum && reversals is null,
                    ParkId = stay.Park.Id,
                    FloorKwh = stay.Park.FloorKwh(stay.Session),
                    AtRiskKwh = stay.Session.TargetKwh,
                    TrickleFromKwh = stay.TrickleFromKwh + TrickleMarginKwh,
                    Reversals = reversals,
                    ActiveSteps = LastOf<ActiveStepLimit>(model, lazyConstraints),
                },
            }
        );
    }

    /// <summary>Returns whether the car has a minimum power while the plan is followed.</summary>
    private static bool AddMinimums(CarStay stay, List<ParkedPeriod> periods, PeriodLimits[] limits)
    {
        if (stay.MinChargeKw == 0 && stay.MinDischargeKw == 0)
            return false;

        for (var index = 0; index < periods.Count && stay.Context.IsFollowed(periods[index].Index); index++)
        {
            limits[index] = limits[index] with
            {
                MinChargeKw = stay.MinChargeKwAt(periods[index].From),
                MinDischargeKw = stay.MinDischargeKw,
            };
        }

        return stay.Context.IsFollowed(periods[0].Index);
    }

    private static T? LastOf<T>(LinearModel model, Range lazyConstraints)
        where T : LazyConstraint
    {
        for (var index = lazyConstraints.End.Value - 1; index >= lazyConstraints.Start.Value; index--)
        {
            if (model.LazyConstraints[index] is T found)
                return found;
        }

        return null;
    }
}
