namespace GridTwin.Tests;

/// <summary>The exact solution of cars whose switching matters, against branch and bound and by hand.</summary>
public sealed class SwitchingCarTests
{
    private const string Capacity = "r: {type: reserve, price_per_kw_h: 0.05, endurance: 40min}";
    private const string Energy = "r: {type: reserve, price_per_kw_h: 0.05, delivery: energy}";

    [Theory]
    [InlineData("max_reversals: 2", "")]
    [InlineData("max_active_steps: 4, keep_arrival_charge: true", "")]
    [InlineData("max_active_steps: 5, max_reversals: 3, shortfall_penalty_per_kwh: 0.2", "")]
    [InlineData("max_reversals: 3, soc_min: 0.1", Capacity)]
    [InlineData("max_active_steps: 4, soc_min: 0.1", Energy)]
    [InlineData("taper: {from_soc: 0.6, end_fraction: 0.3}", "")]
    [InlineData("taper: {from_soc: 0.3, end_fraction: 0.1}, min_charge_kw: 5, max_reversals: 1", Capacity)]
    [InlineData("taper: {from_soc: 0.5, end_fraction: 0.3}, max_active_steps: 2, soc_min: 0.35", Capacity)]
    [InlineData("soc_min: 0.5", Energy)]
    public void At_any_prices_a_cars_path_costs_what_branch_and_bound_finds(string rules, string reserve)
    {
        var cars = string.Join(
            ", ",
            Car("a", 0, 6, "capacity_kwh: 30, soc_arrival: 0.3, soc_target: 0.8"),
            Car("b", 0.4, 5.25, "capacity_kwh: 12, soc_arrival: 0.6, soc_target: 0.9"),
            Car("c", 2, 9, "capacity_kwh: 40, soc_arrival: 0.2, soc_target: 1")
        );
        var lot =
            "lot: {type: car_park, chargers: 3, charge_kw: 11, discharge_kw: 7, charge_efficiency: 0.9, "
            + $"discharge_efficiency: 0.8, billing: every_kwh, {rules}, sessions: [{cars}]}}";
        var naive = rules.Contains("taper", StringComparison.Ordinal) ? "" : "planning: {naive: true}";
        var step = naive.Length == 0 ? "15min" : "1h";
        var site = TwinOf(
            Yaml($"{BigGrid}\n{lot}\n{reserve}", hours: naive.Length == 0 ? 1 : 6, step, more: naive)
        ).Expected;
        var risks = new Dictionary<string, DepartureRisk>
        {
            ["lot/b"] = time => 0.1 * site.Time.Start.HoursUntil(time),
        };
        var model = new PlanProblem(new(site, site.Time, Exact) { DepartureRisks = risks }).Model;
        var separable = SeparableCars.In(model);
        var random = new Random(1);

        Assert.Equal(model.CarSubproblems.Count, separable.Count);
        foreach (var car in separable.SelectMany(car => Enumerable.Repeat(car, 6)))
        {
            var costs = model.Columns.Select(column => column.Cost).ToArray();
            foreach (var power in car.Powers().Concat(car.Limits.Periods.Select(each => each.Reserve).OfType<Var>()))
                costs[power.Index] = random.NextDouble() - 0.6;
            var values = new double[costs.Length];
            var first = new CarPeriodView(model, car, Index: 0, costs, Stopped: null);

            // A limited car keeps its minimum only by a heuristic.
            var bound = car.Minimums(model).Any()
                ? new CostToGo().Solve(first, CostlyLimits.MinimumPower | CostlyLimits.Reversals, values)
                : new LimitedCar(first, PricingEffort.Exact, values).Solve();

            var optimum = BranchAndBound(model, car, costs);
            Near([optimum, optimum], [bound, costs.Zip(values, (cost, value) => cost * value).Sum()], 1e-4);
        }
    }

    // Each car can charge, discharge and charge again. It earns 20 × 0.5, pays 10 × 0.1, and buys 10 × 0.1 net. The
    // relaxation would also use half of the fourth step that is allowed.
    [Fact]
    public void A_fleet_that_is_billed_for_every_kWh_cycles_as_often_as_it_may()
    {
        var cars = Enumerable
            .Range(1, 12)
            .Select(number => Car($"c{number}", 0, 8, "capacity_kwh: 10, soc_arrival: 0, soc_target: 1"));
        var lot =
            "lot: {type: car_park, chargers: 12, charge_kw: 10, discharge_kw: 10, billing: every_kwh, "
            + "fee_per_kwh: 0.5, v2g_payment_per_kwh: 0.1, max_active_steps: 4, "
            + $"sessions: [{string.Join(", ", cars)}]}}";
        var site = TwinOf(Yaml($"{BigGrid}\nl: {{type: load, power_kw: 200}}\n{lot}", hours: 8)).Expected;
        var request = new PlanRequest(site, site.Time, SolverOptions.Default);
        var model = new PlanProblem(request).Model;
        var fleet = FleetDecomposition.OfSwitchingCars(model, violatingOwners: [], maxLeft: 0)!;
        var decomposed = new DantzigWolfeSolver(fleet, request.Options, round: _ => []).Run();

        const double Optimum = 160 - (12 * 8);
        Near(
            [Optimum, Optimum, Optimum],
            [decomposed.Bound, decomposed.Best!.Objective, Planner.Solve(request).Ledger().Objective],
            0.06
        );
    }

    private static double BranchAndBound(LinearModel model, CarSubproblem car, double[] costs)
    {
        var alone = new LinearModel();
        var own = car.Powers()
            .Concat(model.Variables().Take(car.OtherVariables))
            .ToDictionary(
                variable => variable,
                variable =>
                    alone.AddVariable(
                        model[variable].Label,
                        model[variable].Lower,
                        model[variable].Upper,
                        costs[variable.Index]
                    )
            );
        foreach (var row in model.Constraints.Take(car.Rows))
        {
            alone
                .Between(row.Label, row.Lower, row.Upper)
                .PlusTerms(row.Terms.Select(term => term with { Variable = own[term.Variable] }));
        }

        var lazy = model.LazyConstraints.Take(car.LazyConstraints).Concat(car.Minimums(model));
        List<LazyConstraint> enforced = [.. lazy.Select(each => each.Renumbered(variable => own[variable]))];
        return ScipSolver.Solve(alone, enforced, TimeSpan.FromMinutes(1), gap: 0, start: null, isTiny: true)!.Objective;
    }
}
