using System.Text.Json.Nodes;

namespace GridTwin.Tests;

public sealed class ComparisonPageTests : IDisposable
{
    // In the first hour, b needs 10 kWh and a would take 5. The connection has 8 kW.
    private static readonly string TwoCars =
        "grid: {type: grid, import_limit_kw: 8, buy_price: 0.5}\nlot: {type: car_park, chargers: 2, charge_kw: 10, "
        + $"sessions: [{Car("a", 0, 2, "energy_kwh: 5")}, {Car("b", 0, 1, "energy_kwh: 10")}]}}";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_page_leads_with_its_answer_and_shows_what_fails_on_a_phone()
    {
        const string Cases = "cases: {<i>weak</i>: {}, strong: {set: {assets.grid.import_limit_kw: 20}}}";
        var outage = Faults("kind: outage, at: 2026-01-05T02:00, for: 30min");
        _folder.Write("cars.yaml", Yaml(TwoCars, more: Cases));
        _folder.Write("outage.yaml", Yaml($"{BigGrid}\n{SizedSites.TenKw}", more: outage));
        _folder.Write("sized.yaml", SizedSites.Sized(TwoCars, "grid.import_limit_kw: {max: 100, cost: 1000}"));
        string[] sweeps = ["--sweep", "assets.grid.import_limit_kw=8,10,12", "--sweep", "assets.lot.charge_kw=7,10"];
        string[] oneRun = ["--controller", "llf", "--runs", "1"];
        var summaries = await Task.WhenAll(
            Summary("stress", ["cars.yaml", .. oneRun, .. sweeps, "--no-regret", "--require", "ev_shortfall_kwh < 1"]),
            Summary("break", "outage.yaml", "--controller", "llf", "--require", "unserved_kwh < 1"),
            Summary("study", "cases", "cars.yaml", "--runs", "0"),
            Summary("size", ["sized.yaml", .. oneRun])
        );
        string[] commands = ["stress", "break", "study", "size"];
        string[] headlines =
        [
            "'ev_shortfall_kwh < 1' is met in 2 of 6 combinations, with grid.import_limit_kw from 10 to 12 "
                + "and lot.charge_kw at 10.",
            "BROKEN: llf fails 'unserved_kwh < 1' with 5 kWh when the grid is out on 5 Jan from 02:00 to 02:30.",
            "strong does best: it costs 1.00 (15%) more than <i>weak</i> and delivers 15 against 13 kWh to cars",
            "Choose grid.import_limit_kw = ",
        ];
        Assert.Contains(
            "import_limit_kw from 8 to 10 kW (checked by a run",
            (string?)summaries[0]["findings"]![0]!["advice"]
        );

        await using var browser = await Browser.Open("about:blank", width: 420);
        foreach (var (command, summary, headline) in commands.Zip(summaries, headlines))
        {
            await browser.Page.GoToAsync(new Uri(_folder[$"{command}/report.html"]).AbsoluteUri);
            Assert.StartsWith(headline, (string?)summary["headline"]);
            Assert.Equal(
                (string?)summary["headline"],
                await browser.Value<string>("document.querySelector('.headline').textContent")
            );
            Assert.InRange(await browser.Value<int>("document.documentElement.scrollWidth"), 0, 420);
            Assert.True(
                await browser.Value<bool>("[...document.links].every(link => document.querySelector(link.hash))")
            );
            Assert.Contains(
                "✖",
                await browser.Value<string>(
                    "getComputedStyle(document.querySelector('tr.failed td'), '::before').content"
                )
            );

            await browser.Page.Keyboard.PressAsync("Tab");
            await browser.Page.Keyboard.PressAsync("Enter");
            Assert.Equal("part", await browser.Value<string>("document.querySelector(':target').className"));
            await AssertPictureOf(command, browser);
        }

        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_campaign_passes_on_that_a_battery_is_worn_out()
    {
        const string Battery =
            "old: {type: battery, capacity_kwh: 10, charge_kw: 5, soc_initial: 0.5, "
            + "ageing: {chemistry: lfp, age: 3650d, "
            + "full_cycles: 3000, end_of_life_health: 0.9, replacement_cost_per_kwh: 200}}";
        _folder.Write("t.yaml", Yaml($"{BigGrid}\n{SizedSites.TenKw}\n{Battery}"));

        var summary = await Summary("stress", "t.yaml", "--controller", "uncontrolled", "--runs", "1", "--no-regret");

        Assert.Contains("delivers 40 kWh to loads", (string?)summary["headline"]);
        Assert.StartsWith(
            "old is past its end of life in 1 of 1 run of uncontrolled.",
            (string?)summary["warnings"]![0]
        );
        Assert.Equal((string?)summary["warnings"]![0], (string?)summary["findings"]![0]!["text"]);
    }

    private static async Task AssertPictureOf(string command, Browser browser)
    {
        Task<string[]> All(string selector, string property) =>
            browser.Value<string[]>($"[...document.querySelectorAll('{selector}')].map(each => each.{property})");

        switch (command)
        {
            case "stress":
                string[] cells = ["fail", "fail edge-below", "fail edge-below", "fail edge-right", "pass", "pass"];
                Assert.Equal(cells, await All(".map td", "className"));
                break;
            case "break":
                Assert.Equal(["Cause:", "Failure:"], await All(".timeline b", "textContent"));
                Assert.Contains("02:00", await All(".timeline text", "textContent"));
                break;
            case "study":
                Assert.Equal(["strong", "<i>weak</i>"], await All(".plot .label", "textContent"));
                Assert.Single(await All(".bars rect.failed", "tagName"));
                break;
            default:
                Assert.Equal(["NO"], (await All("#designs tr.failed td:first-child", "textContent")).Distinct());
                break;
        }
    }

    private async Task<JsonNode> Summary(string command, params string[] arguments) =>
        (await Processes.GridTwin(_folder, [command, .. arguments, "--out", command, "--json"])).Json;
}
