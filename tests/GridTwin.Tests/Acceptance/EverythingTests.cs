namespace GridTwin.Tests;

/// <summary>Seeded sites on which buses, heat, reserve, vehicles and all rules for cars act at once.</summary>
public sealed class EverythingTests
{
    private static readonly string[] ControllerNames =
    [
        "mpc",
        "day-ahead",
        "uncontrolled",
        "llf",
        "self-consumption",
        "iterated",
        "two-stage",
        "peak-shaving",
    ];

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public async Task An_ideal_plant_realises_the_plan_and_its_schedule(int seed)
    {
        var twin = TwinOf(new RandomSite(seed).WithEverything());
        var plan = PlanOf(World.Draw(twin, 1).Expected);
        await using var simulator = new Simulator(1);
        var played = await simulator.PlayAsync(World.Draw(twin, 1, ideal: true), (_, _, _) =>
            new ScheduleController(plan.Schedule, twin.Expected)
        );

        foreach (var run in (RunRecord[])[await Run(twin, "oracle", ideal: true), played])
        {
            foreach (var asset in run.Site.Assets)
                Near(plan.Kw(asset.Id), run.Kw(asset.Id), 2e-3);
            Assert.Equal(
                plan.Planned.Objective,
                run.Realised!.Objective,
                0.01 + (1e-6 * Math.Abs(plan.Planned.Objective))
            );
            Assert.Equal(
                plan.Violations.Select(violation => violation.Kind).Distinct().Order(),
                run.Violations.Select(violation => violation.Kind).Distinct().Order()
            );
        }
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public async Task Every_bus_balances_in_reality_and_no_feeder_passes_its_rating(int seed)
    {
        var run = await Run(
            TwinOf(new RandomSite(seed).WithEverything()),
            ControllerNames[seed % ControllerNames.Length],
            seed: seed
        );
        var (site, network) = (run.Site, new Network(run.Site.Assets));
        double DrawKwh(Asset asset, int step) =>
            (asset.DrawSign * run.Kw(asset.Id)[step]) + run.Series(asset.Id, Quantity.ConnectionLossKwh)[step];

        Assert.NotEqual("time_limit", run.Status);
        Assert.All(site.Assets.OfType<Feeder>(), feeder =>
            Assert.All(run.Kw(feeder.Id), kw => Assert.InRange(Math.Abs(kw), 0, feeder.LimitKw + 1e-6))
        );
        var balanced = Enumerable
            .Range(0, site.Time.Count)
            .Where(step =>
                !run.Violations.Any(violation =>
                    violation.Kind == "imbalance" && violation.Start < At(step + 1) && violation.End > At(step)
                )
            )
            .ToList();
        Assert.NotEmpty(balanced);
        foreach (var bus in (string[])["main", "dc", "gas", "heat", "cooling"])
        {
            Near(
                balanced.Select(step =>
                    site.Assets.OfType<Feeder>()
                        .Where(feeder => feeder.To == bus)
                        .Sum(feeder => run.Kw(feeder.Id)[step])
                ),
                balanced.Select(step =>
                    site.Assets.Where(asset => network.BusOf(asset) == bus).Sum(asset => DrawKwh(asset, step))
                ),
                1e-3
            );
        }
    }
}
