namespace GridTwin.Tests;

/// <summary>The decomposition, forced on small sites and held against a solve of their whole model.</summary>
public sealed class FleetTests
{
    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public async Task Its_bound_is_valid_and_an_ideal_plant_realises_its_plan(int seed)
    {
        // A car that tapers is not decomposed, so the planner is naive here.
        var twin = TwinOf(new RandomSite(seed).ToYaml() + "planning: {naive: true}");
        var world = World.Draw(twin, 1, ideal: true);
        var request = new PlanRequest(world.Expected, world.Expected.Time, Exact);
        var optimum = Planner.Solve(request).Ledger().Objective;
        var plan = Planner.Solve(
            request with
            {
                MinCarsToDecompose = 1,
                Options = SolverOptions.Default with { Gap = 0.01 },
            }
        );
        var (objective, size) = (plan.Ledger().Objective, Math.Max(1, Math.Abs(plan.Ledger().Objective)));

        Assert.InRange(optimum, objective - (plan.Solve.Gap * size) - 0.01, objective + 0.01);
        await using var simulator = new Simulator(1);
        Assert.Equal(
            objective,
            (await simulator.PlayAsync(world, SinglePlans.Following(plan))).Outcome.Objective,
            0.01 + (1e-6 * size)
        );
    }

    [Fact]
    public void Six_hundred_cars_share_a_limit_as_worked_by_hand()
    {
        // 600 cars need 6,000 kWh. The limit lets 2,000 through in each of the hours at 0.1, 0.2 and 0.3.
        var cars = string.Join(
            ", ",
            Enumerable
                .Range(1, 600)
                .Select(number =>
                    Car(
                        $"c{number}",
                        0,
                        4,
                        $"capacity_kwh: 50, soc_arrival: 0.4, soc_target: {(number % 2 == 0 ? 0.5 : 0.7)}"
                    )
                )
        );
        var site = TwinOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 2000, buy_price: [0.4, 0.1, 0.3, 0.2]}\n"
                    + $"lot: {{type: car_park, chargers: 600, charge_kw: 7, discharge_kw: 7, sessions: [{cars}]}}"
            )
        ).Expected;
        var record = PlanOf(site);

        Assert.NotNull(
            FleetDecomposition.Of(new PlanProblem(new(site, site.Time, Exact)).Model, DantzigWolfeSolver.MinCars)
        );
        Near([0, 2000, 2000, 2000], record.Kw("grid"), 0.01);
        Assert.Empty(record.Violations);
    }
}
