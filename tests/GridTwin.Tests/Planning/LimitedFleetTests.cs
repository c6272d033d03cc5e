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
        string CarNumber(int number) => Car($"c{number}", 0, 4, $"energy_kwh: {(number % 2 == 0 ? 5 : 15)}");

        var cars = string.Join(", ", Enumerable.Range(1, 1200).Select(CarNumber));
        var assets = $$"""
            grid: {type: grid, import_limit_kw: 4000, buy_price: [0.4, 0.1, 0.3, 0.2]}
            lot: {type: car_park, chargers: 1200, charge_kw: 11, min_charge_kw: 2, max_active_steps: 2,
              sessions: [{{cars}}]}
            """;
        var site = TwinOf(Yaml(assets)).Expected;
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
}
