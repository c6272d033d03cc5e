using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace GridTwin.Tests;

internal sealed record Reply(int Status, string Body = "", string? RetryAfter = null);

/// <summary>An HTTP server on loopback that keeps what it was sent. By default it accepts everything.</summary>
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
                var reply = Answer(context.Request.RawUrl!);
                if (reply.RetryAfter is not null)
                    context.Response.Headers["Retry-After"] = reply.RetryAfter;
                context.Response.StatusCode = reply.Status;
                context.Response.Close(Encoding.UTF8.GetBytes(reply.Body), willBlock: true);
            }
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{Influxd.FreePort()}";

    /// <summary>The reply to a request's path and query.</summary>
    public Func<string, Reply> Answer { get; set; } = _ => new Reply(204);

    public ConcurrentQueue<(string Path, string? Authorization, string Body)> Requests { get; } = [];

    public void Dispose() => _listener.Close();
}
