namespace GridTwin.Tests;

public sealed class StudyCommandTests
{
    private static readonly string Site = Yaml(
        """
        grid: {type: grid, import_limit_kw: 100, export_limit_kw: 20, buy_price: [0.1, 0.3, 0.15, 0.4],
          sell_price: 0.02}
        l: {type: load, power_kw: 30, shiftable_fraction: 0.1}
        pv: {type: pv, power_kw: [0, 20, 60, 5]}
        g: {type: generator, min_kw: 5, max_kw: 30, cost_per_kwh: 0.25, start_cost: 0.2}
        b: {type: battery, capacity_kwh: 20, charge_kw: 10, soc_initial: 0.5, converter: typical}
        """,
        more: """
        reality: {assets: {l: {power_kw: {error: {relative: 0.2}}}, pv: {power_kw: {error: {relative: 0.3}}},
          grid: {buy_price: {error: {relative: 0.2}}}}}
        cases:
          "=as <b>built</b>": {}
          grid only: {description: Nothing but the load,
            set: {assets.pv: null, assets.g: null, assets.b: null, reality: null}}
        """
    );

    [Theory]
    [InlineData("interval", "front", "--points", "4")]
    [InlineData("point-estimate", "estimates", "--draws", "5")]
    [InlineData("scenarios", "scenarios", "--cvar-weight", "0.5")]
    [InlineData("iterate", "iterations", "--gap", "1e-4")]
    public async Task A_studys_choice_is_a_schedule_for_validate_and_a_controller_for_stress(
        string study,
        string table,
        string option,
        string value
    )
    {
        using var folder = new Scratch();
        folder.Write("site.yaml", Site);
        var summary = (
            await Processes.GridTwin(
                folder,
                "study",
                study,
                "site.yaml",
                option,
                value,
                "--runs",
                "6",
                "--seed",
                "3",
                "--out",
                "s",
                "--json"
            )
        ).Json;
        string[] plant = study == "iterate" ? ["--set", "reality=null", "--tolerance", "0.01kW"] : ["--ideal"];
        var validated = await Processes.GridTwin(
            folder,
            ["validate", "site.yaml", "--schedule", "s/schedule.csv", .. plant, "--out", "v", "--json"]
        );
        var stressed = await Processes.GridTwin(
            folder,
            "stress",
            "site.yaml",
            "--controller",
            "plan",
            "--controller",
            (string)summary["controller"]!,
            "--runs",
            "6",
            "--seed",
            "3",
            "--out",
            "t",
            "--json"
        );

        Assert.Equal("pass", (string?)validated.Json["verdict"]);
        Assert.Equal(
            (double)summary["realities"]![1]!["planned_objective"]!,
            (double)validated.Json["realised"]!["objective"]!,
            0.01
        );
        Assert.Equal(
            (double)summary["caution"]!["mean"]!,
            (double)stressed.Json["differences"]![0]!["metrics"]!["objective"]!["mean"]!,
            1e-4
        );
        Assert.Equal(summary[table]!.AsArray().Count + 1, File.ReadAllLines(folder[$"s/{table}.csv"]).Length);
        Assert.Contains("<path stroke", File.ReadAllText(folder["s/report.html"]));
    }

    // The load of 30 kW costs 28.5, less 3 kW moved from 0.4 to 0.1 and from 0.3 to 0.15.
    [Fact]
    public async Task Cases_stand_side_by_side_and_their_names_stay_text()
    {
        using var folder = new Scratch();
        folder.Write("site.yaml", Site);
        var summary = (
            await Processes.GridTwin(folder, "study", "cases", "site.yaml", "--runs", "2", "--out", "s", "--json")
        ).Json;
        var alone = (
            await Processes.GridTwin(
                folder,
                "plan",
                "site.yaml",
                "--case",
                "grid only",
                "--set",
                "assets.l.power_kw=60",
                "--out",
                "p",
                "--json"
            )
        ).Json;
        var again = (
            await Processes.GridTwin(
                folder,
                "study",
                "cases",
                "s/resolved-twin.yaml",
                "--runs",
                "2",
                "--out",
                "again",
                "--json"
            )
        ).Json;

        Near([27.15, 54.3], [(double)summary["cases"]![1]!["total_cost"]!, (double)alone["planned"]!["total_cost"]!]);
        Assert.Equal(summary["realities"]!.ToJsonString(), again["realities"]!.ToJsonString());
        Assert.StartsWith("'=as <b>", File.ReadAllLines(folder["s/cases.csv"])[1]);
        Assert.DoesNotContain("<b>built", File.ReadAllText(folder["s/report.html"]));
    }

    [Theory]
    [InlineData("study scenarios site.yaml --set reality=null", "no uncertainty for any profile")]
    [InlineData("study interval site.yaml --set reality=null", "no uncertainty for its grid prices")]
    [InlineData("stress site.yaml --controller point-estimate --set reality=null", "no forecast error for any profile")]
    [InlineData("plan site.yaml --case grid-only", "Did you mean 'grid only'?")]
    [InlineData("check broken.yaml", "broken.yaml:6: error: grid has an unknown key 'limit'")]
    public async Task What_a_study_lacks_is_named(string command, string message)
    {
        using var folder = new Scratch();
        folder.Write("site.yaml", Site);
        folder.Write("broken.yaml", Yaml(BigGrid, more: "cases:\n  a: {set: {assets.grid.limit: 5}}"));
        var finished = await Processes.GridTwin(folder, command.Split(' '));

        Assert.Equal(2, finished.ExitCode);
        Assert.Contains(message, finished.Error);
    }
}
