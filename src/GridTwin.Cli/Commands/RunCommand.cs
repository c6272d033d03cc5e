using System.CommandLine;
using GridTwin.Control;
using GridTwin.Reporting;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin run</c> simulates the site once under a controller.</summary>
internal static class RunCommand
{
    private const int DefaultThreads = 1;

    private static readonly Option<bool> Explain = new("--explain")
    {
        Description =
            "Explain why the realised cost differs from the planned cost, by repeating the run with each cause "
            + "switched off.",
    };
    private static readonly Option<bool> SinglePlay = new("--single-play")
    {
        Description =
            "Play the controller only once: not again on the ideal plant, nor again without trips, nor to check "
            + "advice, and with no default baseline. For a controller that makes no plan, "
            + "the planned figures then repeat the realised ones.",
    };
    private static readonly Option<int?> Threads = OptionFactory.Number(
        "--threads",
        $"The number of threads within one simulation. This does not affect the results. [default: {DefaultThreads}]",
        min: 1,
        max: 256
    );

    public static Command Create() =>
        TwinCommand.Create(
            "run",
            description: "Simulate the site under a controller, and compare what was planned with what happened.",
            example: "gridtwin run site.yaml --controller day-ahead --seed 7 --explain",
            options:
            [
                SharedOptions.Controller,
                SharedOptions.Ideal,
                Explain,
                SinglePlay,
                .. ComparisonPlays.Options,
                SharedOptions.Seed,
                .. WatchOptions.All,
                .. BackendOptions.All,
                .. SharedOptions.OfSimulation,
                Threads,
                SharedOptions.Workers,
                .. ResultWriter.Options,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var playsOnce = call.Arguments.GetValue(SinglePlay);
        if (playsOnce && call.Arguments.GetValue(Explain))
        {
            throw InputError.About(
                SinglePlay,
                $"{Explain.Name} has to play the controller several times.",
                "Drop one of the two options."
            );
        }

        call.CheckPrograms(call.Loaded);
        using var field = FieldSetup.ForRun(call, call.Arguments.GetRequiredValue(SharedOptions.Controller));
        if (field.HasBackend)
            field.Refuse([Explain], "It would repeat the backend's transactions many times.", "Drop the option.");

        var controller = field.All[0];
        var comparisons = new ComparisonPlays(call, controller.Name, onlyOnRequest: playsOnce);
        var nameWithoutParameters = controller.Name.Split(':')[0];
        var writer = new ResultWriter(call, folderLabel: field.HasBackend ? "ocpp" : nameWithoutParameters);
        var provenance = ProvenanceOf(call, controller.Name, field.HasBackend);

        var time = provenance.Site.Time;
        var fractionDone = 0.0;
        await using var simulator = new Simulator(call.Arguments.GetValue(Threads) ?? DefaultThreads)
        {
            PlaysOnce = playsOnce,
            Reached = now => Volatile.Write(ref fractionDone, (now - time.Start) / (time.End - time.Start)),
        };
        await using var run = new WatchedRun(call, field, provenance, writer.Publisher);
        var playing = writer.KeepingLogOnFailureAsync(run.PlayAsync(simulator), field.Log, run.Provenance);
        var record = await call
            .Terminal.WithProgressAsync("Simulating", playing, () => Volatile.Read(ref fractionDone))
            .ConfigureAwait(false);

        var explanation =
            call.Arguments.GetValue(Explain) && record.Failure is null
                ? await ExplainAsync(call, run.DrawWorld(), controller, record).ConfigureAwait(false)
                : null;
        var findings = new RunFindings(record, run.Provenance, Explanation: explanation);
        findings = await comparisons
            .AddToAsync(findings, run.DrawWorld(), controller.Factory, PlayAsync)
            .ConfigureAwait(false);
        await run.EndAsync(findings).ConfigureAwait(false);
        return await writer.WriteAsync(findings).ConfigureAwait(false);

        Task<RunRecord> PlayAsync(World world, ControllerFactory factory) =>
            simulator.PlayAsync(world, factory, call.Cancellation);
    }

    private static Provenance ProvenanceOf(Invocation call, string controller, bool hasBackend)
    {
        var ofBackend = hasBackend ? BackendOptions.OfCampaign : [];
        var settings = call.WordsFor([
            SharedOptions.Ideal,
            Explain,
            SinglePlay,
            .. ComparisonPlays.Options,
            .. SharedOptions.OfSimulation,
            .. ofBackend,
        ]);
        var provenance = call.CreateProvenance([SharedOptions.Controller.Name, controller, .. settings]);
        return provenance with { Controller = controller };
    }

    /// <summary>Returns null if it is interrupted, so that the run itself is still written.</summary>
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
            await using var pool = call.CreateRunPool();
            var explaining = ShapleyExplanation.OfAsync(world, controller.Factory, record, pool, call.Cancellation);
            return await call.Terminal.WithProgressAsync("Explaining", explaining).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
