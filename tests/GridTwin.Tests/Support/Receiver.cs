using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace GridTwin.Tests;

/// <summary>An HTTP server on loopback that accepts everything, and keeps what it was sent.</summary>
internal sealed class Receiver : IDisposable
{
    private readonly HttpListener _listener = new();

    public Receiver(params (string Name, string Value)[] headers)
    {
        _listener.Prefixes.Add(Url + "/");
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (_listener.IsListening)
            {
                var context = await _listener.GetContextAsync();
                using var body = new StreamReader(context.Request.InputStream, Encoding.Latin1);
                Requests.Enqueue(
                    (context.Request.RawUrl!, context.Request.Headers["Authorization"], await body.ReadToEndAsync())
                );
                foreach (var (name, value) in headers)
                    context.Response.Headers[name] = value;
                context.Response.StatusCode = 204;
                context.Response.Close();
            }
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{Influxd.FreePort()}";

    public ConcurrentQueue<(string Path, string? Authorization, string Body)> Requests { get; } = [];

    public void Dispose() => _listener.Close();
}
