using System.Text.Json.Nodes;

namespace GridTwin.Tests;

public sealed class ValidateTests : IDisposable
{
    private static readonly string Site = Repository.Case("validate/site.yaml");
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_bad_schedule_fails_as_worked_by_hand()
    {
        var result = await Validate(Site, Repository.Case("validate/bad.csv"));

        Assert.Equal((1, "fail"), (result.ExitCode, (string?)result.Json["verdict"]));
        Assert.Equal(9.96, (double)result.Json["realised"]!["total_cost"]!, 1e-6);
        Assert.Equal(
            [
                "battery soc_min 00:43:12 01:00:00 0.156",
                "grid import_limit 01:00:00 02:00:00 4",
                "lot/van ev_shortfall 03:00:00 03:00:00 3",
            ],
            result.Json["violations"]!
                .AsArray()
                .Select(v =>
                    $"{v!["asset"]} {v["kind"]} {((string)v["start"]!)[11..19]} {((string)v["end"]!)[11..19]} "
                    + $"{Text.Number((double)v["worst"]!)}"
                )
        );
        Assert.EndsWith("building 10 kW, lot 9 kW, battery 5 kW.", (string?)result.Json["violations"]![1]!["cause"]);
        Assert.Equal(10.696, PlanOf(TwinFile.Load(Site, []).Twin.Expected).Planned.Objective, 1e-6);
    }

    [Theory]
    [InlineData(
        "time,asset,power_kw\n2026-01-05T00:00Z,battery,-3.24\n2026-01-05T01:00Z,battery,4\n"
            + "2026-01-05T01:00Z,lot/van,6\n2026-01-05T02:00Z,battery,0"
    )]
    [InlineData(
        "time,battery,lot/van,building,grid\n2026-01-05 00:00,-3.24,0,10,1\n2026-01-05 01:00,4,6,10,1\n"
            + "2026-01-05 02:00,0,,10,1"
    )]
    [InlineData(
        ";Zeit;Battery [kW];lot/van [W]\r\n0;05.01.2026 02:00;0;6000\r\n1;05.01.2026 01:00;4;6000\r\n"
            + "2;05.01.2026 00:00;-3,24;0\r\n"
    )]
    public async Task The_good_schedule_passes_in_any_layout(string csv)
    {
        var result = await Validate(Site, _folder.Write("s.csv", csv));
        Assert.Equal((0, "pass"), (result.ExitCode, (string?)result.Json["verdict"]));
        Assert.Equal(10.904, (double)result.Json["realised"]!["total_cost"]!, 1e-6);
    }

    [Fact]
    public async Task Every_problem_in_a_schedule_is_an_input_error_with_its_line()
    {
        var result = await Validate(
            Site,
            _folder.Write(
                "s.csv",
                "time,asset,power_kw\n2026-01-05T00:00Z,batery,1\n2026-01-05T00:00Z,lot,1\n"
                    + "2026-01-05T00:00Z,battery,1\n2026-01-05T00:00Z,battery,2\n2026-01-05T01:00Z,battery,\n"
                    + "2026-01-06T00:00Z,battery,1"
            )
        );

        Assert.Equal(2, result.ExitCode);
        Assert.Equal([2, 3, 5, 6, 7], result.Json["problems"]!.AsArray().Select(problem => (int)problem!["line"]!));
        Assert.Contains("Did you mean 'battery'?", result.Error);
        Assert.Contains("outside the run", result.Error);
    }

    [Theory]
    [InlineData("4kW 3kWh 17min", 0, 3)]
    [InlineData("4kW 3kWh 0.16soc", 0, 3)]
    [InlineData("3.9kW 2h", 1, 2)]
    public async Task Tolerances_excuse_violations_by_size_or_length(string tolerances, int exitCode, int tolerated)
    {
        var result = await Validate(
            Site,
            Repository.Case("validate/bad.csv"),
            [.. tolerances.Split(' ').SelectMany(tolerance => new[] { "--tolerance", tolerance })]
        );
        Assert.Equal((exitCode, tolerated), (result.ExitCode, result.Json["tolerated"]!.AsArray().Count));
    }

