using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsvHelper;

namespace GridTwin.Reporting;

/// <summary>
/// A run's or a campaign's files, on disk or still in memory. All that goes to InfluxDB is read from these, so
/// publishing a folder later writes the same points.
/// </summary>
internal sealed class StoredRun
{
    private readonly Func<string, TextReader> _open;

    private StoredRun(Func<string, TextReader> open, Func<string, bool> has)
    {
        Has = has;
        _open = open;
        Manifest = ReadJson(OutputFile.ManifestName);
        Summary = ReadJson(OutputFile.SummaryName);
        if ((int?)Manifest["format"] != Reporting.Summary.Format)
        {
            throw new FormatException(
                $"It has format {Manifest["format"]}, and this version reads format {Reporting.Summary.Format}."
            );
        }

        Tag = TextOf(Manifest["run"]);
        Start = TimeOf(Manifest["start"]);
        End = TimeOf(Manifest["end"]);
        TimeAxis = Manifest["stamps"] is { } mapping ? MappingOf(mapping) : new TimeAxisMapping(Start, Start, Speed: 1);
    }

    /// <summary>Tells whether it has a file. Earlier releases wrote fewer.</summary>
    public Func<string, bool> Has { get; }

    public JsonNode Manifest { get; }

    public JsonNode Summary { get; }

    public string Tag { get; }

    public Instant Start { get; }

    public Instant End { get; }

    public TimeAxisMapping TimeAxis { get; }

    public bool IsCampaign => Summary["results"] is not null;

    public bool IsReplay => Summary[ReplayFolder.DriftKey] is not null;

    /// <summary>Reads the folder through once, so that a damaged one is refused before anything is sent.</summary>
    public static (StoredRun Run, int Points) InFolder(string folder, Instant? since = null)
    {
        try
        {
            var run = new StoredRun(
                name => new StreamReader(Path.Combine(folder, name)),
                name => File.Exists(Path.Combine(folder, name))
            );
            var points = new InfluxPoints(run, since ?? Instant.MinValue).Lines().Count();
            return (run, points);
        }
        catch (Exception exception) when (IsSignOfDamage(exception))
        {
            throw new InputException(
                new SourceLocation(folder, Line: 0),
                $"This is not a complete run folder. {exception.Message}",
                "Give a folder that plan, run, validate, stress or replay wrote, with its files unchanged."
            );
        }
    }

    public static StoredRun InMemory(IEnumerable<OutputFile> files) =>
        new(
            name =>
            {
                using var text = new StringWriter();
                files.First(file => file.Name == name).Write(text);
                return new StringReader(text.ToString());
            },
            name => files.Any(file => file.Name == name)
        );

    public static string TextOf(JsonNode? node) => (string?)node ?? throw new FormatException("A key is missing.");

    public static IEnumerable<JsonNode> ItemsOf(JsonNode? array) => array?.AsArray().OfType<JsonNode>() ?? [];

    public static Instant TimeOf(JsonNode? node) =>
        Instant.FromDateTimeOffset(DateTimeOffset.Parse(TextOf(node), CultureInfo.InvariantCulture));

    public static bool IsSignOfDamage(Exception exception) =>
        exception
            is IOException
                or UnauthorizedAccessException
                or JsonException
                or FormatException
                or InvalidOperationException
                or KeyNotFoundException
                or ArgumentException
                or CsvFormatException;

    /// <summary>Each row's filled cells by column name, without the apostrophe that guards against formulas.</summary>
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

    private static TimeAxisMapping MappingOf(JsonNode json) =>
        new(TimeOf(json["simulated"]), TimeOf(json["wall"]), Speed: (double?)json["speed"] ?? 1);

    private JsonNode ReadJson(string name)
    {
        using var reader = _open(name);
        return JsonNode.Parse(reader.ReadToEnd()) ?? throw new FormatException($"{name} is empty.");
    }
}
