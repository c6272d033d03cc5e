using System.CommandLine;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Simulation;

namespace GridTwin.Cli;

internal static class RunCommand
{
    private static readonly Option<string> Controller = new("--controller")
    {
        HelpName = "name",
        Description = $"One of: {string.Join(", ", Controllers.Names)}.",
        DefaultValueFactory = _ => Controllers.Default,
    };

    private static readonly Option<bool> Ideal = new("--ideal") { Description = "Drop 'reality:', and give the plant the planner's physics." };
    private static readonly Option<Duration?> Horizon = SharedOptions.DurationOption("--horizon", "How far each plan looks ahead: 24h for mpc, 36h for day-ahead.");
    private static readonly Option<Duration?> ReplanEvery = SharedOptions.DurationOption("--replan-every", "How often mpc plans, rounded up to steps: 15min.");
    private static readonly Option<int?> Threads = SharedOptions.NumberOption<int>("--threads", "Threads for the actors: 1. Results are the same with any number.", 1, 256);

    public static Command Create() => TwinCommand.Create(
        "run",
        "Simulate the site under a controller, and compare what was planned with what happened.",
        "gridtwin run site.yaml --controller day-ahead --seed 7",
        [Controller, Ideal, Horizon, ReplanEvery, .. SharedOptions.All, Threads, .. Results.Options],
        RunAsync);

    private static async Task<int> RunAsync(Invocation call)
    {
        var arguments = call.Arguments;
        var name = arguments.GetRequiredValue(Controller);
        if (!Controllers.Names.Contains(name)) throw new InputException(new(Controller.Name, 0), $"There is no controller {Spelling.Quote(name)}.", Spelling.Suggest(name, Controllers.Names));

        var (seed, ideal) = (SharedOptions.SeedOf(arguments), arguments.GetValue(Ideal));
        var options = new ControllerOptions(name, SharedOptions.SolverOf(arguments), arguments.GetValue(Horizon), arguments.GetValue(ReplanEvery));
        var results = new Results(call, new(seed, options.Solver, options, ideal, call.Loaded.ResolvedYaml, call.Loaded.Inputs));
        var world = World.Draw(call.Loaded.Twin, seed, ideal);

        var time = world.Truth.Time;
        var share = 0.0;
        await using var simulator = new Simulator(arguments.GetValue(Threads) ?? 1) { Reached = now => Volatile.Write(ref share, (now - time.Start) / (time.End - time.Start)) };
        var record = await call.Terminal.WithProgressAsync("Simulating", () => Volatile.Read(ref share), simulator.RunAsync(world, options, call.Cancellation)).ConfigureAwait(false);
        return await results.DeliverAsync(record).ConfigureAwait(false);
    }
}
