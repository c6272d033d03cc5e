using System.CommandLine;
using GridTwin.Planning;
using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

/// <summary><c>gridtwin plan</c> optimises one schedule, and does not simulate it.</summary>
internal static class PlanCommand
{
    private const string Name = "plan";

    private static readonly Option<string?> ExportModel = new("--export-model")
    {
        HelpName = "file",
        Description = "Also write the optimisation model, to a .lp or .mps file.",
    };

    public static Command Create() =>
        TwinCommand.Create(
            Name,
            description: "Optimise one schedule for the whole period, assuming that the twin's forecasts are "
                + "exact.",
            example: "gridtwin plan site.yaml --gap 1e-4",
            options:
            [
                SharedOptions.Seed,
                SharedOptions.Gap,
                SharedOptions.TimeLimit,
                ExportModel,
                .. ResultWriter.Options,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var writer = new ResultWriter(call, Name);
        var site = World.Draw(call.Loaded.Twin, call.Seed).Expected;
        var request = new PlanRequest(site, site.Time, call.Solver.After(call.Clock.Elapsed));
        if (call.Arguments.GetValue(ExportModel) is { } path)
            Export(request, path, call.Cancellation);

        foreach (var line in AveragingNote.Lines(site, AveragedInputs.Of(site)))
            call.Terminal.Note(line);

        var plan = await call.ComputeAsync("Planning", () => Planner.Solve(request)).ConfigureAwait(false);

        var provenance = call.CreateProvenance(call.WordsFor(SharedOptions.Gap, SharedOptions.TimeLimit));
        var findings = new RunFindings(RunRecord.Of(plan), provenance);
        return await writer.WriteAsync(findings).ConfigureAwait(false);
    }

    private static void Export(PlanRequest request, string path, CancellationToken cancellation)
    {
        var format = FormatOf(path);
        var file = new FileInfo(path);
        var model = OutputFile.Of(file.Name, Planner.Export(request, format));
        SafeFiles.Write(file.DirectoryName ?? ".", [model], cancellation);
    }

    private static ModelFormat FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".LP" => ModelFormat.Lp,
            ".MPS" => ModelFormat.Mps,
            _ => throw InputError.About(
                ExportModel,
                $"The name {Spelling.Quote(path)} does not show which format to write.",
                "End the name in .lp or .mps."
            ),
        };
}
