using GridTwin.Ocpp;
using static GridTwin.Tests.OcppSites;
using static GridTwin.Tests.TestProfile;

namespace GridTwin.Tests;

/// <summary>Unusual wiring, faults and clocks under a backend, with answers that are worked by hand.</summary>
public sealed class AwkwardSiteTests
{
    [Theory]
    [InlineData("max_a: 32, min_a: 6, phases: [L3, L1, L2]", "0:25/1", "A", new[] { 0.0, 0, 25 }, "doubtful_profile")]
    [InlineData("max_a: 32, min_a: 6, phase_switching: true", "0:5773.6/1", "W", new[] { 25.0, 0, 0 }, "")]
    [InlineData("max_a: 32, phases: [L2]", "0:3695.1", "W", new[] { 0.0, 16, 0 }, "")]
    [InlineData("max_a: 32, phases: [L1-L2]", "0:4000", "W", new[] { 10.0, 10, 0 }, "")]
    [InlineData("levels_a: [8, 16, 24]", "0:23.9", "A", new[] { 16.0, 16, 16 }, "")]
    [InlineData("max_a: 32", "0:4000", "W", new[] { 0.0, 0, 0 }, "")]
    public async Task A_limit_loads_the_lines_that_the_station_is_wired_to(
        string station,
        string periods,
        string unit,
        double[] expectedA,
        string problems
    )
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Once(call => call.IsStart, peer => peer.SetProfile(new(Tx, periods) { Unit = unit }));

        var record = await RunUnder(backend, Site(Car("a", 0.1, 0.2, "energy_kwh: 50"), $"{{id: s1, {station}}}"));

