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

        string[] arguments = [.. manifest["arguments"]!.AsArray().Select(word => (string)word!)];
        var again = await Processes.GridTwin(_folder, [.. arguments, "--out", "again", "--json"]);

        // The stored run left its generator idle in the outage, which a rule now does only if the generator fails.
        const string Faults =
            "reality.faults=[{kind: outage, at: 2026-10-25T07:00, for: 3h, notice: 12h}, "
            + "{kind: failure, asset: genset, at: 2026-10-25T06:00, for: 4h}]";
        var idle = await Processes.GridTwin(_folder, [.. arguments, "--out", "idle", "--json", "--set", Faults]);

        Assert.Empty(Keys(summary).Except(Keys(again.Json)).Except(Keys(idle.Json)));
        Assert.Empty(Keys(manifest).Except(Keys(JsonNode.Parse(File.ReadAllText(_folder["again/manifest.json"])))));
        Assert.Equal((double)summary["realised"]!["total_cost"]!, (double)idle.Json["realised"]!["total_cost"]!, 1e-6);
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
    public async Task The_campaign_is_recognised_kept_and_played_again()
    {
        Directory.CreateDirectory(_folder["campaign"]);
        foreach (var file in Directory.GetFiles($"{Stored}/campaign"))
            File.Copy(file, _folder[$"campaign/{Path.GetFileName(file)}"]);

        var replayed = await StressDepot("--out", "campaign");

        Assert.Equal(0, replayed.ExitCode);
        Assert.Contains("came from GridTwin 0.1.0", replayed.Error);
        Assert.DoesNotContain("Resuming", replayed.Error);
        var oldJournal = File.ReadAllLines($"{Stored}/campaign/journal.jsonl");
        Assert.Equal(oldJournal, File.ReadAllLines(_folder["campaign/journal-0.1.0.jsonl"]));
        Assert.Empty(oldJournal.Intersect(File.ReadAllLines(_folder["campaign/journal.jsonl"])));
        foreach (var table in (string[])["runs.csv", "results.csv", "timing.csv"])
        {
            var oldLines = File.ReadAllLines($"{Stored}/campaign/{table}");
            Assert.Equal(oldLines, File.ReadAllLines(_folder[$"campaign/journal-0.1.0-results/{table}"]));
            Assert.StartsWith(oldLines[0], File.ReadLines(_folder[$"campaign/{table}"]).First());
        }

        Assert.Empty(
            Keys(JsonNode.Parse(File.ReadAllText($"{Stored}/campaign/summary.json"))).Except(Keys(replayed.Json))
        );

        // Two controllers and the oracle, in two realities.
        Assert.Contains("6 of 6 runs", (await StressDepot("--out", "campaign")).Error);
    }

    [Fact]
    public async Task The_campaign_is_found_in_its_default_folder_and_not_taken_for_another()
    {
        const string Folder = "runs/depot-stress-d74397";
        Directory.CreateDirectory(_folder[Folder]);
        File.Copy($"{Stored}/campaign/journal.jsonl", _folder[$"{Folder}/journal.jsonl"]);

        Assert.Contains("another campaign", (await StressDepot("--out", Folder, "--seed", "7")).Error);
        Assert.Contains("came from GridTwin 0.1.0", (await StressDepot("--no-regret")).Error);
    }

    [Fact]
    public async Task The_campaign_folder_is_published()
    {
        using var influx = await Influxd.Start();

        var published = await Processes.GridTwin(_folder, "publish", $"{Stored}/campaign", "--influx", influx.Url);

        Assert.Equal(0, published.ExitCode);
        Assert.Equal(2, (await influx.Query("SELECT regret_mean FROM stress WHERE run = 'stress-2ab37b983e'")).Count);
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

    private Task<Finished> StressDepot(params string[] options)
    {
        string[] campaign = ["--controller", "llf", "--controller", "uncontrolled", "--runs", "2", "--json"];
        return Processes.GridTwin(_folder, ["stress", $"{Stored}/twins/depot.yaml", .. campaign, .. options]);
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
