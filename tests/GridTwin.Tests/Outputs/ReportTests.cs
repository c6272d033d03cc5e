using System.Text.RegularExpressions;
using GridTwin.Reporting;

namespace GridTwin.Tests;

public sealed partial class ReportTests
{
    private const string Hostile = "=1+1\"<img src=x onerror=alert(1)>,[red]";

    [Fact]
    public async Task The_report_draws_every_chart_in_a_real_browser_and_keeps_users_text_as_text()
    {
        var chromium = Repository.Tool("chromium", "chromium-browser", "google-chrome");
        using var folder = new Scratch();
        folder.Write("t.yaml", Yaml($"{BigGrid}\n'{Hostile}': {{type: battery, capacity_kwh: 9, charge_kw: 1, soc_initial: 0, soc_final: 1}}", more: "name: '</script><script>console.error(1)</script>'"));
        var run = await Processes.GridTwin(folder, "run", "t.yaml", "--out", "run");

        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var page = await Processes.Finish(Processes.Start(chromium, folder, [], [
            .. asRoot, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            $"--user-data-dir={folder["profile"]}", "--enable-logging=stderr", "--dump-dom", new Uri(folder["run/report.html"]).AbsoluteUri]));

        // Power, price, two assets against their plan, and one state of charge.
        Assert.Equal(5, Canvas().Count(page.Output));
        Assert.DoesNotContain(":CONSOLE", page.Error);
        Assert.DoesNotContain("<img", page.Output);
        Assert.Contains("<td>soc_final</td>", page.Output);
        Assert.Contains(Hostile, run.Output);
        Assert.Contains(",\"'=1+1\"\"<img src=x onerror=alert(1)>,[red]\",", File.ReadAllText(folder["run/timeseries.csv"]));
    }

    [Fact]
    public async Task A_long_run_is_thinned_but_keeps_its_peak()
    {
        var values = string.Join(", ", Enumerable.Range(0, 30_000).Select(step => step == 17_777 ? 987 : 1));
        var data = ChartData.Of(await Play(Yaml($"{BigGrid}\nload: {{type: load, power_kw: [{values}]}}", 30_000)));
        var points = data["groups"]![0]!["charts"]![0]!["lines"]![1]!["values"]!.AsArray();

        Assert.InRange(points.Count, 1000, 6001);
        Assert.Equal(points.Count, data["times"]!.AsArray().Count);
        Assert.Equal(987, points.Max(point => (double)point!));
    }

    [GeneratedRegex("<canvas width=\"[1-9]")]
    private static partial Regex Canvas();
}