        Near(expectedA, record.Outcome.PeakCurrentsA["grid"], 1e-3);
        Assert.Equal(problems, string.Concat(record.ProblemKinds()));
        Assert.All(record.Violations, violation => Assert.Equal("ev_shortfall", violation.Kind));
    }

    [Theory]
    [InlineData("", "", "32 A on L1, against a limit of 25 A")]
    [InlineData(", phases: 1", "", null)]
    [InlineData("", "sun: {type: pv, bus: garage, power_kw: 5}", null)]
    public async Task Limits_that_add_up_to_more_than_a_fuse_are_listed_even_if_the_cars_take_less(
        string car,
        string other,
        string? expected
    )
    {
        // Cars on one phase are on different lines here, and 5 kW of PV supplies 7.2 A.
        using var backend = new FakeBackend(FakeBackend.V201);
        var cars =
            $"{Car("a", 0.1, 0.3, $"energy_kwh: 9, max_a: 10{car}")}, "
            + $"{Car("b", 0.2, 0.4, $"energy_kwh: 9, max_a: 10{car}")}";
        var others =
            $"{MainFuse[..^1]}, export_limit_kw: 10}}\nboard: {{type: panel, to: garage, limit_a: 25}}\n{other}";

        var record = await RunUnder(backend, Site(cars, "{id: s, count: 2, max_a: 16, bus: garage}", others));

        Assert.DoesNotContain(record.Violations, violation => violation.Kind == "current_limit");
        Assert.Equal(expected is null ? [] : ["over_allocation"], record.ProblemKinds());
        Assert.All(record.Backend!.Problems, problem =>
        {
            Assert.Contains(expected!, problem.Text);
            Assert.Equal(
                (At(0.2) + Duration.FromSeconds(2), At(0.3), "board"),
                (problem.First, problem.Last, problem.Places.Single())
            );
        });
    }

    [Fact]
    public async Task A_run_with_a_trip_and_a_reality_is_played_only_once()
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        var others =
            "grid: {type: grid, voltage_v: 400, limit_a: 6, protection: C, buy_price: 0.2}\nshop: {type: load, "
            + "power_kw: 1}";

        var record = await RunUnder(
            backend,
            Site(others: others, more: "reality: {assets: {shop: {power_kw: {error: {relative: 0.1}}}}}")
        );

        // The breaker stays open for the rest of the run, and the charge point is revived only to end its transaction.
        Assert.Single(record.Trips);
        Assert.Single(backend.Calls, call => call.IsStart);
        Assert.Equal("PowerLoss", backend.Calls.Single(call => call.IsStop).StopReason);
        Assert.Equal(1000 * record.DeliveredKwh(), backend.Calls.Single(call => call.IsStop).EnergyWh, 0.5);
    }

    [Fact]
    public async Task Delays_hold_up_a_limit_stale_meters_freeze_and_a_share_of_the_links_is_lost()
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Once(
            call => call is { IsSample: true, Minute: 10, Peer.Id: "s2" },
            peer => peer.SetProfile(new(Tx, "0:6"))
        );
        var faults = Faults(
            "kind: delayed_commands, delay: 5min, at: 2026-01-05T00:09, for: 2min",
            "kind: stale_measurements, at: 2026-01-05T00:12, for: 10min",
            "kind: lost_commands, share: 0.5, at: 2026-01-05T00:00, for: 2h"
        );

        var record = await RunUnder(
            backend,
            Site(Car("a", 0, 0.5, "energy_kwh: 50, station: s2"), "{id: s, count: 2, max_a: 16}", more: faults)
        );

        double CurrentAt(int minute) =>
            backend.Calls.Single(call => call.IsSample && call.Minute == minute).Values("Current.Import")[0];
        Assert.Equal(((16 * 900) + (6 * 898)) * KwPerA / 3600, record.DeliveredKwh(), 6);
        Assert.Equal([16, 6], [CurrentAt(21), CurrentAt(22)]);
        Assert.All(backend.Calls, call => Assert.Equal("s2", call.Peer.Id));
    }

    [Fact]
    public async Task Voltage_and_current_come_from_the_power_flow()
    {
        using var backend = new FakeBackend(FakeBackend.V201);
        var others = $"{MainFuse}\nboard: {{type: panel, to: garage, impedance: {{r1_ohm: 0.5}}}}";

        await RunUnder(backend, Site(Car("a", 0.1, 0.2, "energy_kwh: 50"), "{id: s1, max_a: 16, bus: garage}", others));

        // V = 230.94 - 0.5 × 3695.04 / V gives 222.64 V, and so 16.60 A.
        var sample = backend.Calls.First(call => call.IsSample);
        Assert.Equal([222.6, 222.6, 222.6], sample.Values("Voltage"));
        Assert.Equal([16.6, 16.6, 16.6], sample.Values("Current.Import"));
    }

    [Fact]
    public async Task A_profile_on_the_wall_clock_is_warned_of_in_a_fast_run_and_followed_at_speed_1()
    {
        async Task<(RunRecord Record, Call Start)> Play(Func<BackendSettings, BackendSettings> change, string yaml)
        {
            using var backend = new FakeBackend(FakeBackend.V16);
            backend.Once(
                call => call.IsStart,
                peer => peer.SetProfile(new TestProfile(Tx, "0:6").From(Text.UtcExact(ChargerClock.Wall), seconds: 600))
            );
            return (
                await RunUnder(backend, yaml, change(Settings(backend.Url))),
                backend.Calls.Single(call => call.IsStart)
            );
        }

        var site = Site(Car("a", 0, 0.1, "energy_kwh: 50"));
        var fast = await Play(settings => settings, site);
        var before = ChargerClock.Wall;
        var real = await Play(
            settings => settings with { Speed = 1, ShowsPresentDates = true },
            site.Replace("duration: 1h, step: 10min", "duration: 5s, step: 5s", StringComparison.Ordinal)
        );

        Assert.Contains("by the wall clock", Assert.Single(fast.Record.Backend!.Problems).Text);
        Assert.Equal(16, fast.Record.Outcome.PeakCurrentsA["grid"][0], 6);
        Assert.InRange(
            real.Start.Minute!.Value,
            (before - At(0)).TotalMinutes,
            (ChargerClock.Wall - At(0)).TotalMinutes - (5.0 / 60)
        );
        Assert.Empty(real.Record.Backend!.Problems);
        Assert.Contains(real.Record.Schedule, row => Math.Abs(row.PowerKw - (6 * KwPerA)) < 1e-6);
    }
}
