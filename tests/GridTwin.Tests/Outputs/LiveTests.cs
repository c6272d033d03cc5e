using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Tests;

public sealed class LiveTests : IDisposable
{
    private static readonly string[] Tables = ["timeseries.csv", "sessions.csv", "events.csv", "schedule.csv"];
    private readonly Scratch _folder = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.Zero });

    public LiveTests() =>
        _folder.Write(
            "t.yaml",
            Yaml(
                $"{BigGrid}\nload: {{type: load, power_kw: 10}}\n"
                    + "b: {type: battery, capacity_kwh: 8, charge_kw: 20, soc_initial: 1, soc_final: 0, "
                    + "wear_cost_per_kwh: 1}",
                8
            )
        );

    public void Dispose()
    {
        _http.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Pacing_and_watching_change_no_result()
    {
        await Processes.GridTwin(_folder, "run", Repository.Workplace, "--controller", "llf", "--out", "plain");
        var paced = await Processes.GridTwin(
            _folder,
            "run",
            Repository.Workplace,
            "--controller",
            "llf",
            "--speed",
            "40000",
            "--live",
            "--json",
            "--out",
            "paced"
        );

        Assert.All([.. Tables, "summary.json"], file =>
            Assert.Equal(
                File.ReadAllText(_folder[$"plain/{file}"]).Split("\"timing\"")[0],
                File.ReadAllText(_folder[$"paced/{file}"]).Split("\"timing\"")[0]
            )
        );

        // A day at this speed cannot be over in less than 2.16 s, however fast the machine.
        Assert.True((double)paced.Json["timing"]!["total_s"]! >= 2.15);
    }

    [Fact]
    public async Task The_page_steps_the_run_and_an_injected_fault_is_recorded_so_that_it_repeats()
    {
        Repository.Tool("chromium", "chromium-browser", "google-chrome");
        var (run, url) = await StartLive();
        await using var browser = await Browser.Open(url);
        Task ClockShows(string time) => browser.Until($"byId('clock').textContent.endsWith('{time}')");

        await browser.Page.ClickAsync("#pause");
        await ClockShows("01:00:00");
        await browser.Page.ClickAsync("#step");
        await ClockShows("02:00:00");

        await browser.Value<string>("faultForm.for.value = 'soon'");
        await browser.Page.ClickAsync("#fault button");
        await browser.Until("byId('message').textContent.includes('not a duration')");
        await browser.Value<string>("faultForm.for.value = '1h'");
        await browser.Page.ClickAsync("#fault button");
        await browser.Until("byId('message').textContent.includes('outage begins at 2026-01-05 02:00:00')");
        await browser.Page.ClickAsync("#step");
        await ClockShows("03:00:00");

        // The battery's 8 kWh carry the load for 48 minutes of the outage.
        Assert.Matches("02:48:00.*load.*unserved load by 10 kW", await browser.Value<string>("byId('feed').innerText"));
        Assert.Contains("02:48:00", await _http.GetStringAsync(url + "report"));
        await browser.Value<bool>("(byId('speed').value = 1e6, byId('speed').dispatchEvent(new Event('change')))");
        await browser.Page.ClickAsync("#pause");
        await ClockShows("Finished");
        Assert.Equal(0, (await Processes.Finish(run)).ExitCode);
        await AssertThousandChargersWorkByKeyboardOnAPhone(browser);
        Assert.Empty(browser.Errors);

        await Processes.GridTwin(_folder, "run", "t/resolved-twin.yaml", "--out", "again");
        Assert.Contains("2026-01-05T02:00:00Z,site,fault,outage", File.ReadAllText(_folder["t/events.csv"]));
        Assert.All(Tables, file =>
            Assert.Equal(File.ReadAllText(_folder[$"t/{file}"]), File.ReadAllText(_folder[$"again/{file}"]))
        );
    }

    [Fact]
    public async Task Only_its_own_page_can_drive_it_and_Ctrl_C_keeps_the_steps_so_far()
    {
        Repository.Tool("kill");
        var (run, url) = await StartLive();
        async Task<HttpStatusCode> Step(
            string to,
            string type = "application/json",
            params (string Name, string Value)[] headers
        )
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, to + "control")
            {
                Content = new StringContent("{\"action\": \"step\"}", null, type),
            };
            foreach (var (name, value) in headers)
                request.Headers.Add(name, value);
            return (await _http.SendAsync(request)).StatusCode;
        }

        Assert.Equal(HttpStatusCode.Forbidden, await Step(new Uri(url).GetLeftPart(UriPartial.Authority) + "/"));
        Assert.Equal(HttpStatusCode.Forbidden, await Step(url, headers: ("Origin", "http://other.example")));
        Assert.NotEqual(HttpStatusCode.OK, await Step(url, headers: ("Host", $"rebound.example:{new Uri(url).Port}")));
        Assert.Equal(HttpStatusCode.BadRequest, await Step(url, "text/plain"));
        for (var step = 0; step < 2; step++)
            Assert.Equal(HttpStatusCode.OK, await Step(url));
        await Processes.Until(async () =>
            (await _http.GetFromJsonAsync<JsonNode>(url + "state"))!["parts"]?["charts"]!["times"]!.AsArray().Count == 3
        );

        await Processes.CtrlC(run, _folder);
        var result = await Processes.Finish(run);
        Assert.Equal(
            (130, "partial", 2.0),
            (result.ExitCode, (string?)result.Json["status"], (double)result.Json["realised"]!["total_cost"]!)
        );
        Assert.Equal(1 + (2 * 3), File.ReadAllLines(_folder["t/timeseries.csv"]).Length);
        Assert.Contains("Partial: the run up to 2026-01-05 02:00", File.ReadAllText(_folder["t/report.html"]));
    }

    [Theory]
    [InlineData("run", 30)]
    [InlineData("plan", 3000)]
    public async Task Ctrl_C_is_heard_while_a_solver_works(string command, int carsADay)
    {
        Repository.Tool("kill");

        // The warning about negative PV shows that the work has begun. A year of mpc, or a plan for so many cars, is
        // nearly all solving.
        var cars =
            $"{{per_day: {carsADay}, arrival: {{min: '00:00', max: '12:00'}}, stay: 11h, capacity_kwh: 60, "
            + "soc_arrival: {min: 0.2, max: 0.6}, soc_target: 0.9}";
        _folder.Write(
            "busy.yaml",
            Yaml(
                $"{BigGrid}\npv: {{type: pv, power_kw: {{every: 9000h, values: [1], offset: -2}}}}\n"
                    + "lot: {type: car_park, chargers: 9999, charge_kw: 11, discharge_kw: 11, "
                    + $"charge_efficiency: 0.9, sessions: {cars}}}",
                command == "run" ? 8760 : 48,
                "15min"
            )
        );
        var process = Processes.StartGridTwin(_folder, [], command, "busy.yaml");
        _folder.Own(process);
        Assert.Contains("warning", await process.StandardError.ReadLineAsync());
        await Task.Delay(TimeSpan.FromSeconds(5));
        await Processes.CtrlC(process, _folder);

        Assert.Equal(130, (await Processes.Finish(process)).ExitCode);
    }

    private async Task AssertThousandChargersWorkByKeyboardOnAPhone(Browser browser)
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        var car = Car($"'{Markup}'", 0, 4, "energy_kwh: 90");
        var lot = $"lot: {{type: car_park, chargers: 1000, charge_kw: 11, sessions: [{car}]}}";
        _folder.Write("large.yaml", Yaml($"{BigGrid}\n{lot}", more: $"name: '</script>{Markup}'"));
        var (_, url) = await StartLive("large", "--controller", "llf");
        await browser.Page.SetViewportAsync(new() { Width = 420, Height = 900 });
        await browser.Page.GoToAsync(url);
        await browser.Until("document.querySelectorAll('.charger').length === 1000");
        async Task<string> ChosenAfter(string key)
        {
            await browser.Page.Keyboard.PressAsync(key);
            return await browser.Value<string>("byId('chosen').textContent");
        }

        await browser.Page.FocusAsync("#statuses [data-status=free]");
        Assert.StartsWith($"1: will be short · 11.0 kW · {Markup}", await ChosenAfter("Tab"));
        Assert.Equal("2: free", await ChosenAfter("ArrowRight"));
        Assert.Equal("1000: free", await ChosenAfter("End"));
        await ChosenAfter("Tab");
        Assert.Equal("FIGURE", await browser.Value<string>("document.activeElement.tagName"));

        await browser.Page.FocusAsync("#statuses [data-status=short]");
        await ChosenAfter("Enter");
        Assert.Equal(1, await browser.Value<int>("document.querySelectorAll('.charger:not([hidden])').length"));
        Assert.Contains(Markup, await browser.Value<string>("byId('feed').innerText"));
        Assert.Equal(0, await browser.Value<int>("document.images.length"));
        Assert.InRange(await browser.Value<int>("document.documentElement.scrollWidth"), 0, 420);
        await browser.Page.GoToAsync("about:blank");
    }

    private async Task<(Process Run, string Url)> StartLive(string twin = "t", params string[] options)
    {
        string[] command = ["run", $"{twin}.yaml", "--live", "--speed", "1", "--json", "--out", twin, .. options];
        var run = Processes.StartGridTwin(_folder, [], command);
        _folder.Own(run);
        var line = await run.StandardError.ReadLineAsync();
        while (line?.StartsWith("Live: ", StringComparison.Ordinal) == false)
            line = await run.StandardError.ReadLineAsync();
        return (run, line!["Live: ".Length..]);
    }
}
