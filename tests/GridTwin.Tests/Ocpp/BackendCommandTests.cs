using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using GridTwin.Ocpp;
using static GridTwin.Tests.OcppSites;

namespace GridTwin.Tests;

/// <summary>A backend from the command line, and the example load manager.</summary>
public sealed class BackendCommandTests
{
    private static readonly string ShortStay = Site(Car("a", 0.1, 0.2, "energy_kwh: 1"));

    [Fact]
    public async Task The_run_folder_has_every_message_and_what_went_wrong_but_no_password()
    {
        using var folder = new Scratch();
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Once(
            call => call.IsStart,
            async peer =>
            {
                await peer.Send("<script>own-secret</script>");
                await peer.Ask("ChangeConfiguration", "{'key':'AuthorizationKey','value':'next-secret'}");
            }
        );
        backend.Answer(_ => backend.Calls.Any(each => each.IsStop) ? FakeBackend.Silence : null);
        folder.Write("site.yaml", ShortStay.Replace("id: s1", "id: 'bay 1/é'", StringComparison.Ordinal));
        var environment = new Dictionary<string, string>
        {
            [Secrets.Variable] = "shared-secret",
            [$"{Secrets.Variable}_BAY_1__"] = "own-secret",
        };

        string[] options = ["--speed", "1e6", "--controller-timeout", "2s", "--out", "run", "--json"];
        var run = await Processes.GridTwin(
            folder,
            environment,
            ["run", "site.yaml", "--controller", backend.Url, .. options]
        );

        var request = backend.Requests.Single();
        var credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes("bay 1/é:own-secret"));
        Assert.StartsWith("GET /ocpp/bay%201%2F%C3%A9 ", request);
        Assert.Contains($"Authorization: Basic {credentials}", request);
        Assert.Contains("Sec-WebSocket-Protocol: ocpp2.0.1, ocpp1.6", request);

        Assert.Equal((3, "partial"), (run.ExitCode, (string?)run.Json["status"]));
        Assert.Contains("does not repeat byte for byte", run.Error);
        Assert.Contains("has answered nothing for 6 s", run.Error);
        var log = File.ReadLines(folder["run/ocpp.jsonl"]).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(backend.Calls.Count + 1, log.Count(line => (string?)line["direction"] == "sent"));
        Assert.Equal(
            (int)run.Json["backend"]!["messages_received"]!,
            log.Count(line => (string?)line["direction"] == "received")
        );
        Assert.Contains("&lt;script&gt;***&lt;/script&gt;", File.ReadAllText(folder["run/report.html"]));
        Assert.All(Directory.GetFiles(folder["run"]).Select(File.ReadAllText).Append(run.Error), text =>
            Assert.DoesNotContain("-secret", text)
        );
    }

    [Theory]
    [InlineData("run --controller ws://me:hidden@127.0.0.1:PORT", "GRIDTWIN_OCPP_PASSWORD")]
    [InlineData("run --controller ws://127.0.0.1:PORT --explain", "repeat the backend's transactions")]
    [InlineData("stress --controller llf --speed 10", "only to an OCPP backend")]
    public async Task What_is_unsafe_or_pointless_is_refused_before_anything_connects(string command, string expected)
    {
        using var folder = new Scratch();
        using var backend = new FakeBackend(FakeBackend.V16);
        var words = command.Replace("PORT", $"{backend.Port}", StringComparison.Ordinal).Split(' ');

        var run = await Processes.GridTwin(folder, [.. words, folder.Write("site.yaml", ShortStay)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
        Assert.DoesNotContain("hidden", run.Error);
        Assert.Empty(backend.Requests);
    }

    // Only the text is examined. No command runs, so nothing could connect even if the check failed.
    [Fact]
    public void A_backend_off_loopback_needs_the_flag()
    {
        const string Url = "ws://backend.invalid/ocpp";

        var refusal = Assert.Throws<InputException>(() => Cli.BackendOptions.ReadUrl(Url, allowsRemote: false));

        Assert.Contains("--allow-remote-backend", Assert.Single(refusal.Problems).Fix);
        Assert.Equal(new Uri(Url), Cli.BackendOptions.ReadUrl(Url, allowsRemote: true));
    }

    [Fact]
    public void Two_charge_points_with_one_id_are_refused()
    {
        var site = TwinOf(
            Site(others: $"{MainFuse}\nyard: {{type: car_park, stations: [{OneStation}], sessions: []}}")
        ).Expected;

        var refusal = Assert.Throws<InputException>(() => Backend.RequireChargePoints(site, default));

        Assert.Contains("yard and lot both have a charge point 's1'", refusal.Message);
    }

    [Fact]
    public async Task Stress_and_break_play_one_run_at_a_time()
    {
        using var folder = new Scratch();
        using var backend = new FakeBackend(FakeBackend.V201);
        var faults = Faults("kind: outage, at: 2026-01-05T00:08, for: 10min, chance: 0.01");
        folder.Write("site.yaml", ShortStay + faults);
        string[] options = ["site.yaml", "--controller", backend.Url, "--speed", "1e6", "--workers", "4", "--json"];

        var stress = await Processes.GridTwin(folder, ["stress", .. options, "--runs", "3", "--no-regret"]);
        var order = backend
            .Calls.Where(call => call.Action == "BootNotification" || call.IsStop)
            .Select(call => call.IsStop)
            .ToList();
        var broken = await Processes.GridTwin(
            folder,
            ["break", .. options, "--tries", "4", "--require", "ev_shortfall_kwh < 0.1"]
        );

        Assert.Equal([false, true, false, true, false, true], order);
        Assert.Equal(1, (double)stress.Json["results"]![0]!["metrics"]!["ev_delivered_kwh"]!["mean"]!);
        Assert.Equal(1, broken.ExitCode);
        Assert.Contains("--speed 1e6", broken.Output);
    }
}

/// <summary>The mornings of the runs in docs/backend.md.</summary>
public sealed class LoadManagerTests
{
    [Theory]
    [InlineData(null, false, "")]
    [InlineData("lost-link", false, "current_limit trip unserved_load")]
    [InlineData("lost-link", true, "")]
    public async Task The_example_holds_the_fuse_unless_its_limits_outlast_a_lost_link(
        string? fault,
        bool failsafe,
        string violations
    )
    {
        var twin = TwinFile.Load(Repository.At("examples/ocpp/garage.yaml"), ["time.duration=4h"], fault).Twin;
        using var server = new ModbusServer(new IPEndPoint(IPAddress.Loopback, 0), new SiteMeters(twin.Expected));
        string[] arguments =
        [
            "--port",
            "0",
            "--meter",
            $"{server.Address.Port}",
            .. failsafe ? ["--failsafe"] : Array.Empty<string>(),
        ];
        using var manager = new NodeProgram("examples/ocpp/load-manager.mjs", arguments);
        var backend = new Backend(Settings(manager.Url), new Secrets(new Dictionary<string, string>()))
        {
            Meters = server.Meters,
        };

        await using var simulator = new Simulator(1);
        var record = await simulator.RunAsync(World.Draw(twin, 1), backend.Factory);

        Assert.Equal(violations, string.Join(' ', record.Violations.Select(violation => violation.Kind).Distinct()));
        Assert.InRange(record.Outcome.PeakCurrentsA["grid"][0], 55, violations.Length == 0 ? 63 : 80);
        Assert.Empty(record.Backend!.Problems);
    }
}
