namespace GridTwin.Tests;

/// <summary>The decomposition of cars with limits, against a solve of the whole model and by hand.</summary>
public sealed class LimitedFleetTests
{
    private const string Reserve = "r: {type: reserve, price_per_kw_h: 0.03, max_kw: 60}";

    [Theory]
    [InlineData("min_charge_kw: 4", "")]
    [InlineData("taper: cccv", "")]
    [InlineData("soc_min: 0.1", Reserve)]
    [InlineData("soc_min: 0.45", "")]
    [InlineData("max_reversals: 1", "")]
    [InlineData("max_active_steps: 5", "")]
    [InlineData("min_charge_kw: 4, taper: cccv, max_reversals: 1, soc_min: 0.3", Reserve)]
    public async Task It_agrees_with_the_whole_model_and_an_ideal_plant_realises_its_plan(string keys, string reserve)
    {
        var random = new Random(1);
        string RandomCar(int number) =>
            Car(
                $"c{number}",
                0.25 * random.Next(3),
                2 - (0.25 * random.Next(3)),
                $"capacity_kwh: 20, soc_arrival: 0.{random.Next(35, 60)}, soc_target: 0.{random.Next(60, 85)}"
            );
        var cars = string.Join(", ", Enumerable.Range(1, 6).Select(RandomCar));
        var assets = $$"""
            grid: {type: grid, import_limit_kw: 245, buy_price: [0.1, 0.3, 0.5, 0.1, 0.2, 0.4, 0.1, 0.2]}
            l: {type: load, power_kw: 200}
            lot: {type: car_park, chargers: 6, charge_kw: 11, discharge_kw: 7, charge_efficiency: 0.9, {{keys}},
              sessions: [{{cars}}]}
            {{reserve}}
            """;
        var world = World.Draw(TwinOf(Yaml(assets, hours: 2, "15min")), 1, ideal: true);
        var request = new PlanRequest(world.Expected, world.Expected.Time, SolverOptions.Default)
        {
            RefinesTaper = false,
        };
        var whole = Planner.Solve(request).Solve;
        var plan = Planner.Solve(request with { MinCarsToDecompose = 1 });

        Assert.Equal(FleetKind.Limited, FleetDecomposition.Of(new PlanProblem(request).Model, minCars: 1)?.Kind);
        Assert.InRange(whole.Objective, plan.Solve.Bound - 1e-4, plan.Solve.Objective * 1.001);
        Assert.InRange(plan.Solve.Objective, whole.Bound - 1e-4, whole.Objective * 1.005);
        await using var simulator = new Simulator(1);
        var played = await simulator.PlayAsync(world, SinglePlans.Following(plan));
        Assert.Equal(plan.Ledger().Objective, played.Outcome.Objective, 0.01);
        Assert.Empty(played.Violations);
    }

    // Each car needs 5 or 15 kWh, and may use two steps. The limit lets 4,000 kWh through in each hour. The cars that
    // need 15 must use two hours, and the three cheapest hours just hold the 12,000 kWh: 4,000 × (0.1 + 0.2 + 0.3).
    [Fact]
    public void A_sample_of_twelve_hundred_cars_leads_to_the_optimum_as_worked_by_hand()
    {
        var site = TwelveHundredCars(activeSteps: 2);
        var plan = Planner.Solve(new PlanRequest(site, site.Time, SolverOptions.Default));

        Assert.InRange(plan.Ledger().Objective, 2400 - 0.01, 2400 * 1.001);
        Assert.InRange(plan.Solve.Bound, 2400 * 0.999, 2400 * 1.001);
        Assert.Empty(plan.Violations);
        foreach (var car in plan.Cars.Values)
        {
            Assert.InRange(car.Periods.Count(period => period.IsActive), 1, 2);
            Assert.DoesNotContain(car.Periods, period => period.IsBelowMinimum);
        }
    }

    // Half the cars would use two steps, and there is no time to solve them with one. Any plan is within this gap.
    [Fact]
    public void A_plan_made_in_haste_says_so_even_within_its_gap()
    {
        var site = TwelveHundredCars(activeSteps: 1);
        var options = new SolverOptions(Gap: 1e9, Duration.FromTicks(1));

        var solve = Planner.Solve(new PlanRequest(site, site.Time, options)).Solve;

        Assert.InRange(solve.Gap, 0, options.Gap);
        Assert.True(solve.HitTimeLimit);
    }

