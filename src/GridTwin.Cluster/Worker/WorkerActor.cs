using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>A worker's part in one campaign. It ends with the reason if it is refused, and otherwise with null.</summary>
internal sealed class WorkerActor : UntypedActor, IWithTimers, IDisposable
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private readonly Worker _worker;
    private readonly TaskCompletionSource<string?> _ended;
    private readonly Address _address;
    private readonly ActorSelection _coordinator;
    private readonly AssignmentRunner _runner;
    private readonly HashSet<long> _held = [];
    private readonly Dictionary<long, RunOutcome> _results = [];
    private readonly Stopwatch _silence = new();
    private int _played;

    public WorkerActor(Worker worker, RunPool workers, TaskCompletionSource<string?> ended)
    {
        (_worker, _ended, _address) = (worker, ended, NodeSystem.AddressOf(worker.Coordinator, worker.Tls));
        _coordinator = Context.ActorSelection(new RootActorPath(_address) / "user" / NodeSystem.CoordinatorName);
        _runner = new(_coordinator, workers, worker.AllowsPrograms);
    }

    public ITimerScheduler? Timers { get; set; }

    /// <summary>Akka calls it when the actor stops.</summary>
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
        cluster.JoinSeedNodes([_address]);
    }

    protected override void PostStop()
    {
        if (_silence.IsRunning)
            _worker.Note($"Played {Text.Count(_played, "run")}.");
        _ended.TrySetResult(null);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.IMemberEvent joined when joined.Member.Address == _address && !_silence.IsRunning:
                _silence.Start();
                _worker.Note($"Joined {_worker.Coordinator}.");
                Timers?.StartPeriodicTimer(ReportEvery, ReportEvery, TimeSpan.Zero, ReportEvery);
                break;
            case ClusterEvent.UnreachableMember lost when lost.Member.Address == _address:
            case TimeSpan when _silence.Elapsed > LongestSilence:
                _ended.TrySetResult(null);
                break;
            case TimeSpan:
                Report();
                break;
            case Dismiss dismissal:
                _ended.TrySetResult(dismissal.Refusal);
                break;
            case Assign assign:
                _silence.Restart();
                foreach (var id in assign.Acknowledged)
                    _results.Remove(id);
                foreach (var run in assign.Runs.Where(run => _held.Add(run.Id)))
                    Task.Run(() => _runner.PlayAsync(run)).PipeTo(Self);
                break;
            case RunOutcome result:
                _held.Remove(result.Id);
                (_results[result.Id], _played) = (result, _played + 1);
                Report();
                break;
        }
    }

    private void Report() =>
        _coordinator.Tell(
            new WorkerStatus(_worker.Version, _worker.Slots, _worker.AllowsPrograms, [.. _held], [.. _results.Values])
        );
}
