using Akka.Actor;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>An actor system in which worlds are played. The number of threads never changes a result.</summary>
internal sealed class Simulator : IAsyncDisposable
{
    private readonly Task<ActorSystem> _system;
    private readonly bool _ownsSystem;

    public Simulator(int threads)
    {
        var startedAhead = threads == 1 ? ActorSystems.TakeStartedAhead() : null;
        _system = startedAhead ?? ActorSystems.StartAsync(threads);
        _ownsSystem = startedAhead is null;
    }

    /// <summary>Makes each asset's plant model. Tests put faulty or counting ones in its place.</summary>
    public Func<Asset, Site, Physics> PhysicsOf { get; init; } = Plant.PhysicsOf;

    /// <summary>The simulated time that a run has reached, reported from the clock's thread.</summary>
    public Action<Instant> Reached { get; init; } = _ => { };

    /// <summary>Whether a run does without the extra plays that serve its report.</summary>
    public bool PlaysOnce { get; init; }

    /// <summary>
    /// Plays a world. If the controller makes no plan, it is also played on the planner's view of the site, and that
    /// outcome stands in for the plan. If a breaker or fuse trips, it is played again without any, to tell the cost.
    /// A run under a real backend is played only once.
    /// </summary>
    public Task<RunRecord> RunAsync(
        World world,
        ControllerFactory controller,
        CancellationToken cancellation = default
    ) => RunAsync(world, controller, pacer: null, cancellation);

    public async Task<RunRecord> RunAsync(
        World world,
        ControllerFactory controller,
        Pacer? pacer,
        CancellationToken cancellation
    )
    {
        var record = await PlayAsync(world, controller, pacer, cancellation).ConfigureAwait(false);
        if (PlaysOnce)
            return record;

        if (record.Backend is not null)
            return record;

        world = pacer?.RevisedWorld ?? world;
        var hasPlan = record.Solves.Count > 0;
        try
        {
            if (record.Trips.Count > 0)
            {
                var withoutTrips = world.WithoutProtection() with { Play = Plays.NoTrips };
                var unprotected = await PlayAsync(withoutTrips, controller, cancellation).ConfigureAwait(false);
                record = record with { WithoutTrips = unprotected };
            }
            if (hasPlan || DeviationCauses.Of(world).Count == 0)
                return record;

            var ideal = world.Idealised() with { Play = Plays.Ideal };
            var idealRun = await PlayAsync(ideal, controller, cancellation).ConfigureAwait(false);
            return record with { Planned = idealRun.Outcome };
        }
        catch (InterruptedException)
        {
            throw new InterruptedException(record with { IsPartial = true });
        }
        catch (FailedRunException failure)
        {
            throw new FailedRunException($"In the play without trips, {failure.Message}", record);
        }
    }

    /// <summary>Plays a world once. If the controller makes no plan, the record's plan is its outcome.</summary>
    public Task<RunRecord> PlayAsync(
        World world,
        ControllerFactory controller,
        CancellationToken cancellation = default
    ) => PlayAsync(world, controller, pacer: null, cancellation);

    public async ValueTask DisposeAsync()
    {
        if (!_ownsSystem)
            return;

        var system = await _system.ConfigureAwait(false);
        await system.Terminate().ConfigureAwait(false);
    }

    private async Task<RunRecord> PlayAsync(
        World world,
        ControllerFactory createController,
        Pacer? pacer,
        CancellationToken cancellation
    )
    {
        using var activity = Telemetry.Traces.StartActivity("run");
        activity?.SetTag("gridtwin.twin", world.Expected.Name);
        activity?.SetTag("gridtwin.seed", world.Seed);

        var truth = world.Truth();
        var recorder = new Recorder(truth);
        var plant = truth.Assets.Select(asset => PhysicsOf(asset, truth)).ToList();

        var system = await _system.ConfigureAwait(false);
        var planner = system.ActorOf(ActorProducer.PropsOf(() => new PlannerActor()));

        var plannerLink = new ActorPlanner(planner, truth);
        var controller = createController(world.Knowledge(), truth, plannerLink);

        var links = ControllerLinks.Of(controller, world, truth);
        var loop = new EventLoop(truth, plant, recorder, links);
        loop.Revised += plannerLink.Revise;
        pacer ??= links.Backend is null ? null : new Pacer(truth.Time, links.Backend.Speed, show: null);
        var requests = loop.Run(Reached, pacer, cancellation);
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var clockProps = ActorProducer.PropsOf(() =>
            new ClockActor(loop, requests.GetEnumerator(), controller, finished)
        );
        var clock = system.ActorOf(clockProps);

        using var interruption = cancellation.Register(() => clock.Tell(new Interrupt()));
        try
        {
            if (links.Backend is { } backend)
                return await BackendRun.FinishAsync(backend, finished.Task, recorder).ConfigureAwait(false);

            await finished.Task.ConfigureAwait(false);
            var record = recorder.ToRecord();
            links.Listener?.StepEnded(recorder.AccountOfLastStep(record));
            return record;
        }
        finally
        {
            system.Stop(clock);
            system.Stop(planner);
            foreach (var outsideModel in plant.OfType<IDisposable>())
                outsideModel.Dispose();
            (controller as IDisposable)?.Dispose();
        }
    }
}
