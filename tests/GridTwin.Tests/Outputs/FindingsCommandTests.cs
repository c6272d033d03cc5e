using System.Text.Json.Nodes;

namespace GridTwin.Tests;

public sealed class FindingsCommandTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_controller_that_plans_is_compared_with_uncontrolled_charging_unless_told_otherwise()
    {
        var site = Repository.Case("validate/site.yaml");
        Task<Finished> Start(params string[] more) => Processes.GridTwin(_folder, ["run", site, "--json", .. more]);

        var planned = (await Start()).Json;
        var uncontrolled = (await Start("--controller", "uncontrolled")).Json;
        var without = (await Start("--baseline", "none")).Json;
        var refused = await Start("--baseline", "lff");

        // The building costs 10, and the van takes 11 kWh at 0.1 and 1 kWh at 0.2.
        Assert.Equal(11.3, (double)planned["baseline"]!["total_cost"]!, 1e-6);
        Assert.True(JsonNode.DeepEquals(uncontrolled["realised"], planned["baseline"]));
        Assert.Equal(11.3 - (double)planned["realised"]!["total_cost"]!, (double)planned["saving"]!["cost"]!, 1e-6);
        Assert.Equal((null, null), (uncontrolled["baseline"], without["baseline"]));
        Assert.Equal((2, "--baseline"), (refused.ExitCode, (string?)refused.Json["problems"]![0]!["file"]));
    }

    [Fact]
    public async Task The_terminal_the_summary_and_the_page_lead_with_the_same_findings()
    {
        const string Headline =
            "The schedule fails: the only driver leaves 3 kWh short, and the import limit is exceeded for 60 min by up "
            + "to 4 kW.";
        string[] inputs = [Repository.Case("validate/site.yaml"), "--schedule", Repository.Case("validate/bad.csv")];
        var run = await Processes.GridTwin(_folder, ["validate", .. inputs, "--out", "run"]);
        var summary = JsonNode.Parse(File.ReadAllText(_folder["run/summary.json"]))!;
        await using var browser = await Browser.Open(new Uri(_folder["run/report.html"]).AbsoluteUri, width: 420);
        Task<string> Texts(string selector) =>
            browser.Value<string>($"[...document.querySelectorAll('{selector}')].map(each => each.textContent).join()");
        Task<string> Hours() =>
            browser.Value<string>("[plots[0].scales.x.min, plots[0].scales.x.max].map(localClock).join('-')");

        Assert.StartsWith(Headline, run.Output);
        Assert.Equal((Headline, Headline), ((string?)summary["headline"], await Texts(".headline")));
        Assert.Equal(
            ["failure", "failure", "warning"],
            summary["findings"]!.AsArray().Select(each => (string?)each!["severity"])
        );
        Assert.Equal("Failure,Failure,Warning", await Texts(".severity"));

        // The battery holds 4 kWh above its floor, which give 3.6 of the 5 kWh that are asked.
        Assert.Contains("Schedule 1.4 kWh less discharge for battery before 2026-01-05 01:00", run.Output);
        Assert.Equal("lot/van", await Texts("#drivers td:first-child"));
        Assert.Contains("import limit 20 kW", await Texts("#power .u-label"));
        Assert.Equal(
            "failure,failure,warning",
            await browser.Value<string>("data.marks.map(mark => mark.severity).join()")
        );
        Assert.Equal(420, await browser.Value<int>("Math.max(document.documentElement.scrollWidth, 420)"));

        // The second link is the excess from 01:00 to 02:00, which gets an hour on each side.
        await browser.Page.FocusAsync(".findings li:nth-child(2) a");
        await browser.Page.Keyboard.PressAsync("Enter");
        Assert.Equal("00:00-03:00", await Hours());
        await browser.Page.Keyboard.PressAsync("Escape");
        Assert.Equal("00:00-04:00", await Hours());
        Assert.Empty(browser.Errors);
    }
}
