using Akka.Actor;
using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>An actor system in which worlds are played. The number of threads never changes a result.</summary>
internal sealed class Simulator(int threads) : IAsyncDisposable
{
    public const string Dispatcher = "plant-dispatcher";

    private readonly ActorSystem _system = ActorSystem.Create("gridtwin", $$"""
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.log-dead-letters = off
        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
        {{Dispatcher}} {
          type = ForkJoinDispatcher
          throughput = 100
          dedicated-thread-pool { thread-count = {{threads}}, threadtype = background }
        }
        """);

    /// <summary>Makes each asset's plant model. Tests put faulty or counting ones in its place.</summary>
    public Func<Asset, Site, Physics> PhysicsOf { get; init; } = Plant.PhysicsOf;

    /// <summary>The simulated time that a run has reached, reported from the clock's thread.</summary>
    public Action<Instant> Reached { get; init; } = _ => { };

    public async Task<RunRecord> RunAsync(World world, ControllerOptions options, CancellationToken cancellation = default)
    {
        Func<IPlanner, IController> ControllerOf(World played) => planner => Controllers.Create(options, new(played.Expected, played.Profiles), played.Truth, planner);

        var record = await PlayAsync(world.Truth, ControllerOf(world), cancellation).ConfigureAwait(false);
        var turnsOutAsExpected = ReferenceEquals(world.Expected, world.Truth) && world.Truth.Assets.All(asset => asset.Equals(asset.Idealised()));
        if (record.Solves.Count > 0 || turnsOutAsExpected) return record;

        // A rule makes no plan. What it would do on the planner's view of the site stands in for one.
        var ideal = World.Ideal(world.Expected, world.Seed);
        return record with { Planned = (await PlayAsync(ideal.Truth, ControllerOf(ideal), cancellation).ConfigureAwait(false)).Planned };
    }

    public async Task<RunRecord> PlayAsync(Site truth, Func<IPlanner, IController> createController, CancellationToken cancellation = default)
    {
        var recorder = new Recorder(truth);
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var interruption = cancellation.Register(() => finished.TrySetCanceled(cancellation));
        using var errands = new EventLoop(truth, recorder, PhysicsOf).Run(Reached).GetEnumerator();
        var planner = _system.ActorOf(Props.Create<PlannerActor>().WithDispatcher(Dispatcher));
        var clock = _system.ActorOf(Props.Create<ClockActor>(errands, createController(new ActorPlanner(planner)), finished).WithDispatcher(Dispatcher));
        try
        {
            await finished.Task.ConfigureAwait(false);
            return recorder.ToRecord();
        }
        finally
        {
            _system.Stop(clock);
            _system.Stop(planner);
        }
    }

    public async ValueTask DisposeAsync() => await _system.Terminate().ConfigureAwait(false);
}
