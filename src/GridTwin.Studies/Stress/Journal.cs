using System.Text;
using System.Text.Json;

namespace GridTwin.Studies;

/// <summary>
/// The file from which a campaign resumes. Its first line identifies the campaign, and each run adds a line of JSON as
/// it finishes.
/// </summary>
internal sealed class Journal : IDisposable
{
    public const string FileName = "journal.jsonl";

    private static readonly JsonSerializerOptions LineFormat = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    private readonly Dictionary<(int Variant, string Controller, int Seed), CampaignRun> _finished = [];
    private readonly FileStream _file;

    /// <summary>A journal of another campaign is an input error, unless it may be replaced.</summary>
    public Journal(string folder, string campaignId, bool mayReplace)
    {
        var path = Path.Combine(folder, FileName);
        var header = $$"""{"format":1,"campaign":"{{campaignId}}"}""";
        _file = DiskErrors.GuardWrite(path, () =>
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        });

        var (lines, byteCount) = ReadCompleteLines();
        if (lines.Length == 0 || mayReplace)
        {
            Truncate(length: 0);
            Append(header);
            return;
        }

        if (lines[0] != header)
        {
            _file.Dispose();
            throw new InputException(
                new SourceLocation(path, 1),
                "The folder holds another campaign: its twin, data or options differ.",
                "Choose another folder, or add --force to start afresh."
            );
        }

        Truncate(byteCount);
        foreach (var run in lines.Skip(1).Select(Parse).OfType<CampaignRun>())
            _finished[KeyOf(run)] = run;
    }

    public CampaignRun? Find(CampaignRun run) => _finished.GetValueOrDefault(KeyOf(run));

    public void Add(CampaignRun run) => Append(JsonSerializer.Serialize(run, LineFormat));

    public void Dispose() => _file.Dispose();

    private static (int Variant, string Controller, int Seed) KeyOf(CampaignRun run) =>
        (run.Variant, run.Controller, run.Seed);

    /// <summary>Null for a damaged line. That costs only its run, which is played again.</summary>
    private static CampaignRun? Parse(string line)
    {
        try
        {
            var run = JsonSerializer.Deserialize<CampaignRun>(line, LineFormat);
            return run?.Metrics is { } metrics && Metric.AreComplete(metrics) ? run : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Whatever follows the last line break was cut off by a killed process, and is left out.</summary>
    private (string[] Lines, int ByteCount) ReadCompleteLines()
    {
        var bytes = new byte[_file.Length];
        _file.ReadExactly(bytes);
        var byteCount = Array.LastIndexOf(bytes, (byte)'\n') + 1;
        var text = Encoding.UTF8.GetString(bytes, 0, byteCount);
        return (text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries), byteCount);
    }

    private void Truncate(int length)
    {
        _file.SetLength(length);
        _file.Seek(0, SeekOrigin.End);
    }

    private void Append(string line)
    {
        var bytes = Encoding.UTF8.GetBytes(line + "\n");
        lock (_file)
            DiskErrors.GuardWrite(_file.Name, () => _file.Write(bytes));
    }
}
