using Akka.Actor;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>Plays runs for whichever coordinator is at an address, one campaign after another.</summary>
/// <param name="Coordinator">Where the coordinator listens.</param>
/// <param name="Own">Where this worker listens.</param>
/// <param name="Tls">May be null only on loopback.</param>
/// <param name="Version">The version of GridTwin, which must be the same as the coordinator's.</param>
/// <param name="Slots">How many runs it plays at once.</param>
/// <param name="AllowsPrograms">Whether a run may start programs and call URLs.</param>
/// <param name="Log">Receives a line when the worker waits, joins or finishes.</param>
internal sealed record Worker(
    Endpoint Coordinator,
    Endpoint Own,
    Tls? Tls,
    string Version,
    int Slots,
    bool AllowsPrograms,
    Action<string> Log
)
{
    /// <summary>Ends only when cancelled, or with <see cref="OutsideFailureException"/> when refused.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        await using var pool = new RunPool(Slots);
        while (true)
            await ServeOneCampaignAsync(pool, cancellation).ConfigureAwait(false);
    }

    // An actor system cannot join a second cluster, so each campaign gets a new one.
    private async Task ServeOneCampaignAsync(RunPool pool, CancellationToken cancellation)
    {
        Log($"Waiting for a coordinator at {Coordinator}.");
        var system = NodeSystem.Start(Own, Tls);
        var ended = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            system.ActorOf(Props.Create(() => new WorkerActor(this, pool, ended)));
            var refusal = await ended.Task.WaitAsync(cancellation).ConfigureAwait(false);
            if (refusal is not null)
                throw new OutsideFailureException(refusal);
        }
        finally
        {
            await system.Terminate().ConfigureAwait(false);
        }
    }
}
