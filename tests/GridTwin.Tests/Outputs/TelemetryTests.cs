namespace GridTwin.Tests;

public sealed class TelemetryTests
{
    [Fact]
    public async Task A_grpc_collector_is_recognised_on_any_port()
    {
        const string Collector = """
            const server = require("http2").createServer();
            server.on("stream", (call) => {
              call.respond({ "content-type": "application/grpc", "grpc-status": 16 }, { endStream: true });
            });
            server.listen(0, "127.0.0.1", () => console.log(server.address().port));
            """;
        using var folder = new Scratch();
        var collector = Processes.Start(Repository.Tool("node"), folder, [], "-e", Collector);
        folder.Own(collector);
        var port = await collector.StandardOutput.ReadLineAsync();

        Assert.Equal("grpc", await Cli.CollectorProtocol.OfAsync($"http://127.0.0.1:{port}"));
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public async Task Traces_and_metrics_reach_a_receiver_unless_switched_off(string disabled)
    {
        using var folder = new Scratch();
        using var receiver = new Receiver();
        folder.Write("t.yaml", Yaml($"{BigGrid}\nload: {{type: load, power_kw: 1}}"));
        var environment = new Dictionary<string, string>
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = receiver.Url,
            ["OTEL_SDK_DISABLED"] = disabled,
        };
        Assert.Equal(
            0,
            (
                await Processes.GridTwin(
                    folder,
                    environment,
                    "run",
                    "t.yaml",
                    "--speed",
                    "1e5",
                    "--influx",
                    receiver.Url
                )
            ).ExitCode
        );

        // In protobuf a name is its field's tag, its length and its text: field 5 of a span, field 1 of a metric.
        bool Has(string path, char tag, string name) =>
            receiver.Requests.Any(request =>
                request.Path == path
                && request.Body.Contains($"{tag}{(char)name.Length}{name}", StringComparison.Ordinal)
            );
        Assert.All((string[])["run", "plan", "build", "solve", "write"], span =>
            Assert.Equal(disabled == "false", Has("/v1/traces", '\x2A', span))
        );
        Assert.All((string[])["events", "solve.duration", "solve.gap", "influx.queue.depth", "clock.lag"], metric =>
            Assert.Equal(disabled == "false", Has("/v1/metrics", '\x0A', $"gridtwin.{metric}"))
        );
    }
}
