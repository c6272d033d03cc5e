using System.Text.Json.Nodes;

namespace GridTwin.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("workplace")]
    [InlineData("depot")]
    public async Task A_shipped_twin_runs_without_warnings_and_says_where_the_report_is(string name)
    {
        var run = await Processes.GridTwin(_folder, "run", Repository.At($"twins/{name}.yaml"));

        Assert.Equal(0, run.ExitCode);
        Assert.DoesNotContain("warning", run.Error);
        Assert.Matches(@"Planned \| +Realised", run.Output);
        Assert.True(File.Exists(run.Output.Split("Report: ")[1].Trim()));
    }

    [Fact]
    public async Task A_run_folder_repeats_its_run()
    {
        var first = await Processes.GridTwin(
            _folder,
            "run",
            Repository.Workplace,
            "--controller",
            "day-ahead",
            "--seed",
            "9",
            "--set",
            "assets.battery.charge_kw=31",
            "--json",
            "--out",
            "."
        );
        var manifest = JsonNode.Parse(File.ReadAllText(_folder["manifest.json"]))!;
        var again = await Processes.GridTwin(
            _folder,
            [.. manifest["arguments"]!.AsArray().Select(argument => (string)argument!), "--out", "again"]
        );

        Assert.Equal(File.ReadAllText(_folder["summary.json"]), first.Output);
        Assert.Equal(0, again.ExitCode);
        Assert.Equal(File.ReadAllText(_folder["timeseries.csv"]), File.ReadAllText(_folder["again/timeseries.csv"]));
        Assert.Contains(",battery,31\n", File.ReadAllText(_folder["again/schedule.csv"]));
        Assert.Equal(
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(Repository.At("twins/data/office.csv")))
            ),
            (string?)manifest["inputs"]![1]!["sha256"]
        );
    }

    [Fact]
    public async Task A_plan_has_the_contracts_keys_and_names_what_an_impossible_site_cannot_meet()
    {
        _folder.Write(
            "t.yaml",
            Yaml("grid: {type: grid, import_limit_kw: 6, buy_price: 0.5}\nload: {type: load, power_kw: [6, 10]}", 2)
        );
        var plan = await Processes.GridTwin(_folder, "plan", "t.yaml", "--json");
        var violation = plan.Json["violations"]![0]!;

        Assert.Equal(
            (0, 1, "optimal", 8.0),
            (
                plan.ExitCode,
                (int)plan.Json["format"]!,
                (string?)plan.Json["status"],
                (double)plan.Json["planned"]!["total_cost"]!
            )
        );
        Assert.Null(plan.Json["realised"]);
        Assert.Equal(
            "grid import_limit 2026-01-05T01:00:00Z 2026-01-05T02:00:00Z 4",
            string.Join(' ', ((string[])["asset", "kind", "start", "end", "worst"]).Select(key => violation[key]))
        );
    }

    [Theory]
    [InlineData("check")]
    [InlineData("plan")]
    [InlineData("run")]
    public async Task Bad_input_exits_with_2_lists_every_problem_and_writes_nothing(string command)
    {
        _folder.Write(
            "t.yaml",
            Yaml(
                "grid: {type: grid, import_limit_kw: -1, buy_price: 0.5}\nload: {type: load, powr_kw: 1}\n"
                    + "l2: {type: load, power_kw: {file: no.csv}}",
                zone: "Europe/Amsterdm"
            )
        );
        var result = await Processes.GridTwin(_folder, command, "t.yaml", "--json");

        Assert.Equal(2, result.ExitCode);
        Assert.Equal([2, 4, 5, 6], result.Json["problems"]!.AsArray().Select(problem => (int)problem!["line"]!));
        Assert.Contains("t.yaml:5: error: load has an unknown key 'powr_kw'. Did you mean 'power_kw'?", result.Error);
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [InlineData("--controller", "mcp", "Did you mean 'mpc'?")]
    [InlineData("--gap", "lots", "a number from 0 to 1")]
    [InlineData("--horizon", "24", "a duration")]
    [InlineData("--sede", "1", "--sede")]
    [InlineData("--set", "assets.batery.charge_kw=1", "Did you mean 'battery'?")]
    [InlineData("--influx", "http://me:hunter2@127.0.0.1:1", "INFLUX_TOKEN")]
    public async Task Bad_usage_exits_with_2(string option, string value, string message)
    {
        var result = await Processes.GridTwin(_folder, "run", Repository.Workplace, option, value);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error);
        Assert.DoesNotContain("hunter2", result.Error);
    }

    [Fact]
    public async Task Comparisons_that_would_mislead_come_with_a_warning()
    {
        _folder.Write(
            "t.yaml",
            Yaml("load: {type: load, power_kw: 5}\ng: {type: generator, max_kw: 9, cost_per_kwh: 1}")
        );

        var result = await Processes.GridTwin(
            _folder,
            "stress",
            "t.yaml",
            "--controller",
            "mpc",
            "--controller",
            "uncontrolled",
            "--runs",
            "2"
        );

        Assert.Contains("all 2 runs are the same", result.Error);
        Assert.Matches(@"Unserved kWh +\| worse +\| +\+20\.00", result.Output);
    }

    [Fact]
    public async Task A_run_is_replaced_only_when_asked()
    {
        _folder.Write("t.yaml", Yaml(BigGrid));
        _folder.Write("schedule.csv", "mine");

        Assert.Equal(2, (await Processes.GridTwin(_folder, "plan", "t.yaml", "--out", ".")).ExitCode);
        Assert.Equal("mine", File.ReadAllText(_folder["schedule.csv"]));
        Assert.Equal(
            new(0, "", ""),
            await Processes.GridTwin(_folder, "plan", "t.yaml", "--out", ".", "--force", "--quiet")
        );
        Assert.StartsWith(
            "time,asset,power_kw\n2026-01-05T00:00:00Z,grid,0\n",
            File.ReadAllText(_folder["schedule.csv"])
        );
    }

    [Fact]
    public async Task A_folder_that_cannot_be_made_exits_with_3()
    {
        _folder.Write("t.yaml", Yaml(BigGrid));
        var result = await Processes.GridTwin(_folder, "plan", "t.yaml", "--out", "t.yaml/run");
        Assert.Equal(3, result.ExitCode);
        Assert.StartsWith("gridtwin: error: Could not write to", result.Error);
    }
}
