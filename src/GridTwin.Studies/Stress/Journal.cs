using System.Text;
using System.Text.Json;

namespace GridTwin.Studies;

/// <summary>The finished runs of a campaign, a line of JSON each, written as they finish. The first line says which campaign it is.</summary>
internal sealed class Journal : IDisposable
{
    public const string FileName = "journal.jsonl";
    private static readonly JsonSerializerOptions Lines = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };
    private readonly Dictionary<(int, string, int), CampaignRun> _finished = [];
    private readonly FileStream _file;

    /// <summary>A journal of another campaign is an input error, unless it may be replaced.</summary>
    public Journal(string folder, string campaignId, bool mayReplace)
    {
        var path = Path.Combine(folder, FileName);
        var header = $$"""{"format":1,"campaign":"{{campaignId}}"}""";
        _file = DiskErrors.Guarded(path, () =>
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        });

        // What follows the last line break was cut off by a kill, and is dropped.
        var bytes = new byte[_file.Length];
        _file.ReadExactly(bytes);
        var whole = Array.LastIndexOf(bytes, (byte)'\n') + 1;
        var lines = Encoding
            .UTF8.GetString(bytes, 0, whole)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (lines.Length > 0 && lines[0] != header && !mayReplace)
        {
            _file.Dispose();
            throw new InputException(
                new(path, 1),
                "The folder holds another campaign: its twin, data or options differ.",
                "Choose another folder, or add --force to start afresh."
            );
        }

        var resumes = lines.Length > 0 && !mayReplace;
        _file.SetLength(resumes ? whole : 0);
        _file.Seek(0, SeekOrigin.End);
        if (!resumes)
            Append(header);
        foreach (var trial in (resumes ? lines.Skip(1) : []).Select(Parse).OfType<CampaignRun>())
            _finished[(trial.Variant, trial.Controller, trial.Seed)] = trial;
    }

    public CampaignRun? Find(CampaignRun trial) =>
        _finished.GetValueOrDefault((trial.Variant, trial.Controller, trial.Seed));

    public void Add(CampaignRun trial) => Append(JsonSerializer.Serialize(trial, Lines));

    public void Dispose() => _file.Dispose();

    // A damaged line costs only its run, which is played again.
    private static CampaignRun? Parse(string line)
    {
        try
        {
            return
                JsonSerializer.Deserialize<CampaignRun>(line, Lines) is { Metrics: { } metrics } trial
                && Metric.AreWhole(metrics)
                ? trial
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void Append(string line) => DiskErrors.Guarded(_file.Name, () =>
        {
            lock (_file)
                _file.Write(Encoding.UTF8.GetBytes(line + "\n"));
        });
}
