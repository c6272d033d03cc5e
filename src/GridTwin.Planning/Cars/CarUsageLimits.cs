namespace GridTwin.Planning;

/// <summary>Adds a car park's limits on how often a car reverses, and on how many steps it is active in.</summary>
internal static class CarUsageLimits
{
    public static void Add(CarStay stay, List<ParkedPeriod> periods)
    {
        var rules = stay.Park.Rules;
        var soFar = stay.Car.UsageSoFar;
        if (stay.CanDischarge && rules.MaxReversals?.For(stay.Session.Details) is { } maxReversals)
            LimitReversals(stay, periods, Math.Max(0, maxReversals - soFar.Reversals));
        if (rules.MaxActiveSteps?.For(stay.Session.Details) is { } maxActiveSteps)
            LimitActiveSteps(stay, periods, Math.Max(0, maxActiveSteps - soFar.ActiveSteps));
    }

    private static void LimitReversals(CarStay stay, List<ParkedPeriod> periods, int reversalsLeft)
    {
        if (reversalsLeft >= periods.Count)
            return;

        var powers = periods.ConvertAll(parked => parked.Powers);
        var limit = new ReversalLimit(
            stay.Named("car_reversals"),
            powers,
            reversalsLeft,
            stay.Car.UsageSoFar.Direction
        );
        stay.Context.Model.AddLazyConstraint(limit);
    }

    private static void LimitActiveSteps(CarStay stay, List<ParkedPeriod> periods, int stepsLeft)
    {
        var context = stay.Context;
        double StepsIn(ParkedPeriod parked) => context.Hours(parked.Index) / context.Window.StepHours;

        var steps = periods
            .GroupBy(parked => context.Periods.StepOf(parked.Index), parked => parked.Powers)
            .Select(step => step.ToArray())
            .ToList();
        if (stepsLeft >= Math.Max(steps.Count, periods.Sum(StepsIn)))
            return;

        context.Model.AddLazyConstraint(new ActiveStepLimit(stay.Named("car_active_steps"), steps, stepsLeft));

        // This row is the limit's relaxation, which needs no binaries.
        var activeTime = context.Model.AtMost(stay.Named("car_active_time"), stepsLeft);
        foreach (var parked in periods)
        {
            foreach (var (power, share) in parked.Powers.SharesOfRating(context.Model))
                activeTime.Plus(power, share * StepsIn(parked));
        }
    }
}
