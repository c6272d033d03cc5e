using System.CommandLine;
using GridTwin.Reporting;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class RunCommand
{
    private static readonly Option<bool> Explain = new("--explain")
    {
        Description = "Split realised minus planned cost among its causes, by replaying the run.",
    };
    private static readonly Option<int?> Threads = SharedOptions.NumberOption(
        "--threads",
        "Threads for the actors: 1. Results are the same with any number.",
        1,
        256
    );

    public static Command Create() =>
        TwinCommand.Create(
            "run",
            "Simulate the site under a controller, and compare what was planned with what happened.",
            "gridtwin run site.yaml --controller day-ahead --seed 7 --explain",
            [
                SharedOptions.Controller,
                SharedOptions.Ideal,
                Explain,
                SharedOptions.Seed,
                .. WatchedRun.Options,
                .. SharedOptions.Playing,
                Threads,
                SharedOptions.Workers,
                .. ResultWriter.Options,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        call.CheckPrograms(call.Loaded);
        var controller = call.Controller(call.Arguments.GetRequiredValue(SharedOptions.Controller));
        call.WarnIfGeneratorsStayOff([controller.Name]);
        var results = new ResultWriter(call, controller.Name.Split(':')[0]);
        var provenance = call.Provenance([
            SharedOptions.Controller.Name,
            controller.Name,
            .. call.Given([SharedOptions.Ideal, Explain, .. SharedOptions.Playing]),
        ]) with
        {
            Controller = controller.Name,
        };

        var (time, share) = (provenance.Site.Time, 0.0);
        await using var simulator = new Simulator(call.Arguments.GetValue(Threads) ?? 1)
        {
            Reached = now => Volatile.Write(ref share, (now - time.Start) / (time.End - time.Start)),
        };
        await using var run = new WatchedRun(call, controller, provenance, results.Publishing);
        var record = await call
            .Terminal.WithProgressAsync("Simulating", () => Volatile.Read(ref share), run.PlayAsync(simulator))
            .ConfigureAwait(false);

        var findings = new RunFindings(
            record,
            run.Provenance,
            Explanation: call.Arguments.GetValue(Explain)
                ? await ExplainAsync(call, run.World, controller, record).ConfigureAwait(false)
                : null
        );
        await run.EndAsync(findings).ConfigureAwait(false);
        return await results.DeliverAsync(findings).ConfigureAwait(false);
    }

    /// <summary>Null if interrupted, so that the run itself is still written.</summary>
    private static async Task<ShapleyExplanation?> ExplainAsync(
        Invocation call,
        World world,
        NamedController controller,
        RunRecord record
    )
    {
        try
        {
            call.Cancellation.ThrowIfCancellationRequested();
            await using var workers = call.NewWorkers();
            return await call
                .Terminal.WithProgressAsync(
                    "Explaining",
                    () => null,
                    ShapleyExplanation.OfAsync(world, controller.Factory, record, workers, call.Cancellation)
                )
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
