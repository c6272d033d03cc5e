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
    private readonly string _program;
    private Process? _process;

    private Influxd(string program, bool needsLogin, string httpSettings)
    {
        var port = FreePort();
        (_program, Url) = (program, $"http://127.0.0.1:{port}");
        _folder.Write(
            "influxdb.conf",
            $"""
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
            {httpSettings}
            """
        );
    }

    public string Url { get; }

    public static async Task<Influxd> Start(bool needsLogin = false, string httpSettings = "")
    {
        var server = new Influxd(Repository.Tool("influxd"), needsLogin, httpSettings);
        await server.Launch();
        return server;
    }

    /// <summary>Starts it, or starts it again with the same data and port.</summary>
    public async Task Launch()
    {
        _process = Processes.Start(_program, _folder, [], "run", "-config", "influxdb.conf");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        for (var attempt = 0; attempt < 300; attempt++)
        {
            try
            {
                using var ping = await Http.GetAsync($"{Url}/ping");
                return;
            }
            catch (HttpRequestException)
            {
                await Task.Delay(100);
            }
        }

        Kill();
        throw new TimeoutException("influxd did not start.");
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>The rows of all series, each starting with its time in seconds.</summary>
    public async Task<List<JsonArray>> Query(string query, string database = "gridtwin", string login = "")
    {
        using var form = new FormUrlEncodedContent([new("q", query), new("db", database), new("epoch", "s")]);
        using var response = await Http.PostAsync($"{Url}/query?{login}", form);
        var result = JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!["results"]![
            0
        ]!;
        Assert.Null(result["error"]);
        return
        [
            .. result["series"]
                ?.AsArray()
                .SelectMany(series => series!["values"]!.AsArray())
                .Select(row => row!.AsArray())
                ?? [],
        ];
    }

    public async Task Write(IEnumerable<string> lines, string precision = "s")
    {
        await Query("CREATE DATABASE gridtwin");
        using var content = new StringContent(string.Join('\n', lines));
        using var response = (
            await Http.PostAsync($"{Url}/write?db=gridtwin&precision={precision}", content)
        ).EnsureSuccessStatusCode();
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }
}
