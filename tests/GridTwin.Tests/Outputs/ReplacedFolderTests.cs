namespace GridTwin.Tests;

public sealed class ReplacedFolderTests
{
    [Fact]
    public async Task Earlier_results_go_but_the_users_files_and_the_inputs_stay()
    {
        using var folder = new Scratch();
        folder.Write("t.yaml", Yaml($"{BigGrid}\nload: {{type: load, power_kw: 1}}"));
        async Task<string> FilesAfter(params string[] command)
        {
            var result = await Processes.GridTwin(folder, [.. command, "t.yaml", "--out", "out", "--force"]);
            Assert.Equal(0, result.ExitCode);
            var names = Directory.GetFiles(folder["out"]).Select(Path.GetFileName);
            string[] inEvery = ["manifest.json", "report.html", "resolved-twin.yaml", "summary.json"];
            return string.Join(' ', names.Except(inEvery).Order(StringComparer.Ordinal));
        }

        await FilesAfter("plan");
        folder.Write("out/mine.csv", "a,b");
        Assert.Equal(
            "journal.jsonl mine.csv results.csv runs.csv timing.csv",
            await FilesAfter("stress", "--controller", "llf", "--runs", "1")
        );
        Assert.Equal(
            "bill.csv events.csv mine.csv schedule.csv sessions.csv timeseries.csv",
            await FilesAfter("run", "--controller", "llf")
        );
        Assert.Equal(
            "mine.csv replay.csv timeseries.csv",
            await FilesAfter("replay", "--measured", "out/timeseries.csv")
        );
    }
}
