using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsvHelper;

namespace GridTwin.Reporting;

/// <summary>A run's or a campaign's files, on disk or still in memory. All that goes to InfluxDB is read from these, so a replay writes the same points.</summary>
internal sealed class StoredRun
{
    private readonly Func<string, TextReader> _open;

    private StoredRun(Func<string, TextReader> open)
    {
        _open = open;
        (Manifest, Summary) = (Document("manifest.json"), Document("summary.json"));
        if ((int?)Manifest["format"] != Reporting.Summary.Format)
        {
            throw new FormatException(
                $"It has format {Manifest["format"]}, and this version reads format {Reporting.Summary.Format}."
            );
        }

        (Tag, Start, End) = (TextOf(Manifest["run"]), TimeOf(Manifest["start"]), TimeOf(Manifest["end"]));
        Stamps = Manifest["stamps"] is { } stamps
            ? new(TimeOf(stamps["simulated"]), TimeOf(stamps["wall"]), (double?)stamps["speed"] ?? 1)
            : new(Start, Start, 1);
    }

    public JsonNode Manifest { get; }

    public JsonNode Summary { get; }

    public string Tag { get; }

    public Instant Start { get; }

    public Instant End { get; }

    public TimeAxisMapping Stamps { get; }

    public bool IsCampaign => Summary["results"] is not null;

    public bool IsReplay => Summary[ReplayFolder.DriftKey] is not null;

    /// <summary>Reads it through once, so that a damaged folder is refused before anything is sent.</summary>
    public static (StoredRun Run, int Points) InFolder(string folder, Instant? since = null)
    {
        try
        {
            var run = new StoredRun(name => new StreamReader(Path.Combine(folder, name)));
            return (run, new InfluxPoints(run, since ?? Instant.MinValue).Lines().Count());
        }
        catch (Exception exception)
            when (exception
                    is IOException
                        or UnauthorizedAccessException
                        or JsonException
                        or FormatException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or ArgumentException
                        or CsvFormatException
            )
        {
            throw new InputException(
                new(folder, 0),
                $"This is not a whole run folder. {exception.Message}",
                "Name a folder as plan, run, validate, stress or replay wrote it."
            );
        }
    }

    public static StoredRun InMemory(IEnumerable<OutputFile> files) =>
        new(name =>
        {
            using var text = new StringWriter();
            files.First(file => file.Name == name).Write(text);
            return new StringReader(text.ToString());
        });

    public static string TextOf(JsonNode? node) => (string?)node ?? throw new FormatException("A key is missing.");

    public static Instant TimeOf(JsonNode? node) =>
        Instant.FromDateTimeOffset(DateTimeOffset.Parse(TextOf(node), CultureInfo.InvariantCulture));

    /// <summary>The filled cells of each row by their column, with the guard against formulas taken off.</summary>
    public IEnumerable<Dictionary<string, string>> Rows(string name)
    {
        using var reader = CsvReader.Create(_open(name), new CsvReaderOptions { Separator = ',' });
        string[] columns = [.. reader.Headers];
        while (reader.Read())
        {
            if (reader.FieldCount != columns.Length)
            {
                throw new FormatException(
                    $"Row {reader.RowNumber} of {name} has {reader.FieldCount} cells, and its header {columns.Length}."
                );
            }

            var row = new Dictionary<string, string>();
            for (var column = 0; column < columns.Length; column++)
            {
                if (reader.GetString(column) is { Length: > 0 } cell)
                    row[columns[column]] = cell.StartsWith('\'') ? cell[1..] : cell;
            }

            yield return row;
        }
    }

    private JsonNode Document(string name)
    {
        using var reader = _open(name);
        return JsonNode.Parse(reader.ReadToEnd()) ?? throw new FormatException($"{name} is empty.");
    }
}
