using System.CommandLine;
using GridTwin.Planning;
using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

internal static class PlanCommand
{
    private static readonly Option<string?> ExportModel = new("--export-model")
    {
        HelpName = "file",
        Description = "Also write the optimisation model, to a .lp or .mps file.",
    };

    public static Command Create() =>
        TwinCommand.Create(
            "plan",
            "Make one schedule for the whole run, on the twin's own values.",
            "gridtwin plan site.yaml --gap 1e-4",
            [SharedOptions.Seed, SharedOptions.Gap, SharedOptions.TimeLimit, ExportModel, .. ResultWriter.Options],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var results = new ResultWriter(call, "plan");
        var site = World.Draw(call.Loaded.Twin, call.Seed).Expected;
        var request = new PlanRequest(site, site.Time, call.Solver);
        if (call.Arguments.GetValue(ExportModel) is { } path)
            Export(request, path, call);

        var plan = await call
            .Terminal.WithProgressAsync(
                "Planning",
                () => null,
                Task.Run(() => Planner.Solve(request)).WaitAsync(call.Cancellation)
            )
            .ConfigureAwait(false);
        return await results
            .DeliverAsync(
                new(RunRecord.Of(plan), call.Provenance(call.Given(SharedOptions.Gap, SharedOptions.TimeLimit)))
            )
            .ConfigureAwait(false);
    }

    private static void Export(PlanRequest request, string path, Invocation call)
    {
        var format = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".LP" => ModelFormat.Lp,
            ".MPS" => ModelFormat.Mps,
            _ => throw new InputException(
                new(ExportModel.Name, 0),
                $"The format cannot be told from {Spelling.Quote(path)}.",
                "End the name in .lp or .mps."
            ),
        };
        var file = new FileInfo(path);
        SafeFiles.Write(
            file.DirectoryName ?? ".",
            [OutputFile.Of(file.Name, Planner.Export(request, format))],
            call.Cancellation
        );
    }
}
