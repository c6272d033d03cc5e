using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace GridTwin.Tests;

/// <summary>A real InfluxDB 1.x on loopback, in a temporary folder.</summary>
internal sealed class Influxd : IDisposable
{
    private static readonly HttpClient Http = new();
    private readonly Scratch _folder = new();
    private readonly Process _process;

    private Influxd(string program, bool needsLogin)
    {
        var port = FreePort();
        Url = $"http://127.0.0.1:{port}";
        _folder.Write("influxdb.conf", $"""
            reporting-enabled = false
            reporting-disabled = true
            bind-address = "127.0.0.1:{FreePort()}"
            [meta]
            dir = '{_folder["meta"]}'
            [data]
            dir = '{_folder["data"]}'
            wal-dir = '{_folder["wal"]}'
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:{port}"
            auth-enabled = {(needsLogin ? "true" : "false")}
            """);
        _process = Processes.Start(program, _folder, [], "run", "-config", "influxdb.conf");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Url { get; }

    public static async Task<Influxd> Start(bool needsLogin = false)
    {
        var server = new Influxd(Repository.Tool("influxd"), needsLogin);
        for (var attempt = 0; attempt < 300; attempt++)
        {
            try
            {
                using var ping = await Http.GetAsync($"{server.Url}/ping");
                return server;
            }
            catch (HttpRequestException)
            {
                await Task.Delay(100);
            }
        }

        server.Dispose();
        throw new TimeoutException("influxd did not start.");
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>The rows of the first series, each starting with its time in seconds.</summary>
    public async Task<List<JsonArray>> Query(string query, string database = "gridtwin", string login = "")
    {
        using var form = new FormUrlEncodedContent([new("q", query), new("db", database), new("epoch", "s")]);
        using var response = await Http.PostAsync($"{Url}/query?{login}", form);
        var result = JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!["results"]![0]!;
        Assert.Null(result["error"]);
        return [.. result["series"]?[0]?["values"]?.AsArray().Select(row => row!.AsArray()) ?? []];
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _folder.Dispose();
    }
}
