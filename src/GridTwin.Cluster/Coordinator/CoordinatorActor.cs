using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>Keeps each worker supplied. What a lost worker held goes back on the board, and of two results for one run the first counts.</summary>
internal sealed class CoordinatorActor(string version, RunQueue board, Action<string> note) : UntypedActor
{
    // One run in hand for each that is being played hides the trip here and back.
    private const int RunsPerSlot = 2;
    private const int MostSlots = 1024;
    private const int MostLosses = 5;

    // A run that a worker does not own up to after this long never reached it.
    private static readonly TimeSpan InTransit = TimeSpan.FromSeconds(20);

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<IActorRef, JoinedWorker> _workers = [];
    private readonly HashSet<IActorRef> _dismissed = [];
    private readonly ContentStore _depot = new();

    protected override void PreStart()
    {
        var self = Self;
        _cluster.Subscribe(self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.UnreachableMember));
        board.Posted += () => self.Tell(board);
    }

    protected override void PostStop()
    {
        foreach (var (worker, hand) in _workers)
        {
            worker.Tell(new Dismiss(null));
            note($"Worker {NameOf(worker)} played {Text.Count(hand.Played, "run")}.");
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case WorkerStatus report when report.Version != version:
                if (_dismissed.Add(Sender))
                {
                    note(
                        $"Worker {NameOf(Sender)} is refused: it is version {Spelling.Quote(report.Version)}, and this is {version}."
                    );
                }

                Sender.Tell(
                    new Dismiss(
                        $"The coordinator is version {version}, and this worker is {report.Version}. Install the same version on both."
                    )
                );
                break;
            case WorkerStatus when _dismissed.Contains(Sender):
                Sender.Tell(new Dismiss(null));
                break;
            case WorkerStatus report:
                Take(report, Sender);
                break;
            case Fetch fetch:
                Sender.Tell(_depot.Answer(fetch));
                break;
            case RunQueue:
                foreach (var (worker, hand) in _workers)
                {
                    if (Deal(hand) is [_, ..] runs)
                        worker.Tell(new Assign([], runs));
                }

                break;
            case ClusterEvent.UnreachableMember { Member.Address: var address } when address != _cluster.SelfAddress:
                _cluster.Down(address);
                Lose(address);
                break;
        }
    }

    private static string NameOf(IActorRef worker) => $"{worker.Path.Address.Host}:{worker.Path.Address.Port}";

    private static Exception FailureOf(RunOutcome result) =>
        result.IsOfInput
            ? new InputException(new("worker", 0), result.Error ?? "", "")
            : new OutsideFailureException(result.Error ?? "A worker sent no metrics.");

    private void Take(WorkerStatus report, IActorRef worker)
    {
        if (!_workers.TryGetValue(worker, out var hand))
        {
            // One that comes back on the same port has forgotten what it held.
            Lose(worker.Path.Address);
            _workers[worker] = hand = new(Math.Clamp(report.Slots, 1, MostSlots), report.AllowsPrograms);
            note(
                $"Worker {NameOf(worker)} joined with {Text.Count(hand.Slots, "slot")}{(hand.AllowsPrograms ? "" : ", and takes no runs that need outside programs")}."
            );
        }

        foreach (var result in report.Results)
        {
            if (!hand.Held.Remove(result.Id, out var held))
                continue;
            hand.Played++;
            _ =
                result.Metrics is { } metrics && Metric.AreWhole(metrics)
                    ? held.Job.Result.TrySetResult(metrics)
                    : held.Job.Result.TrySetException(FailureOf(result));
        }

        foreach (
            var (id, held) in hand
                .Held.Where(held =>
                    Stopwatch.GetElapsedTime(held.Value.SentAt) > InTransit && !report.Held.Contains(held.Key)
                )
                .ToList()
        )
        {
            if (hand.Held.Remove(id))
                board.Return(held.Job);
        }

        worker.Tell(new Assign([.. report.Results.Select(result => result.Id)], Deal(hand)));
    }

    private Assignment[] Deal(JoinedWorker hand)
    {
        var runs = new List<Assignment>();
        while (hand.Held.Count < RunsPerSlot * hand.Slots && board.TryTake(hand.AllowsPrograms) is { } job)
        {
            try
            {
                runs.Add(_depot.Assign(job));
                hand.Held[job.Id] = (job, Stopwatch.GetTimestamp());
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                job.Result.TrySetException(
                    new OutsideFailureException($"The twin's data cannot be sent: {exception.Message}", exception)
                );
            }
        }

        return [.. runs];
    }

    /// <summary>An address has at most one worker, since a newcomer there displaces the last.</summary>
    private void Lose(Address address)
    {
        if (
            _workers.Keys.FirstOrDefault(known => known.Path.Address == address) is not { } worker
            || !_workers.Remove(worker, out var hand)
            || !_dismissed.Add(worker)
        )
        {
            return;
        }

        note(
            $"Worker {NameOf(worker)} is lost after {Text.Count(hand.Played, "run")}. The {hand.Held.Count} that it held are played again."
        );
        foreach (var (job, _) in hand.Held.Values)
        {
            if (++job.Losses < MostLosses)
            {
                board.Return(job);
            }
            else
            {
                job.Result.TrySetException(
                    new OutsideFailureException($"{MostLosses} workers were lost while they had this run.")
                );
            }
        }
    }

    private sealed record JoinedWorker(int Slots, bool AllowsPrograms)
    {
        public Dictionary<long, (QueuedRun Job, long SentAt)> Held { get; } = [];

        public int Played { get; set; }
    }
}