    [Theory]
    [InlineData("everything", 11.3363)]
    [InlineData("clocks-back", 129.4443)]
    [InlineData("negative-prices", -146.212)]
    public async Task A_plans_own_schedule_file_realises_the_optimum(string name, double optimum)
    {
        var twin = Repository.Case($"optimum/{name}.yaml");
        var plan = await Processes.GridTwin(_folder, "plan", twin, "--gap", "1e-6", "--json", "--out", "plan");
        var result = await Validate(twin, "plan/schedule.csv", "--ideal");

        Assert.Equal(optimum, (double)result.Json["realised"]!["objective"]!, 0.01);
        Assert.Equal(plan.Json["violations"]!.AsArray().Count, result.Json["violations"]!.AsArray().Count);
    }

    [Fact]
    public async Task Over_many_runs_a_violations_chance_and_the_costs_spread_match_the_normal_law()
    {
        // The load is N(100, 10) for one hour: above 110 in 15.9% of runs; P95 is 1.645 deviations up, and the tail's
        // mean 2.063.
        _folder.Write(
            "t.yaml",
            Yaml(
                "grid: {type: grid, import_limit_kw: 110, buy_price: 1}\nload: {type: load, power_kw: 100}",
                1,
                more: "reality: {assets: {load: {power_kw: {error: {relative: 0.1}}}}}"
            )
        );
        var result = await Validate(
            "t.yaml",
            _folder.Write("s.csv", "time,load\n2026-01-05T00:00Z,100"),
            "--runs",
            "3000",
            "--max-probability",
            "0.2"
        );
        var runs = result.Json["runs"]!;

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(0.159, (double)Assert.Single(runs["violations"]!.AsArray())!["probability"]!, 0.02);
        Near(
            [100, 83.55, 116.45, 120.63],
            ((string[])["mean", "p5", "p95", "cvar"]).Select(key => (double)runs["total_cost"]![key]!),
            1.0
        );
    }

    [Fact]
    public async Task Two_causes_that_interact_share_the_interaction()
    {
        // From 10 kWh at 1 to 14 kWh at 2: the load alone adds 4, the price alone 10, and both 18.
        _folder.Write(
            "t.yaml",
            Yaml(
                "grid: {type: grid, import_limit_kw: 99, buy_price: 1}\nload: {type: load, power_kw: 10}",
                1,
                more: "reality: {assets: {load: {power_kw: 14}, grid: {buy_price: 2}}}"
            )
        );
        var validated = await Validate("t.yaml", _folder.Write("s.csv", "time,asset,power_kw\n"));
        var run = await Processes.GridTwin(
            _folder,
            "run",
            "t.yaml",
            "--controller",
            "day-ahead",
            "--explain",
            "--json"
        );

        Assert.Equal([("forecast:grid.buy_price", 12.0), ("forecast:load.power_kw", 6.0)], PartsOf(validated));
        Assert.Equal(PartsOf(validated), PartsOf(run));
    }

    [Fact]
    public async Task With_many_causes_the_parts_sum_to_the_whole_and_nothing_is_left_over()
    {
        // What a naive planner ignores is a cause too.
        string[] naive = ["--set", "planning.naive=true"];
        string[] fault = ["--set", "reality.faults=[{kind: outage, at: 2026-06-16T12:00, for: 1h}]"];
        await Processes.GridTwin(_folder, ["plan", Repository.Workplace, "--out", "plan", .. naive]);
        var result = await Validate(Repository.Workplace, "plan/schedule.csv", [.. naive, .. fault]);

        Assert.Equal(
            (double)result.Json["realised"]!["total_cost"]! - (double)result.Json["planned"]!["total_cost"]!,
            PartsOf(result).Sum(part => part.Cost),
            1e-6
        );
        Assert.Equal(
            [
                "ageing",
                "cell_temperature",
                "converter_losses",
                "drivers:lot",
                "fault:outage",
                "forecast:office.power_kw",
                "forecast:weather.irradiance_w_m2",
                "parameters:battery",
                "taper",
            ],
            PartsOf(result).Select(part => part.Cause).Order(StringComparer.Ordinal)
        );
    }

    private static List<(string Cause, double Cost)> PartsOf(Finished result) =>
        [
            .. result.Json["explanation"]!["parts"]!
                .AsArray()
                .OfType<JsonObject>()
                .Select(part => ((string)part["cause"]!, (double)part["total_cost"]!)),
        ];

    private Task<Finished> Validate(string twin, string schedule, params string[] options) =>
        Processes.GridTwin(_folder, ["validate", twin, "--schedule", schedule, "--json", .. options]);
}
