using Akka.Actor;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>Plays runs for whichever coordinator is at an address, one campaign after another.</summary>
internal sealed record Worker(
    Endpoint Coordinator,
    Endpoint Own,
    Tls? Tls,
    string Version,
    int Slots,
    bool AllowsPrograms,
    Action<string> Note
)
{
    /// <summary>Ends only by cancellation, or with <see cref="OutsideFailureException"/> if it is refused.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        await using var workers = new RunPool(Slots);
        while (true)
        {
            // A node cannot join a second cluster, so each campaign gets a new one.
            Note($"Waiting for a coordinator at {Coordinator}.");
            var (system, ended) = (
                NodeSystem.Start(Own, Tls),
                new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously)
            );
            try
            {
                system.ActorOf(Props.Create(() => new WorkerActor(this, workers, ended)));
                if (await ended.Task.WaitAsync(cancellation).ConfigureAwait(false) is { } refusal)
                    throw new OutsideFailureException(refusal);
            }
            finally
            {
                await system.Terminate().ConfigureAwait(false);
            }
        }
    }
}
