namespace GridTwin.Planning;

/// <summary>Finds the cars that their <see cref="CarSubproblem"/> describes in full. Others stay in the site.</summary>
internal static class SeparableCars
{
    // The dynamic program of a car with limits calls itself for each period.
    private const int MaxPeriodsWithLimits = 1000;

    public static List<CarSubproblem> In(LinearModel model)
    {
        var cars = model.CarSubproblems;
        var isInOtherRow = new bool[model.Columns.Count];
        foreach (var row in SitePart.Outside(cars.Select(car => car.Rows), model.Constraints))
        {
            foreach (var term in row.Terms)
                isInOtherRow[term.Variable.Index] = true;
        }

        var restrictedOwners = SitePart
            .Outside(cars.Select(car => car.LazyConstraints), model.LazyConstraints)
            .Select(lazy => lazy.Label.Owner)
            .ToHashSet();

        // Only its powers and its reserve may tie a car to the site.
        bool HasLinkedEnergy(CarSubproblem car) =>
            isInOtherRow.AsSpan(car.OtherVariables).Count(true)
            > car.Limits.Periods.Count(limits => limits.Reserve is { } held && isInOtherRow[held.Index]);

        bool IsSeparable(CarSubproblem car)
        {
            var isRestricted = restrictedOwners.Contains(model[car.Missing].Label.Owner);
            var isTooLong = !car.Limits.IsPlain && car.Periods.Length > MaxPeriodsWithLimits;
            var hasFixedPower = car.Powers().Any(power => model[power].Lower != 0);
            var hasPricedEnergy = car.Stored.Any(stored => model[stored].CostWithTieBreak != 0);
            var isPaidToLack = model[car.Missing].Cost < 0;
            return !(
                isRestricted || isTooLong || hasFixedPower || hasPricedEnergy || isPaidToLack || HasLinkedEnergy(car)
            );
        }

        return WithAnyPlan(cars.FindAll(IsSeparable), model);
    }

    /// <summary>A car has no plan if a method has forbidden a shortfall that its limits make unavoidable.</summary>
    private static List<CarSubproblem> WithAnyPlan(List<CarSubproblem> cars, LinearModel model)
    {
        bool MayFallShort(CarSubproblem car) => double.IsInfinity(model[car.Missing].Upper);
        if (cars.TrueForAll(MayFallShort))
            return cars;

        var noCosts = new double[model.Columns.Count];
        var values = new double[model.Columns.Count];
        bool HasPlan(CarSubproblem car)
        {
            var first = new CarPeriodView(model, car, Index: 0, noCosts, Stopped: null);
            return double.IsFinite(new LimitedCar(first, PricingEffort.Exact, values).Solve());
        }

        return cars.FindAll(car => MayFallShort(car) || (car.Periods.Length <= MaxPeriodsWithLimits && HasPlan(car)));
    }
}
