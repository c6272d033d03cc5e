using System.Text.Json;
using System.Text.Json.Nodes;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>
/// Writes a command's results over those that a folder holds. Earlier results that are not overwritten are deleted, so
/// that none is taken for a part of the new ones. The user's own files stay, and so do the command's inputs.
/// </summary>
internal static class ResultFolder
{
    public static void Write(string folder, IEnumerable<OutputFile> files, CancellationToken cancellation)
    {
        var earlierNames = ResultNamesIn(folder);
        var newFiles = files.ToList();
        SafeFiles.Write(folder, newFiles, cancellation);
        if (earlierNames.Count > 0)
        {
            DiskErrors.GuardWrite(folder, () =>
                Delete(folder, earlierNames.Except(newFiles.Select(file => file.Name)))
            );
        }
    }

    private static void Delete(string folder, IEnumerable<string> names)
    {
        var manifest = ReadJson(folder, OutputFile.ManifestName);
        var inputs = manifest["inputs"]?.AsArray().Select(input => (string?)input?["path"]).ToHashSet() ?? [];
        var keepsJournal = CommandOf(manifest) is "stress" or "size";
        foreach (var name in names.Where(name => !keepsJournal || name != Journal.FileName))
        {
            var path = Path.GetFullPath(Path.Combine(folder, name));
            if (Path.GetFileName(path) == name && File.Exists(path) && !inputs.Contains(path))
                File.Delete(path);
        }
    }

    /// <summary>The files that the command which filled the folder writes. Empty if no command did.</summary>
    private static List<string> ResultNamesIn(string folder)
    {
        if (!File.Exists(Path.Combine(folder, OutputFile.ManifestName)))
            return [];

        try
        {
            return CommandOf(ReadJson(folder, OutputFile.ManifestName)) switch
            {
                "plan" or "run" or "validate" => [.. RunFolder.OwnNames],
                "stress" => [.. StressFolder.OwnNames, Journal.FileName],
                "size" => [.. SizingFolder.OwnNames, Journal.FileName, .. TablesIn(folder)],
                "study" => [OutputFile.Report, .. TablesIn(folder)],
                "calibrate" => [.. CalibrationFolder.OwnNames, .. TablesIn(folder)],
                "replay" => [.. ReplayFolder.OwnNames],
                "break" => [.. BreakFolder.OwnNames],
                _ => [],
            };
        }
        catch (Exception exception) when (StoredRun.IsSignOfDamage(exception))
        {
            return [];
        }
    }

    /// <summary>A table's file is named after its list in the summary. A study's summary names its schedules.</summary>
    private static IEnumerable<string> TablesIn(string folder)
    {
        var summary = ReadJson(folder, OutputFile.SummaryName);
        var lists = summary.Where(member => member is { Value: JsonArray, Key: not ("findings" or "warnings") });
        var tables = lists.Select(member => $"{member.Key}.csv");
        var schedules = summary["schedules"]?.AsObject().Select(member => StoredRun.TextOf(member.Value)) ?? [];
        return tables.Concat(schedules);
    }

    private static string? CommandOf(JsonObject manifest) => (string?)manifest["arguments"]?[0];

    private static JsonObject ReadJson(string folder, string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, name)))?.AsObject() ?? throw new JsonException();
}
