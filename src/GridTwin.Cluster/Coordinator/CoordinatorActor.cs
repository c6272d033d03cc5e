using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>
/// Keeps each worker supplied with runs. The runs of a lost worker go back into the queue, and if a run is then
/// finished twice, the first result counts.
/// </summary>
internal sealed class CoordinatorActor(string version, RunQueue queue, Action<string> log) : UntypedActor
{
    // A spare run for each slot keeps a worker busy during the round trip to the coordinator.
    private const int RunsPerSlot = 2;
    private const int MaxSlots = 1024;
    private const int MaxLossesPerRun = 5;

    // A run that a worker still does not list after this long never reached it.
    private static readonly TimeSpan DeliveryTimeout = TimeSpan.FromSeconds(20);

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly HashSet<Address> _members = [];
    private readonly Dictionary<IActorRef, JoinedWorker> _workers = [];
    private readonly HashSet<IActorRef> _dismissed = [];
    private readonly ContentStore _content = new();

    protected override void PreStart()
    {
        // The event is raised on another thread, where Self is not available.
        var self = Self;
        _cluster.Subscribe(
            self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.UnreachableMember)
        );
        queue.Posted += () => self.Tell(RunQueued.Instance);
    }

    protected override void PostStop()
    {
        foreach (var worker in _workers.Values)
        {
            worker.Actor.Tell(new Dismiss(Refusal: null));
            log($"Worker {NameOf(worker.Actor)} played {Text.Count(worker.RunsPlayed, "run")}.");
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case WorkerStatus status when status.Version != version:
                RefuseVersion(Sender, status.Version);
                break;
            case WorkerStatus when _dismissed.Contains(Sender):
                Sender.Tell(new Dismiss(Refusal: null));
                break;
            case WorkerStatus when !_members.Contains(Sender.Path.Address):
                // Only a member's loss is noticed, so only a member may hold runs. A worker of an earlier coordinator
                // at this address soon finds that one gone and joins anew, and one that is just joining reports again.
                break;
            case WorkerStatus status:
                AnswerStatus(Sender, status);
                break;
            case Fetch fetch:
                Sender.Tell(_content.ReadChunk(fetch));
                break;
            case RunQueued:
                SupplyAllWorkers();
                break;
            case ClusterEvent.UnreachableMember lost when lost.Member.Address != _cluster.SelfAddress:
                _cluster.Down(lost.Member.Address);
                RemoveMember(lost.Member.Address);
                break;
            case ClusterEvent.IMemberEvent seen when IsActive(seen.Member):
                _members.Add(seen.Member.Address);
                break;
            case ClusterEvent.IMemberEvent gone:
                RemoveMember(gone.Member.Address);
                break;
        }
    }

    private static string NameOf(IActorRef actor) => $"{actor.Path.Address.Host}:{actor.Path.Address.Port}";

    private static bool IsActive(Member member) =>
        member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up;

    private static void CompleteRun(JoinedWorker worker, RunOutcome outcome)
    {
        // A worker repeats an outcome until it is acknowledged.
        if (!worker.HeldRuns.Remove(outcome.Id, out var held))
            return;

        worker.RunsPlayed++;
        if (outcome.Metrics is { } metrics && Metric.AreComplete(metrics))
            held.Run.Result.TrySetResult(metrics);
        else
            held.Run.Result.TrySetException(FailureOf(outcome));
    }

    private static Exception FailureOf(RunOutcome outcome) =>
        outcome.IsOfInput
            ? new InputException(new SourceLocation("worker", Line: 0), outcome.Error ?? "", "")
            : new OutsideFailureException(outcome.Error ?? "A worker sent no metrics.");

    private void RefuseVersion(IActorRef actor, string workerVersion)
    {
        var isFirstRefusal = _dismissed.Add(actor);
        if (isFirstRefusal)
        {
            log(
                $"Worker {NameOf(actor)} is refused: it is version {Spelling.Quote(workerVersion)}, "
                    + $"and this is {version}."
            );
        }

        var refusal =
            $"The coordinator is version {version}, and this worker is {workerVersion}. "
            + "Install the same version on both.";
        actor.Tell(new Dismiss(refusal));
    }

    private void AnswerStatus(IActorRef actor, WorkerStatus status)
    {
        var worker = _workers.GetValueOrDefault(actor) ?? AddWorker(actor, status);
        foreach (var outcome in status.Results)
            CompleteRun(worker, outcome);
        RequeueUndeliveredRuns(worker, status);

        var acknowledged = status.Results.Select(outcome => outcome.Id).ToArray();
        actor.Tell(new Assign(acknowledged, AssignRuns(worker)));
    }

    private JoinedWorker AddWorker(IActorRef actor, WorkerStatus status)
    {
        // A worker that restarts on the same port has forgotten the runs that it held.
        RemoveWorkerAt(actor.Path.Address);

        var worker = new JoinedWorker(actor, Math.Clamp(status.Slots, 1, MaxSlots), status.AllowsPrograms);
        _workers[actor] = worker;

        var restriction = worker.AllowsPrograms ? "" : ", and takes no runs that need outside programs";
        log($"Worker {NameOf(actor)} joined with {Text.Count(worker.Slots, "slot")}{restriction}.");
        return worker;
    }

    private void RequeueUndeliveredRuns(JoinedWorker worker, WorkerStatus status)
    {
        var undelivered = worker
            .HeldRuns.Values.Where(held => held.TimeSinceSent > DeliveryTimeout && !status.Held.Contains(held.Run.Id))
            .ToList();
        foreach (var held in undelivered)
        {
            worker.HeldRuns.Remove(held.Run.Id);
            queue.Return(held.Run);
        }
    }

    private void SupplyAllWorkers()
    {
        foreach (var worker in _workers.Values)
        {
            var assignments = AssignRuns(worker);
            if (assignments.Length > 0)
                worker.Actor.Tell(new Assign(Acknowledged: [], assignments));
        }
    }

    /// <summary>Takes runs from the queue until the worker has enough, and records that it holds them.</summary>
    private Assignment[] AssignRuns(JoinedWorker worker)
    {
        var assignments = new List<Assignment>();
        while (worker.HasRoom && queue.TryTake(worker.AllowsPrograms) is { } run)
        {
            try
            {
                assignments.Add(_content.ToAssignment(run));
                worker.HeldRuns[run.Id] = new HeldRun(run, Stopwatch.GetTimestamp());
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                var message = $"The twin's data cannot be sent: {exception.Message}";
                run.Result.TrySetException(new OutsideFailureException(message, exception));
            }
        }

        return [.. assignments];
    }

    private void RemoveMember(Address address)
    {
        _members.Remove(address);
        RemoveWorkerAt(address);
    }

    /// <summary>An address has at most one worker, because a new worker there replaces the previous one.</summary>
    private void RemoveWorkerAt(Address address)
    {
        var worker = _workers.Values.FirstOrDefault(known => known.Actor.Path.Address == address);
        if (worker is null)
            return;

        _workers.Remove(worker.Actor);
        var wasActive = _dismissed.Add(worker.Actor);
        if (!wasActive)
            return;

        log(
            $"Worker {NameOf(worker.Actor)} is lost after {Text.Count(worker.RunsPlayed, "run")}. "
                + $"Its unfinished runs ({worker.HeldRuns.Count}) go back into the queue."
        );
        foreach (var held in worker.HeldRuns.Values)
            RequeueOrFail(held.Run);
    }

    // The run itself may be what brings workers down, so it is not retried for ever.
    private void RequeueOrFail(QueuedRun run)
    {
        run.Losses++;
        if (run.Losses < MaxLossesPerRun)
        {
            queue.Return(run);
            return;
        }

        var message = $"This run was abandoned after {MaxLossesPerRun} workers were lost while they held it.";
        run.Result.TrySetException(new OutsideFailureException(message));
    }

    /// <summary>Tells the actor that the queue has a new run.</summary>
    private sealed class RunQueued
    {
        public static RunQueued Instance { get; } = new();
    }

    private sealed record HeldRun(QueuedRun Run, long SentTimestamp)
    {
        public TimeSpan TimeSinceSent => Stopwatch.GetElapsedTime(SentTimestamp);
    }

    private sealed record JoinedWorker(IActorRef Actor, int Slots, bool AllowsPrograms)
    {
        /// <summary>The runs that were sent to the worker and have no outcome yet, by id.</summary>
        public Dictionary<long, HeldRun> HeldRuns { get; } = [];

        public int RunsPlayed { get; set; }

        public bool HasRoom => HeldRuns.Count < RunsPerSlot * Slots;
    }
}
