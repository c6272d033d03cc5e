using System.Runtime.CompilerServices;
using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>The controllers that follow one plan, each made by one of the studies' methods.</summary>
internal static class SinglePlans
{
    public static ControllerFactory Following(Plan plan) =>
        (knowledge, _, planner) => new SinglePlanController(knowledge, planner, SolverOptions.Default, _ => plan);

    public static ControllerFactory Plain(ControllerOptions options) => By(options, _ => { }, Planner.Solve);

    public static ControllerFactory Iterated(ControllerOptions options) =>
        By(
            options,
            _ => { },
            request => IteratedPlan.Solve(request, request.Site.Iteration ?? IterationSettings.Default)
        );

    public static ControllerFactory Interval(ControllerParameters given, ControllerOptions options)
    {
        var (points, width) = (
            (int)(given.Number("points", 2, EpsilonConstraintFront.MostPoints) ?? EpsilonConstraintFront.DefaultPoints),
            given.Number("width", 0, 10)
        );
        return By(
            options,
            site => EpsilonConstraintFront.Require(site, width),
            request =>
            {
                var front = EpsilonConstraintFront.Of(request, points, width, ParallelSolves.OneAtATime);
                return front[EpsilonConstraintFront.Choose(EpsilonConstraintFront.CostsOf(front))].Plan;
            }
        );
    }

    public static ControllerFactory OnPoints(ControllerParameters given, ControllerOptions options)
    {
        var risk = RiskOf(given);
        return By(
            options,
            site => _ = new GroupedInputs(site),
            request => TwoStageProgram.Solve(request, new GroupedInputs(request.Site).Points(), risk).On(request)
        );
    }

    public static ControllerFactory OnScenarios(ControllerParameters given, ControllerOptions options)
    {
        var (reduced, risk) = (ScenariosOf(given), RiskOf(given));
        return By(
            options,
            site => Scenarios.Require(site),
            request => TwoStageProgram.Solve(request, reduced(request.Site), risk).On(request)
        );
    }

    public static ControllerFactory OnLikeliestScenario(ControllerParameters given, ControllerOptions options)
    {
        var reduced = ScenariosOf(given);
        return By(
            options,
            site => Scenarios.Require(site),
            request =>
                FirstStageDecisions
                    .For(request with { Site = Scenarios.Likeliest(reduced(request.Site)).Site })
                    .Decisions.On(request)
        );
    }

    private static RiskMeasure RiskOf(ControllerParameters given) =>
        new(
            given.Number("cvar_weight", 0, 1) ?? 0,
            given.Number("cvar_level", 0, RiskMeasure.HighestLevel) ?? RiskMeasure.DefaultLevel
        );

    private static Func<Site, List<Scenario>> ScenariosOf(ControllerParameters given)
    {
        var (drawn, kept) = (
            (int)(given.Number("draws", 1, Scenarios.MostDrawn) ?? Scenarios.DefaultDrawn),
            (int)(given.Number("keep", 1, Scenarios.MostKept) ?? Scenarios.DefaultKept)
        );
        var seed = (int)(given.Number("seed") ?? Scenarios.DefaultSeed);
        return site => Scenarios.Reduce(Scenarios.Of(site, drawn, seed), kept);
    }

    /// <summary>A campaign's runs often expect the same site, and then share its plan.</summary>
    private static ControllerFactory By(ControllerOptions options, Action<Site> require, Func<PlanRequest, Plan> method)
    {
        var lastByTwin = new ConditionalWeakTable<Penalties, Tuple<Site, Lazy<Plan>>>();
        Plan Shared(PlanRequest request)
        {
            Tuple<Site, Lazy<Plan>>? last;
            lock (lastByTwin)
            {
                if (!lastByTwin.TryGetValue(request.Site.Penalties, out last) || !AreAlike(last.Item1, request.Site))
                {
                    lastByTwin.AddOrUpdate(
                        request.Site.Penalties,
                        last = new(request.Site, new(() => method(request)))
                    );
                }
            }

            return last.Item2.Value;
        }

        return (knowledge, _, planner) =>
        {
            require(knowledge.Site);
            return new SinglePlanController(knowledge, planner, options.Solver, Shared);
        };
    }

    private static bool AreAlike(Site one, Site other) =>
        one.Weather == other.Weather
        && one.Assets.Zip(other.Assets)
            .All(pair =>
                pair is (CarPark first, CarPark second)
                    ? first.Sessions.SequenceEqual(second.Sessions)
                        && first with { Sessions = second.Sessions } == second
                    : pair.First == pair.Second
            );
}
