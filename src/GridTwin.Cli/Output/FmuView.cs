using System.Text.Json.Nodes;
using GridTwin.Files;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>What <c>inspect</c> shows of an FMU: its variables, and the keys that map them in a twin.</summary>
internal static class FmuView
{
    private const int MaxRows = 60;

    private static readonly string[] ShownCausalities = [FmuVariable.Input, FmuVariable.Output, FmuVariable.Parameter];

    public static int Inspect(string path, Terminal terminal)
    {
        var location = new SourceLocation(path, Line: 0);
        var file = FmuFile.Read(path, location);
        var yaml = new FmuSuggestion(file.Description).Lines(path);
        var warnings = file.Warnings(location);

        terminal.PrintJson(ToJson(file, yaml, warnings));
        Show(terminal, file, yaml);
        terminal.Warn(warnings);
        return ExitCode.Done;
    }

    private static JsonObject ToJson(FmuFile file, List<string> yaml, List<Problem> warnings) =>
        new()
        {
            ["format"] = Summary.Format,
            ["kind"] = "fmu",
            ["model"] = file.Description.Name,
            ["fmi_version"] = file.Description.Version,
            ["platforms"] = Json.Array(file.Archive.Platforms, platform => platform),
            ["variable_step"] = file.Description.HasVariableStep,
            ["count"] = file.Description.Variables.Count,
            ["variables"] = Json.Array(file.Description.Variables, ToJson),
            ["yaml"] = string.Join('\n', yaml),
            ["problems"] = Terminal.ToJson(warnings),
        };

    private static JsonObject ToJson(FmuVariable variable) =>
        new()
        {
            ["name"] = variable.Name,
            ["causality"] = variable.Causality,
            ["type"] = TypeOf(variable),
            ["unit"] = variable.Unit,
            ["start"] = variable.Start,
            ["description"] = variable.Description,
        };

    private static void Show(Terminal terminal, FmuFile file, List<string> yaml)
    {
        var description = file.Description;
        var step = description.HasVariableStep ? "variable" : "constant";
        terminal.Say(
            $"{description.Name}: FMI {description.Version}.0 co-simulation, with a {step} communication step"
        );
        terminal.Say($"Platforms: {string.Join(", ", file.Archive.Platforms.DefaultIfEmpty("none"))}");
        terminal.Show(VariablesTable(description.Variables));
        terminal.Say("Put this under a battery, thermal_store, load, pv or wind. It is a guess from units and names:");
        foreach (var line in yaml)
            terminal.Say($"    {line}");
    }

    private static DisplayTable VariablesTable(IReadOnlyList<FmuVariable> variables)
    {
        var rows = ShownCausalities
            .SelectMany(causality => variables.Where(variable => variable.Causality == causality))
            .Take(MaxRows)
            .Select(ToRow)
            .ToList();
        var leftOut = variables.Count - rows.Count;
        var note = leftOut > 0 ? $"--json also lists {Text.Count(leftOut, "other variable")}." : "";
        string[] headings = ["Name", "Causality", "Type", "Unit", "Start", "Description"];
        return new DisplayTable("Variables", headings, rows, note, TextColumns: headings.Length);
    }

    private static DisplayTable.Row ToRow(FmuVariable variable) =>
        new([
            variable.Name,
            variable.Causality,
            TypeOf(variable),
            variable.Unit ?? "",
            variable.Start ?? "",
            variable.Description ?? "",
        ]);

    private static string TypeOf(FmuVariable variable) => variable.IsArray ? $"{variable.Type}[]" : variable.Type;
}
