using System.Text;
using System.Text.Json;

namespace GridTwin.Ocpp;

internal enum LogEntry
{
    Sent,
    Received,

    /// <summary>Something that happened to the connection.</summary>
    Event,
}

/// <summary>
/// Every message of a run, as one JSON object on each line. It goes to a temporary file, since a large site's log would
/// not fit in memory.
/// </summary>
internal sealed class MessageLog(Secrets secrets) : IDisposable
{
    private const int BufferBytes = 64 * 1024;
    private const int MaxJunkLength = 2000;

    private readonly Lock _lock = new();
    private readonly FileStream _file = new(
        Path.GetTempFileName(),
        FileMode.Open,
        FileAccess.ReadWrite,
        FileShare.None,
        BufferBytes,
        FileOptions.DeleteOnClose
    );

    public void Add(Instant siteTime, string station, LogEntry entry, string text)
    {
        var times = $"\"time\":\"{Frames.Stamp(siteTime)}\",\"wall\":\"{Frames.Stamp(ChargerClock.Wall)}\"";
        var direction = entry.ToString().ToLowerInvariant();
        var line = $"{{{times},\"station\":{Quoted(station)},\"direction\":\"{direction}\",{Content(entry, text)}}}\n";
        lock (_lock)
            _file.Write(Encoding.UTF8.GetBytes(line));
    }

    public void WriteTo(TextWriter writer)
    {
        lock (_lock)
        {
            _file.Position = 0;
            using var reader = new StreamReader(_file, leaveOpen: true);
            while (reader.ReadLine() is { } line)
                writer.Write(line + '\n');
        }
    }

    public void Dispose() => _file.Dispose();

    private static string Quoted(string text) => JsonSerializer.Serialize(text, Frames.Options);

    private string Content(LogEntry entry, string text)
    {
        var hidden = secrets.Hide(text);
        var isJson = (entry == LogEntry.Sent && hidden == text) || Frames.Parse(hidden) is not null;

        // In valid JSON, a line break can only be white space.
        return isJson
            ? $"\"message\":{hidden.Replace('\n', ' ').Replace('\r', ' ')}"
            : $"\"text\":{Quoted(hidden[..Math.Min(hidden.Length, MaxJunkLength)])}";
    }
}