    // Each car has its own arrival and departure, in the dear first hour and the dear last. The two hours between let
    // 2 × 5,000 of the 11,000 kWh through, at 0.1. The rest costs 0.3.
    [Fact]
    public void Cars_that_come_and_go_within_steps_are_decomposed_and_keep_the_limit_at_every_instant()
    {
        string CarNumber(int number) => Car($"c{number}", number / 1200.0, 4 - (number / 1200.0), "energy_kwh: 10");

        var cars = string.Join(", ", Enumerable.Range(1, 1100).Select(CarNumber));
        var assets = $$"""
            grid: {type: grid, import_limit_kw: 5000, buy_price: [0.3, 0.1, 0.1, 0.3]}
            lot: {type: car_park, chargers: 1100, charge_kw: 11, sessions: [{{cars}}]}
            """;
        var site = TwinOf(Yaml(assets)).Expected;
        var request = new PlanRequest(site, site.Time, SolverOptions.Default);
        var plan = Planner.Solve(request);

        Assert.NotNull(FleetDecomposition.Of(new PlanProblem(request).Model, DantzigWolfeSolver.MinCars));
        Assert.Equal(1300, plan.Ledger().Objective, 0.1);
        Assert.Empty(plan.Violations);
    }

    // A later plan of mpc has a previous plan, and prices the chance that drivers leave early. Each kWh that is still
    // lacking costs 0.3 an hour, so the 10 kWh at 0.2 now are cheaper than at 0.1 an hour later.
    [Fact]
    public void Cars_that_may_leave_early_are_decomposed()
    {
        var assets = $$"""
            grid: {type: grid, import_limit_kw: 50, buy_price: [0.2, 0.1, 0.1, 0.1]}
            lot: {type: car_park, chargers: 1, charge_kw: 11, discharge_kw: 11,
              sessions: [{{Car("a", 0, 4, "capacity_kwh: 50, soc_arrival: 0.4, soc_target: 0.6")}}]}
            """;
        var site = TwinOf(Yaml(assets)).Expected;
        var first = new PlanRequest(site, site.Time, Exact) { MinCarsToDecompose = 1 };
        DepartureRisk risk = time => 0.3 * site.Time.Start.HoursUntil(time);
        var later = first with
        {
            Previous = Planner.Solve(first),
            DepartureRisks = new Dictionary<string, DepartureRisk> { ["lot/a"] = risk },
        };

        Assert.Equal(FleetKind.Limited, FleetDecomposition.Of(new PlanProblem(later).Model, minCars: 1)?.Kind);
        Near([10, 0, 0, 0], Planner.Solve(later).PowerKw["grid"], 0.01);
    }

    // At its minimum, a car would take 4 kWh in a step. It needs 1, which a quarter of the cheapest hour gives.
    [Fact]
    public void A_car_that_needs_less_than_a_step_at_its_minimum_is_still_served()
    {
        var assets = $$"""
            grid: {type: grid, import_limit_kw: 50, buy_price: [0.4, 0.1, 0.3, 0.2]}
            lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4,
              sessions: [{{Car("a", 0, 4, "energy_kwh: 1")}}]}
            """;
        var site = TwinOf(Yaml(assets)).Expected;
        var plan = Planner.Solve(new PlanRequest(site, site.Time, Exact) { MinCarsToDecompose = 1 });

        Assert.Equal(0.1, plan.Ledger().Objective, 1e-4);
        Assert.Empty(plan.Violations);
    }

    private static Site TwelveHundredCars(int activeSteps)
    {
        string CarNumber(int number) => Car($"c{number}", 0, 4, $"energy_kwh: {(number % 2 == 0 ? 5 : 15)}");

        var cars = string.Join(", ", Enumerable.Range(1, 1200).Select(CarNumber));
        var assets = $$"""
            grid: {type: grid, import_limit_kw: 4000, buy_price: [0.4, 0.1, 0.3, 0.2]}
            lot: {type: car_park, chargers: 1200, charge_kw: 11, min_charge_kw: 2, max_active_steps: {{activeSteps}},
              sessions: [{{cars}}]}
            """;
        return TwinOf(Yaml(assets)).Expected;
    }
}
