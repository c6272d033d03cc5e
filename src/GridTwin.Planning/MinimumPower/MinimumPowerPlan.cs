using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Plans for chargers that have a minimum power. It first solves without the minimum, which gives a bound. Cars that
/// are then below it get turns within their period (<see cref="TurnTaking"/>), and the plan is solved again on those
/// finer periods, until no car is left below. If that is not within the gap and the model is small, branch and bound
/// chooses each car's periods freely.
/// </summary>
internal static class MinimumPowerPlan
{
    // After this many rounds, a car that is still below its minimum is stopped.
    private const int RoundsOfTurns = 5;
    private const int MaxRounds = 12;

    // Beyond this many periods of all cars together, a car below its minimum gets a burst in place of a turn.
    private const int MaxCarPeriodsForTurns = 80_000;

    private const int MaxCarPeriodsForBinaries = 600;
    private const int MaxBranchAndBoundNodes = 300;

    /// <summary>Returns the plan, and a request with its periods and pattern.</summary>
    public static (Plan Plan, PlanRequest Request) Solve(PlanRequest request)
    {
        var clock = Stopwatch.StartNew();
        (var relaxed, request) = TaperRefinement.Solve(request);
        var plan = relaxed;
        var settled = request;
        for (var round = 1; round <= MaxRounds && HasPowerBelowMinimum(plan, request.FollowedUntil); round++)
        {
            var pattern = TurnTaking.PatternFor(
                plan,
                settled.Pattern ?? new ChargingPattern(),
                request.FollowedUntil,
                isFinal: round > RoundsOfTurns
            );
            var periods = plan.Periods.CutAt(pattern.Cuts);
            if (CarPeriods(plan, periods, Instant.MaxValue) > MaxCarPeriodsForTurns)
                break;

            var next = request with
            {
                Periods = periods,
                Pattern = pattern,
                Options = request.Options.After(clock.Elapsed),
            };
            var nextPlan = new PlanProblem(next).Solve().Plan;
            if (nextPlan.Solve.HitTimeLimit)
            {
                return (
                    plan with
                    {
                        Solve = plan.Solve with { HitTimeLimit = true, Elapsed = clock.Elapsed },
                    },
                    settled
                );
            }

            plan = nextPlan;
            settled = next;
        }

        if (settled.Pattern is null)
            return (relaxed with { Solve = relaxed.Solve with { Elapsed = clock.Elapsed } }, request);

        plan = plan with { Solve = plan.Solve.Against(relaxed.Solve.Bound, request.Options) };
        if (plan.Solve.IsStalled && CarPeriods(plan, plan.Periods, request.FollowedUntil) <= MaxCarPeriodsForBinaries)
        {
            var options = request.Options.After(clock.Elapsed) with { MaxNodes = MaxBranchAndBoundNodes };
            var withBinaries = request with
            {
                Periods = plan.Periods,
                Options = options,
                HasMinimumPowerBinaries = true,
            };
            var exact = new PlanProblem(withBinaries).Solve().Plan;
            plan = plan with { Solve = plan.Solve.Against(exact.Solve.Bound, request.Options) };

            // The pattern has the fewer switches, so it stays unless it is outside the gap and the dearer of the two.
            var isBetter =
                exact.Solve.Objective < plan.Solve.Objective && !HasPowerBelowMinimum(exact, request.FollowedUntil);
            if (plan.Solve.IsStalled && isBetter)
            {
                plan = exact;
                settled = withBinaries;
            }
        }

        return (plan with { Solve = plan.Solve with { Elapsed = clock.Elapsed } }, settled);
    }

    private static bool HasPowerBelowMinimum(Plan plan, Instant until) =>
        plan.Cars.Values.SelectMany(car => car.Periods).Any(period => period.IsBelowMinimum && period.From < until);

    /// <summary>How many periods the plan's cars would have together, up to an instant.</summary>
    private static int CarPeriods(Plan plan, PlanPeriods periods, Instant until) =>
        plan
            .Cars.Values.Where(car => car.Periods[0].From < until)
            .Sum(car => periods.IndexOf(Instant.Min(car.Periods[^1].To, until)) - periods.IndexOf(car.Periods[0].From));
}
