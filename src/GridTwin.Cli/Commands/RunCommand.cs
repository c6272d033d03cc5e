using System.CommandLine;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class RunCommand
{
    private static readonly Option<bool> Explain = new("--explain") { Description = "Split realised minus planned cost among its causes, by replaying the run." };
    private static readonly Option<int?> Threads = SharedOptions.NumberOption("--threads", "Threads for the actors: 1. Results are the same with any number.", 1, 256);

    public static Command Create() => TwinCommand.Create(
        "run",
        "Simulate the site under a controller, and compare what was planned with what happened.",
        "gridtwin run site.yaml --controller day-ahead --seed 7 --explain",
        [SharedOptions.Controller, SharedOptions.Ideal, Explain, SharedOptions.Seed, .. SharedOptions.Playing, Threads, SharedOptions.Workers, .. Results.Options],
        RunAsync);

    private static async Task<int> RunAsync(Invocation call)
    {
        call.CheckPrograms(call.Loaded);
        var (name, controller) = call.Controller(call.Arguments.GetRequiredValue(SharedOptions.Controller));
        var results = new Results(call, name.Split(':')[0]);
        var world = World.Draw(call.Loaded.Twin, call.Seed, call.IsIdeal);

        var (time, share) = (world.Expected.Time, 0.0);
        await using var simulator = new Simulator(call.Arguments.GetValue(Threads) ?? 1) { Reached = now => Volatile.Write(ref share, (now - time.Start) / (time.End - time.Start)) };
        var record = await call.Terminal.WithProgressAsync("Simulating", () => Volatile.Read(ref share), simulator.RunAsync(world, controller, call.Cancellation)).ConfigureAwait(false);

        await using var workers = call.NewWorkers();
        var explanation = call.Arguments.GetValue(Explain)
            ? await call.Terminal.WithProgressAsync("Explaining", () => null, Explanation.OfAsync(world, controller, record, workers, call.Cancellation)).ConfigureAwait(false)
            : null;
        var provenance = call.Provenance([SharedOptions.Controller.Name, name, .. call.Given([SharedOptions.Ideal, Explain, .. SharedOptions.Playing])]) with { Controller = name };
        return await results.DeliverAsync(new(record, provenance, Explanation: explanation)).ConfigureAwait(false);
    }
}
