using GridTwin.Reporting;

namespace GridTwin.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "=1+1\"<img src=x onerror=alert(1)>,[red]";
    private readonly Scratch _folder = new();

    private string ReportUrl => new Uri(_folder["run/report.html"]).AbsoluteUri;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_draws_every_chart_and_keeps_users_text_as_text()
    {
        _folder.Write(
            "t.yaml",
            Yaml(
                $"{BigGrid}\n"
                    + $"'{Hostile}': {{type: battery, capacity_kwh: 9, charge_kw: 1, soc_initial: 0, soc_final: 1}}",
                more: "name: '</script><script>console.error(1)</script>'"
            )
        );
        var run = await Processes.GridTwin(_folder, "run", "t.yaml", "--out", "run");
        await using var browser = await Browser.Open(ReportUrl);

        // The stack, two assets against their plan, and one state of charge.
        Assert.Equal(
            (4, 0),
            (
                await browser.Value<int>("document.querySelectorAll('canvas').length"),
                await browser.Value<int>("document.images.length")
            )
        );
        Assert.Contains(Hostile, await browser.Value<string>("document.body.innerText"));
        Assert.Empty(browser.Errors);
        Assert.Contains(Hostile, run.Output);
        Assert.Contains(
            ",\"'=1+1\"\"<img src=x onerror=alert(1)>,[red]\",",
            File.ReadAllText(_folder["run/timeseries.csv"])
        );
    }

    [Fact]
    public async Task A_violation_zooms_every_chart_and_the_page_fits_a_phone()
    {
        await Processes.GridTwin(
            _folder,
            "validate",
            Repository.Case("validate/site.yaml"),
            "--schedule",
            Repository.Case("validate/bad.csv"),
            "--out",
            "run"
        );
        await using var browser = await Browser.Open(ReportUrl, width: 380);
        Task<string> Hours() =>
            browser.Value<string>(
                "[...new Set(plots.map(plot => localText(plot.scales.x.min).slice(11) + '-' + "
                    + "localText(plot.scales.x.max).slice(11)))].join()"
            );

        Assert.StartsWith("FAIL", await browser.Value<string>("document.querySelector('.banner').textContent"));
        Assert.Equal(380, await browser.Value<int>("Math.max(document.documentElement.scrollWidth, 380)"));
        Assert.Equal(("short", "00:00-04:00"), (await browser.Value<string>("data.cars[0].outcome"), await Hours()));

        // The shortfall at 03:00, with an hour on each side.
        await browser.Page.ClickAsync("tr[data-from]:nth-child(3) td");
        Assert.Equal("02:00-04:00", await Hours());

        // Dragging across one chart's middle zooms them all further, and a double click undoes it.
        var box = (await (await browser.Page.QuerySelectorAsync(".u-over")).BoundingBoxAsync())!;
        await browser.Page.Mouse.MoveAsync(box.X + (box.Width / 4), box.Y + 50);
        await browser.Page.Mouse.DownAsync();
        await browser.Page.Mouse.MoveAsync(box.X + (box.Width * 3 / 4), box.Y + 50, new() { Steps = 5 });
        await browser.Page.Mouse.UpAsync();
        Assert.Matches(@"^02:(29|30|31)-03:(29|30|31)$", await Hours());
        await browser.Page.Mouse.ClickAsync(box.X + 20, box.Y + 50, new() { Count = 2 });
        Assert.Equal("00:00-04:00", await Hours());
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_real_years_report_is_small_and_keeps_its_peak()
    {
        await Processes.GridTwin(
            _folder,
            "run",
            Repository.RealCase("jpl-year.yaml"),
            "--controller",
            "uncontrolled",
            "--out",
            "run"
        );
        await using var browser = await Browser.Open(ReportUrl);

        Assert.InRange(new FileInfo(_folder["run/report.html"]).Length, 0, 5_000_000);
        Assert.Equal(319.09, await browser.Value<double>("Math.max(...plots[0].data[1])"), 0.01);
        Assert.Equal(17_237, await browser.Value<int>("data.cars.length"));
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_long_run_is_thinned_but_keeps_its_peak()
    {
        var values = string.Join(", ", Enumerable.Range(0, 30_000).Select(step => step == 17_777 ? 987 : 1));
        var run = await Play(Yaml($"{BigGrid}\nload: {{type: load, power_kw: [{values}]}}", 30_000));
        var data = ChartData.Of(run, run.Site.Time);
        var points = data["groups"]![0]!["charts"]![0]!["lines"]![1]!["values"]!.AsArray();

        Assert.InRange(points.Count, 1000, 6001);
        Assert.Equal(points.Count, data["times"]!.AsArray().Count);
        Assert.Equal(-987, points.Min(point => (double)point!));
    }
}
