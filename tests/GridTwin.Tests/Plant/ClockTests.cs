namespace GridTwin.Tests;

public sealed class ClockTests
{
    private static readonly Site Site = TwinOf(
        Yaml(
            $"{BigGrid}\nload: {{type: load, power_kw: [1, 2, 3, 4]}}\n"
                + "idle: {type: battery, capacity_kwh: 9, charge_kw: 1, soc_initial: 0.5}"
        )
    ).Expected;

    private static World World => new(1, Site, Site);

    [Fact]
    public async Task An_idle_asset_hears_only_of_the_start_and_the_end()
    {
        var heard = new List<Instant>();
        await using var simulator = new Simulator(2)
        {
            PhysicsOf = (asset, site) => asset.Id == "idle" ? new Listener(heard.Add) : Plant.PhysicsOf(asset, site),
        };
        await simulator.PlayAsync(World, (_, _, _) => new UncontrolledController());
        Assert.Equal([At(0), At(4)], heard);
    }

    [Fact]
    public async Task An_asset_that_throws_ends_the_run_with_its_name_the_time_and_the_cause()
    {
        var faulty = new Listener(now => _ = now > At(0) ? throw new InvalidOperationException("A cell vented.") : 0);
        await using var simulator = new Simulator(2)
        {
            PhysicsOf = (asset, site) => asset.Id == "idle" ? faulty : Plant.PhysicsOf(asset, site),
        };

        var failure = await Assert.ThrowsAsync<OutsideFailureException>(() =>
            simulator.PlayAsync(World, (_, _, _) => new UncontrolledController())
        );
        Assert.Equal("idle failed at 2026-01-05T04:00:00Z: A cell vented.", failure.Message);
    }

    [Fact]
    public async Task A_planner_that_throws_ends_the_run()
    {
        await using var simulator = new Simulator(1);
        var unplannable = Site with { Assets = [new Unknown()] };
        var failure = await Assert.ThrowsAsync<OutsideFailureException>(() =>
            simulator.PlayAsync(World, (_, _, planner) =>
                new OracleController(unplannable, planner, new("oracle", Exact))
            )
        );
        Assert.Equal(
            "The controller failed at 2026-01-05T00:00:00Z: The planner has no formulation for flywheel.",
            failure.Message
        );
    }

    private sealed class Listener(Action<Instant> hear) : Physics(At(0))
    {
        protected override void Respond(Instruction instruction, Simulation.AssetReading reading) =>
            hear(instruction.Now);
    }

    private sealed record Unknown() : Asset("x")
    {
        public override string Type => "flywheel";

        public override void AddToLedger(AssetTrace trace, Ledger ledger) => ledger.AddCost("flywheel", 0);
    }
}
