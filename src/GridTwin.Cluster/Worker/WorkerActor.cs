using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>A worker's part in one campaign: it joins the cluster, plays what it is assigned, and reports.</summary>
internal sealed class WorkerActor : UntypedActor, IWithTimers, IDisposable
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(30);

    private readonly Worker _worker;
    private readonly TaskCompletionSource<string?> _ended;
    private readonly Address _coordinatorAddress;
    private readonly ActorSelection _coordinator;
    private readonly AssignmentRunner _runner;
    private readonly HashSet<long> _heldRunIds = [];
    private readonly Dictionary<long, RunOutcome> _unacknowledged = [];
    private readonly Stopwatch _coordinatorSilence = new();
    private int _runsPlayed;

    /// <param name="worker">The worker's settings.</param>
    /// <param name="pool">Plays the runs.</param>
    /// <param name="ended">Gets the reason if the worker is refused, and null if the campaign ends otherwise.</param>
    public WorkerActor(Worker worker, RunPool pool, TaskCompletionSource<string?> ended)
    {
        _worker = worker;
        _ended = ended;
        _coordinatorAddress = NodeSystem.AddressOf(worker.Coordinator, worker.Tls);

        var coordinatorPath = new RootActorPath(_coordinatorAddress) / "user" / NodeSystem.CoordinatorName;
        _coordinator = Context.ActorSelection(coordinatorPath);
        _runner = new AssignmentRunner(_coordinator, pool, worker.AllowsPrograms);
    }

    public ITimerScheduler? Timers { get; set; }

    private bool HasJoined => _coordinatorSilence.IsRunning;

    /// <summary>Akka calls this when the actor stops.</summary>
    public void Dispose() => _runner.Dispose();

    protected override void PreStart()
    {
        var cluster = Akka.Cluster.Cluster.Get(Context.System);
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.UnreachableMember)
        );
        cluster.JoinSeedNodes([_coordinatorAddress]);
    }

    protected override void PostStop()
    {
        if (HasJoined)
            _worker.Log($"Played {Text.Count(_runsPlayed, "run")}.");
        End(refusal: null);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.IMemberEvent seen when IsCoordinator(seen.Member) && !HasJoined:
                StartReporting();
                break;
            case ClusterEvent.UnreachableMember lost when IsCoordinator(lost.Member):
            case StatusDue when _coordinatorSilence.Elapsed > MaxSilence:
                End(refusal: null);
                break;
            case StatusDue:
                SendStatus();
                break;
            case Dismiss dismissal:
                End(dismissal.Refusal);
                break;
            case Assign assign:
                Accept(assign);
                break;
            case RunOutcome outcome:
                Finish(outcome);
                break;
        }
    }

    private bool IsCoordinator(Member member) => member.Address == _coordinatorAddress;

    private void StartReporting()
    {
        _coordinatorSilence.Start();
        _worker.Log($"Joined {_worker.Coordinator}.");
        Timers?.StartPeriodicTimer(nameof(StatusDue), new StatusDue(), initialDelay: TimeSpan.Zero, StatusInterval);
    }

    private void Accept(Assign assign)
    {
        _coordinatorSilence.Restart();
        foreach (var id in assign.Acknowledged)
            _unacknowledged.Remove(id);

        foreach (var run in assign.Runs)
        {
            var isNew = _heldRunIds.Add(run.Id);
            if (isNew)
                Task.Run(() => _runner.PlayAsync(run)).PipeTo(Self);
        }
    }

    private void Finish(RunOutcome outcome)
    {
        _heldRunIds.Remove(outcome.Id);
        _unacknowledged[outcome.Id] = outcome;
        _runsPlayed++;
        SendStatus();
    }

    private void SendStatus()
    {
        var status = new WorkerStatus(
            _worker.Version,
            _worker.Slots,
            _worker.AllowsPrograms,
            Held: [.. _heldRunIds],
            Results: [.. _unacknowledged.Values]
        );
        _coordinator.Tell(status);
    }

    private void End(string? refusal) => _ended.TrySetResult(refusal);

    /// <summary>The timer's message to send the next status.</summary>
    private sealed class StatusDue;
}
