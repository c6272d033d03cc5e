namespace GridTwin.Tests;

/// <summary>
/// What must hold of every built-in controller, on seeded sites where the load alone keeps within the limit.
/// </summary>
public sealed class InvariantTests
{
    // The genetic algorithm models no car park, and the others need an uncertainty.
    internal static readonly string[] NeedOtherSites =
    [
        "genetic",
        "interval",
        "point-estimate",
        "two-stage",
        "wait-and-see",
    ];

    private static readonly string[] OpenLoop = ["uncontrolled", "day-ahead", "oracle", "plan", "iterated"];

    public static MatrixTheoryData<string, int> Cases => new(Controllers.Names.Except(NeedOtherSites), [1, 2, 3]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task It_keeps_to_limits_and_ratings_and_repeats_itself(string controller, int seed)
    {
        var twin = Site(
            limitKw: 45,
            ", taper: cccv, min_charge_kw: 1.4, converter: typical",
            "reality: {assets: {load: {power_kw: {error: {relative: 0.08}}}, pv: {power_kw: {error: {relative: 0.3}}}}}"
        );
        var run = await Run(twin, controller, seed: seed);

        string[] allowed = OpenLoop.Contains(controller)
            ? ["ev_shortfall", "soc_final", "import_limit", "export_limit"]
            : ["ev_shortfall", "soc_final"];
        Assert.All(run.Violations, violation => Assert.Contains(violation.Kind, allowed));
        Assert.All(run.Sessions, outcome =>
            Assert.InRange(outcome.FinalKwh, outcome.Session.ArrivalKwh - 1e-6, outcome.Session.CapacityKwh + 1e-6)
        );
        Assert.Equal(run.Schedule, (await Run(twin, controller, seed: seed, threads: 3)).Schedule);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task With_room_to_spare_it_serves_every_driver_and_never_beats_the_oracle(string controller, int seed)
    {
        var twin = Site(limitKw: 500, "", "");
        var run = await Run(twin, controller, seed: seed);

        Assert.Equal(0, run.Realised!.EvShortfallKwh);
        Assert.DoesNotContain(run.Violations, violation => violation.Kind == "soc_final");
        Assert.True(run.Realised.Objective >= (await Run(twin, "oracle", seed: seed)).Planned.Objective - 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_plan_for_cars_that_come_and_go_within_steps_keeps_a_tight_limit_in_the_plant(int seed)
    {
        var run = await Run(Site(limitKw: 32, ", discharge_kw: 11", ""), "oracle", ideal: true, seed: seed);
        Assert.Equal(32, run.Realised!.PeakImportKw, 1e-3);
        Assert.DoesNotContain(run.Violations, violation => violation.Asset == "grid");
    }

    private static Twin Site(int limitKw, string physics, string reality) =>
        TwinOf(
            Yaml(
                $$$"""
                grid: {type: grid, import_limit_kw: {{{limitKw}}}, export_limit_kw: 10,
                  buy_price: {every: 4h, values: [0.2, 0.1, 0.4, 0.15, 0.5, 0.2]}}
                load: {type: load, power_kw: {every: 6h, values: [10, 30, 25, 15]}}
                pv: {type: pv, power_kw: {every: 6h, values: [0, 30, 70, 0]}}
                b: {type: battery, capacity_kwh: 60, charge_kw: 20, charge_efficiency: 0.9, soc_min: 0.1,
                  soc_initial: 0.5}
                lot: {type: car_park, chargers: 12, charge_kw: 11, charge_efficiency: 0.9{{{physics}}},
                  sessions: {per_day: 12, arrival: {min: "05:00", max: "12:00"}, stay: {min: 5h, max: 10h},
                    capacity_kwh: 60, soc_arrival: {min: 0.2, max: 0.6}, soc_target: 0.9}}
                """,
                24,
                "30min",
                reality
            )
        );
}
