using System.CommandLine;
using GridTwin.Files;
using GridTwin.Planning;
using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

internal static class PlanCommand
{
    private static readonly Option<string?> ExportModel = new("--export-model") { HelpName = "file", Description = "Also write the optimisation model, to a .lp or .mps file." };

    public static Command Create() => TwinCommand.Create(
        "plan",
        "Make one schedule for the whole run, on the twin's own values.",
        "gridtwin plan site.yaml --gap 1e-4",
        [.. SharedOptions.All, ExportModel, .. Results.Options],
        RunAsync);

    private static async Task<int> RunAsync(Invocation call)
    {
        var (seed, solver) = (SharedOptions.SeedOf(call.Arguments), SharedOptions.SolverOf(call.Arguments));
        var results = new Results(call, new(seed, solver, null, Ideal: false, call.Loaded.ResolvedYaml, call.Loaded.Inputs));
        var site = World.Draw(call.Loaded.Twin, seed).Expected;
        var request = new PlanRequest(site, site.Time, solver);
        if (call.Arguments.GetValue(ExportModel) is { } path) Export(request, path, call);

        var plan = await call.Terminal.WithProgressAsync("Planning", () => null, Task.Run(() => Planner.Solve(request)).WaitAsync(call.Cancellation)).ConfigureAwait(false);
        return await results.DeliverAsync(RunRecord.Of(plan)).ConfigureAwait(false);
    }

    private static void Export(PlanRequest request, string path, Invocation call)
    {
        var format = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".LP" => ModelFormat.Lp,
            ".MPS" => ModelFormat.Mps,
            _ => throw new InputException(new(ExportModel.Name, 0), $"The format cannot be told from {Spelling.Quote(path)}.", "End the name in .lp or .mps."),
        };
        var file = new FileInfo(path);
        SafeFiles.Write(file.DirectoryName ?? ".", [(file.Name, writer => writer.Write(Planner.Export(request, format)))], call.Cancellation);
    }
}
