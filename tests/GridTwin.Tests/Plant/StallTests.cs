namespace GridTwin.Tests;

/// <summary>Nothing can hold the clock still, and nothing that is merely busy is taken for doing so.</summary>
public sealed class StallTests
{
    private const string Empty = "capacity_kwh: 100, charge_kw: 50, soc_initial: 0";
    private const string Trip = "trips: [{leave: 2026-01-05T09:00, back: 2026-01-05T10:00, energy_kwh: 1}]";

    private static World IdleBattery => World.Draw(TwinOf(Yaml($"{BigGrid}\nstore: {{type: battery, {Empty}}}")), 1);

    [Theory]
    [InlineData("type: battery", 0)]
    [InlineData("type: battery", 0.0005)]
    [InlineData("type: battery, taper: cccv, self_discharge_per_day: 0.1", 0)]
    [InlineData($"type: vehicle, {Trip}", 0)]
    public async Task An_empty_store_that_gets_less_than_it_loses_stays_empty(string keys, double powerFraction)
    {
        var yaml = Yaml(
            $"{BigGrid}\nstore: {{{keys}, {Empty}, self_discharge_kw: 0.05}}",
            hours: 2,
            more: Faults($"kind: failure, asset: store, power_fraction: {powerFraction}, at: 2026-01-05T00:00, for: 1h")
        );
        var record = await Play(yaml, (0, "store", 10));
        Near([0, 10 - 0.05], record.Series("store", Quantity.StoredKwh));
    }

    [Fact]
    public async Task A_converter_that_loses_nearly_all_of_a_small_power_does_not_stall_an_empty_battery()
    {
        var yaml = Yaml($"{BigGrid}\nstore: {{type: battery, {Empty}, self_discharge_kw: 0.05, converter: typical}}");
        var record = await Play(yaml, (0, "store", 0.06));
        Near([0, 0, 0, 0], record.Series("store", Quantity.StoredKwh));
    }

    [Fact]
    public async Task An_emptied_thermal_store_loses_a_trickle_that_is_less_than_its_standing_loss()
    {
        // The day's loss is 12 kWh, or 0.5 kW. With 23.5 kW drawn as well, the 24 kWh are gone after an hour.
        const string Heat = """
            pump: {type: heat_pump, rating_kw: 50, efficiency: 3}
            heating: {type: load, bus: heat, power_kw: 30}
            tank: {type: thermal_store, capacity_kwh: 24, charge_kw: 50, soc_initial: 1, loss_per_day: 0.5}
            """;
        var yaml = Yaml($"{BigGrid}\n{Heat}", hours: 24, step: "24h");
        var record = await Play(yaml, (0, "tank", -23.5), (2, "tank", 0.25));
        Near([0], record.Series("tank", Quantity.StoredKwh));
    }

    [Theory]
    [InlineData(0, "a time that is not in the future")]
    [InlineData(1, "more than 10000 times within one simulated minute")]
    [InlineData(10_000, "more than 10000 times within one simulated minute")]
    public async Task An_asset_that_stalls_the_clock_is_named(int ticks, string cause)
    {
        var failure = await Assert.ThrowsAsync<OutsideFailureException>(() => PlayRestless(Duration.FromTicks(ticks)));
        Assert.StartsWith("store failed at 2026-01-05T00:00:", failure.Message, StringComparison.Ordinal);
        Assert.Contains(cause, failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_asset_may_be_woken_every_second_for_hours()
    {
        var record = await PlayRestless(Duration.FromSeconds(1));
        Assert.False(record.IsPartial);
    }

    [Fact]
    public async Task A_controller_that_stalls_the_clock_is_named()
    {
        await using var simulator = new Simulator(1);
        var failure = await Assert.ThrowsAsync<OutsideFailureException>(() =>
            simulator.PlayAsync(IdleBattery, (_, _, _) => new RestlessController())
        );
        Assert.StartsWith("The controller failed at 2026-01-05T00:00:00", failure.Message, StringComparison.Ordinal);
        Assert.Contains("stalls the clock", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_profile_that_changes_every_millisecond_is_followed()
    {
        var indices = Enumerable.Range(0, 12_001).ToList();
        var flicker = new Profile(
            indices.Select(index => At(0) + Duration.FromMilliseconds(index)),
            indices.Select(index => 3600.0 * (index % 2))
        );
        var site = TwinOf(Yaml($"{BigGrid}\nload: {{type: load, power_kw: 1}}"))
            .Expected.MapAssets<Load>(load => load with { PowerKw = flicker });

        await using var simulator = new Simulator(1);
        var record = await simulator.PlayAsync(new World(1, site, site), (_, _, _) => new UncontrolledController());
        Near([6, 0, 0, 0], record.Kw("load"));
    }

    private static async Task<RunRecord> PlayRestless(Duration interval)
    {
        await using var simulator = new Simulator(1)
        {
            PhysicsOf = (asset, site) => asset is Battery ? new RestlessAsset(interval) : Plant.PhysicsOf(asset, site),
        };
        return await simulator.PlayAsync(IdleBattery, (_, _, _) => new UncontrolledController());
    }

    private sealed class RestlessAsset(Duration interval) : Physics(At(0))
    {
        protected override void Respond(Instruction instruction, Simulation.AssetReading reading) =>
            reading.WakeAt(instruction.Now + interval);
    }

    private sealed class RestlessController : IController
    {
        public ValueTask<Decision> DecideAsync(Observation observation) =>
            new(new Decision(new Dictionary<string, SetPoint>(), observation.Now + Duration.FromTicks(1)));
    }
}
