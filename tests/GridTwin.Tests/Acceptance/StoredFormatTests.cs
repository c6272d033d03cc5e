using System.Text.Json.Nodes;

namespace GridTwin.Tests;

/// <summary>What release 0.1.0 wrote. These files are never edited: if a test here fails, so will users' own.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Stored = Repository.At("tests/GridTwin.Tests/formats/1");
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_twin_and_its_schedule_open_without_a_warning_and_hold_on_the_ideal_plant()
    {
        var result = await Processes.GridTwin(
            _folder,
            "validate",
            $"{Stored}/twin.yaml",
            "--schedule",
            $"{Stored}/schedule.csv",
            "--ideal",
            "--json"
        );

        Assert.DoesNotContain("warning", result.Error);
        Assert.Equal("pass", (string?)result.Json["verdict"]);

        // What it cost under that release.
        Assert.Equal(270.22, (double)result.Json["realised"]!["total_cost"]!, 0.01);
    }

    [Fact]
    public async Task The_run_folder_repeats_its_run_with_every_key_and_column_that_it_had()
    {
        var (manifest, summary) = (
            JsonNode.Parse(File.ReadAllText($"{Stored}/run/manifest.json"))!,
            JsonNode.Parse(File.ReadAllText($"{Stored}/run/summary.json"))!
        );
        File.Copy($"{Stored}/run/resolved-twin.yaml", _folder["resolved-twin.yaml"]);

        var again = await Processes.GridTwin(
            _folder,
            [.. manifest["arguments"]!.AsArray().Select(word => (string)word!), "--out", "again", "--json"]
        );

        Assert.Empty(Keys(summary).Except(Keys(again.Json)));
        Assert.Empty(Keys(manifest).Except(Keys(JsonNode.Parse(File.ReadAllText(_folder["again/manifest.json"])))));
        Assert.Equal((double)summary["realised"]!["total_cost"]!, (double)again.Json["realised"]!["total_cost"]!, 1e-6);
        Assert.All(Directory.GetFiles($"{Stored}/run", "*.csv"), table =>
            Assert.StartsWith(
                File.ReadLines(table).First(),
                File.ReadLines(_folder[$"again/{Path.GetFileName(table)}"]).First()
            )
        );
    }

    [Fact]
    public async Task The_run_folder_is_published_whole()
    {
        using var influx = await Influxd.Start();

        Assert.Equal(
            0,
            (await Processes.GridTwin(_folder, "publish", $"{Stored}/run", "--influx", influx.Url)).ExitCode
        );

        Assert.Equal(49 * 6, (await influx.Query("SELECT realised_kw FROM asset")).Count);
        Assert.Equal(
            File.ReadAllLines($"{Stored}/run/sessions.csv").Length - 1,
            (await influx.Query("SELECT car FROM session")).Count
        );
    }

    [Theory]
    [InlineData("workplace")]
    [InlineData("depot")]
    [InlineData("aluisio-2019")]
    [InlineData("darvishi-2023")]
    [InlineData("marzoghi-2019")]
    [InlineData("onishi-2020")]
    [InlineData("qi-2023")]
    public async Task Each_twin_opens_with_all_of_its_cases(string name)
    {
        var result = await Processes.GridTwin(_folder, "check", $"{Stored}/twins/{name}.yaml");

        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotContain("warning", result.Error);
    }

    [Fact]
    public async Task The_campaign_resumes_from_its_journal()
    {
        Directory.CreateDirectory(_folder["campaign"]);
        File.Copy($"{Stored}/campaign/journal.jsonl", _folder["campaign/journal.jsonl"]);
        string[] controllers = ["--controller", "llf", "--controller", "uncontrolled"];

        var resumed = await Processes.GridTwin(
            _folder,
            ["stress", $"{Stored}/twins/depot.yaml", .. controllers, "--runs", "2", "--out", "campaign", "--json"]
        );

        // Two controllers and the oracle, in two realities.
        Assert.Contains("6 of 6 runs", resumed.Error);
        Assert.Equal(File.ReadAllText($"{Stored}/campaign/runs.csv"), File.ReadAllText(_folder["campaign/runs.csv"]));
        Assert.Empty(
            Keys(JsonNode.Parse(File.ReadAllText($"{Stored}/campaign/summary.json"))).Except(Keys(resumed.Json))
        );
    }

    [Fact]
    public void The_overlay_gives_the_twin_its_fitted_values()
    {
        var loaded = TwinFile.Load(
            $"{Stored}/twins/workplace.yaml",
            [],
            overlays: [$"{Stored}/calibration/overlay.yaml"]
        );
        var battery = loaded.Twin.Expected.Assets.OfType<Battery>().Single();

        Assert.Empty(loaded.Warnings);
        Assert.Equal(112, battery.CapacityKwh);
        Assert.Equal(0.94883, battery.Charging.ChargeEfficiency);
        Assert.Equal(new EfficiencyCurve.Losses(0.0072, 0.035521), battery.Charging.Converter);
    }

    private static IEnumerable<string> Keys(JsonNode? node) =>
        node switch
        {
            JsonObject map => map.SelectMany(member =>
                Keys(member.Value).Select(inner => $"{member.Key}.{inner}").Append(member.Key)
            ),
            JsonArray list => list.SelectMany(Keys),
            _ => [],
        };
}
