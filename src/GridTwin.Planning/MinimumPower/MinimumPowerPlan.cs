using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Plans for chargers that have a minimum power. It first solves without the minimum, which gives a bound. Cars that
/// are then below it get turns within their period (<see cref="TurnTaking"/>), and the plan is solved again on those
/// finer periods, until no car is left below. If that is not within the gap and the model is small, branch and bound
/// chooses each car's periods freely. Stations' phases are settled before all that, and their levels after it.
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

    public static SolvedRequest Solve(PlanRequest request)
    {
        var clock = Stopwatch.StartNew();
        SolverOptions OptionsLeft() => request.Options.After(clock.Elapsed);

        var relaxed = PlugPlan.Solve(request with { ChoosesPhases = true });
        var solved = Settle(relaxed, OptionsLeft);
        return solved.With(solved.Plan.Solve with { Elapsed = clock.Elapsed });
    }

    private static SolvedRequest Settle(SolvedRequest relaxed, Func<SolverOptions> optionsLeft)
    {
        var request = relaxed.Request;
        var withPhases = PhaseChoice.Settle(relaxed, optionsLeft());

        // A single phase can use room on one line that the first solve, on all phases, could not.
        var bound = Math.Min(relaxed.Plan.Solve.Bound, withPhases.Plan.Solve.Bound);
        var solved = TakeTurns(withPhases, optionsLeft);
        if (solved.Request is not { Pattern: null, Caps: null })
            solved = solved.With(solved.Plan.Solve.Against(bound, request.Options));

        // Where pilots have levels, fitting to those would undo what branch and bound gains.
        var isSmall = CarPeriods(solved.Plan, solved.Plan.Periods, request.FollowedUntil) <= MaxCarPeriodsForBinaries;
        var hasLevels = solved.Plan.Cars.Values.Any(car => car.HasLevels);
        if (solved.Request.Pattern is not null && solved.Plan.Solve.IsStalled && isSmall && !hasLevels)
            solved = BranchAndBound(solved, optionsLeft());

        return request.SettlesStations ? PilotLevelPlan.Settle(solved, optionsLeft) : solved;
    }

    private static SolvedRequest TakeTurns(SolvedRequest solved, Func<SolverOptions> optionsLeft)
    {
        var until = solved.Request.FollowedUntil;
        for (var round = 1; round <= MaxRounds && HasPowerBelowMinimum(solved.Plan, solved.Request); round++)
        {
            if (CarPeriods(solved.Plan, solved.Plan.Periods, Instant.MaxValue) > MaxCarPeriodsForTurns)
                break;

            var earlier = solved.Request.Pattern ?? new ChargingPattern();
            var pattern = TurnTaking.PatternFor(solved.Plan, earlier, until, isFinal: round > RoundsOfTurns);
            var periods = solved.Plan.Periods.CutAt(pattern.Cuts);
            if (CarPeriods(solved.Plan, periods, Instant.MaxValue) > MaxCarPeriodsForTurns)
                break;

            var next = SolvedRequest.Of(solved.Request with { Periods = periods, Pattern = pattern }, optionsLeft());
            if (next.Plan.Solve.HitTimeLimit)
                return solved.With(solved.Plan.Solve with { HitTimeLimit = true });
            solved = next;
        }

        return solved;
    }

    /// <summary>The turns have the fewer switches, so they stay unless they are outside the gap and dearer.</summary>
    private static SolvedRequest BranchAndBound(SolvedRequest turns, SolverOptions options)
    {
        var request = turns.Request with { Pattern = null, HasMinimumPowerBinaries = true };
        var free = SolvedRequest.Of(request, options with { MaxNodes = MaxBranchAndBoundNodes });
        var judged = turns.Plan.Solve.Against(free.Plan.Solve.Bound, options);

        var isCheaper = free.Plan.Solve.Objective < judged.Objective;
        var keepsMinimums = !HasPowerBelowMinimum(free.Plan, request);
        return judged.IsStalled && isCheaper && keepsMinimums ? free : turns.With(judged);
    }

    private static bool HasPowerBelowMinimum(Plan plan, PlanRequest request) =>
        plan
            .Cars.Values.Where(car => car.Station is null || (request.SettlesStations && !car.HasLevels))
            .SelectMany(car => car.Periods)
            .Any(period => period.IsBelowMinimum && period.From < request.FollowedUntil);

    /// <summary>How many periods the plan's cars would have together, up to an instant.</summary>
    private static int CarPeriods(Plan plan, PlanPeriods periods, Instant until) =>
        plan
            .Cars.Values.Where(car => car.Periods[0].From < until)
            .Sum(car => periods.IndexOf(Instant.Min(car.Periods[^1].To, until)) - periods.IndexOf(car.Periods[0].From));
}
