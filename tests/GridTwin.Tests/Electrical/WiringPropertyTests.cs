using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

public sealed class WiringPropertyTests
{
    private static readonly string[] LimitKinds =
    [
        "current_limit",
        "unbalance",
        "import_limit",
        "min_power",
        "power_limit",
    ];

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("GRIDTWIN_RANDOM_SITES") ?? "6", null))];

    /// <summary>The expected currents come from a sum of sine waves, sampled over one cycle.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Currents_add_up_at_every_panel(int seed)
    {
        var site = TwinOf(new RandomWiring(seed).ToYaml()).Expected;
        var network = new Network(site.Assets);
        var park = site.Assets.OfType<CarPark>().Single();
        var random = new Random(seed);
        var outlets = site
            .Assets.Where(asset => asset is Load or Pv or Battery)
            .Select(network.OutletOf)
            .Concat(
                park.Sessions.Select((session, charger) => network.OutletOf(park, park.AtCharger(session, charger)))
            );
        var draws = outlets.Select(outlet => (Outlet: outlet, Kw: (random.NextDouble() * 14) - 4)).ToList();

        var flows = new BusFlows(network);
        foreach (var (outlet, kw) in draws)
            flows.ChangeDraw(outlet, 0, kw);

        foreach (var branch in network.Circuit!.Branches)
        {
            var behind = draws.FindAll(draw => draw.Outlet.Tap!.Branch.PathToGrid().Contains(branch));
            Assert.Equal(behind.Sum(draw => draw.Kw), flows.Lines!.PowerKwIn(branch), 1e-9);
            for (var line = 0; line < 3; line++)
            {
                var samples = Enumerable
                    .Range(0, 12)
                    .Select(sample =>
                        behind.Sum(draw => InstantA(draw.Outlet.Tap!, draw.Kw, line, sample * Math.PI / 6))
                    );
                Assert.Equal(
                    Math.Sqrt(samples.Average(amps => amps * amps)),
                    flows.Lines.CurrentsIn(branch)[line].Magnitude,
                    1e-6
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_power_in_the_lines_equals_the_energy_balance(int seed)
    {
        var run = await Run(TwinOf(new RandomWiring(seed).ToYaml()), "uncontrolled");
        var circuit = new Network(run.Site.Assets).Circuit!;
        var stations = run.Site.Assets.OfType<CarPark>().Single().Hardware.Stations!;

        foreach (var branch in circuit.Branches)
        {
            bool IsBehind(string? bus) => circuit.BranchOf(bus)!.PathToGrid().Contains(branch);
            var assets = run.Site.Assets.Where(asset => asset is Load or Pv or Battery && IsBehind(asset.Bus));
            var cars = run.Sessions.Where(car => IsBehind(stations.StationOf(car.Session).Bus));
            var drawnKwh =
                assets.Sum(asset => asset.DrawSign * run.Series(asset.Id, Quantity.EnergyKwh).Sum())
                + cars.Sum(car => car.DeliveredKwh);
            Assert.Equal(drawnKwh, run.Series(branch.Asset.Id, Quantity.EnergyKwh).Sum(), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_controller_exceeds_a_limit(int seed)
    {
        var twin = TwinOf(new RandomWiring(seed).ToYaml());
        foreach (var controller in (string[])["llf", "equal-share", "cheapest-hours", "self-consumption", "mpc"])
        {
            var run = await RunAtDefaultGap(twin, controller);
            var exceeded = run.Violations.Where(violation => LimitKinds.Contains(violation.Kind));
            Assert.Empty(
                exceeded.Select(violation =>
                    $"{controller} {violation.Asset} {violation.Kind} {violation.Start} {violation.End} "
                    + $"{violation.Worst}"
                )
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_plan_that_is_played_open_loop_keeps_every_limit_and_its_promises(int seed)
    {
        var run = await RunAtDefaultGap(TwinOf(new RandomWiring(seed).ToYaml()), "plan");

        var exceeded = run.Violations.Where(violation => LimitKinds.Contains(violation.Kind));
        Assert.Empty(
            exceeded.Select(violation =>
                $"{violation.Asset} {violation.Kind} {violation.Start} {violation.End} {violation.Worst}"
            )
        );
        Assert.InRange(run.Outcome.EvShortfallKwh, 0, run.Planned.EvShortfallKwh + 0.01);
    }

    /// <summary>The current that a draw takes from a line at an angle of the cycle.</summary>
    private static double InstantA(Tap tap, double kw, int line, double angle)
    {
        static double Volts(int? line, double angle) =>
            line is null ? 0 : Math.Sqrt(2) * 1000 * LineKwPerA * Math.Cos(angle - (line.Value * 2 * Math.PI / 3));

        var amps = 0.0;
        foreach (var phase in tap.Wiring.Phases.Where(phase => phase.Lines.Contains(line)))
        {
            double Across(double at) => Volts(phase.Line, at) - Volts(phase.OtherLine, at);
            var rmsV = phase.OtherLine is null ? 1000 * LineKwPerA : 400;
            var watts = 1000 * kw / tap.Wiring.Phases.Count;
            var through =
                ((watts * Across(angle)) + (Math.Abs(watts) * tap.KvarPerKw * Across(angle - (Math.PI / 2))))
                / (rmsV * rmsV);
            amps += phase.Line == line ? through : -through;
        }
        return amps;
    }
}
