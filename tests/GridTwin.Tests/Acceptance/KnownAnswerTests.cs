using System.Text.Json;

namespace GridTwin.Tests;

/// <summary>
/// Twins whose answers come from a separate textbook MILP, or from integrating the sessions in a separate script.
/// </summary>
public sealed class KnownAnswerTests
{
    private static readonly Dictionary<string, double> Optima = JsonSerializer.Deserialize<Dictionary<string, double>>(
        File.ReadAllText(Repository.Case("optimum/objectives.json"))
    )!;

    public static TheoryData<string> Names => [.. Optima.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_plan_is_the_known_optimum_and_an_ideal_run_realises_it(string name)
    {
        var twin = TwinFile.Load(Repository.Case($"optimum/{name}.yaml"), []).Twin;
        var plan = PlanOf(twin.Expected);
        var run = await Run(twin, "oracle", ideal: true);

        Assert.Equal("optimal", plan.Status);
        Assert.Equal(Optima[name], plan.Planned.Objective, 0.01);
        Assert.Equal(Optima[name], run.Realised!.Objective, 0.01);
        Assert.Equal(
            plan.Violations.Select(violation => violation.Kind).Order(),
            run.Violations.Select(violation => violation.Kind).Order()
        );
    }

    [Theory]
    [InlineData("everything")]
    [InlineData("clocks-back")]
    [InlineData("two-months-peak")]
    public async Task Replanning_carries_enough_state_to_keep_the_optimum(string name)
    {
        var run = await Run(
            TwinFile.Load(Repository.Case($"optimum/{name}.yaml"), []).Twin,
            "mpc",
            ideal: true,
            horizonHours: 50
        );
        Assert.Equal(Optima[name], run.Realised!.Objective, 0.01);
    }

    [Theory]
    [InlineData("model.lp")]
    [InlineData("model.mps")]
    public async Task Another_solver_finds_the_known_optimum_of_an_exported_model(string file)
    {
        var cbc = Repository.Tool("cbc");
        using var folder = new Scratch();
        await Processes.GridTwin(
            folder,
            "plan",
            Repository.Case("optimum/negative-prices.yaml"),
            "--export-model",
            file
        );
        await Processes.Finish(Processes.Start(cbc, folder, [], file, "solve", "solution", "solution.txt"));

        Assert.Contains("battery_energy(battery,23)", File.ReadAllText(folder[file]));
        Assert.Equal(
            Optima["negative-prices"],
            double.Parse(File.ReadLines(folder["solution.txt"]).First().Split(' ')[^1], null),
            0.01
        );
    }

    [Fact]
    public async Task A_year_of_real_sessions_gives_the_integrated_figures()
    {
        var run = await Run(TwinFile.Load(Repository.RealCase("jpl-year.yaml"), []).Twin, "uncontrolled");

        Assert.Equal(17_237, run.Sessions.Count);
        Assert.Equal(251_781.92, run.Sessions.Sum(session => session.RequestedKwh), 0.01);
        Assert.Equal(251_778.50, run.Realised!.EvDeliveredKwh, 0.01);
        Assert.Equal(8_436.79, run.Realised.TotalCost, 0.01);
        Assert.Equal(319.09, run.Realised.PeakImportKw, 0.01);
    }

    [Fact]
    public async Task Least_laxity_first_serves_that_year_behind_100_kW()
    {
        // ACN-Sim's own least-laxity-first delivers 251,618 kWh.
        var run = await Run(TwinFile.Load(Repository.RealCase("jpl-year-100kw.yaml"), []).Twin, "llf");

        Assert.DoesNotContain(run.Violations, violation => violation.Kind == "import_limit");
        Assert.Equal(100, run.Realised!.PeakImportKw, 1e-6);
        Assert.InRange(run.Realised.EvDeliveredKwh, 251_000, 251_778.51);
    }

    [Fact]
    public async Task On_a_real_campus_week_mpc_lies_between_the_oracle_and_no_control()
    {
        var twin = TwinFile.Load(Repository.RealCase("campus-week.yaml"), []).Twin;
        var runs = await Task.WhenAll(
            ((string[])["uncontrolled", "day-ahead", "mpc", "oracle"]).Select(controller => Run(twin, controller))
        );
        var (uncontrolled, mpc, oracle) = (runs[0].Realised!, runs[2].Realised!, runs[3].Realised!);

        Assert.All(runs, run => Assert.Equal(405, run.Sessions.Count));
        Assert.All(runs, run => Assert.Equal(19_784.38, run.Series("building", Quantity.EnergyKwh).Sum(), 0.01));
        Assert.All(runs, run => Assert.InRange(run.Realised!.EvDeliveredKwh, 0.99 * 6_230.83, 6_230.84));
        Assert.InRange(mpc.TotalCost, oracle.TotalCost, uncontrolled.TotalCost);
        Assert.Empty(runs[2].Violations);
    }
}
