using Akka.Actor;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>Starts a cluster, and hands queued runs to the workers that join it.</summary>
internal sealed class Coordinator : IAsyncDisposable
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly ActorSystem _system;
    private readonly IActorRef _actor;

    /// <param name="endpoint">Where to listen. Workers must write the address in exactly the same way.</param>
    /// <param name="tls">May be null only on loopback.</param>
    /// <param name="version">Workers with another version of GridTwin are refused.</param>
    /// <param name="queue">The runs to hand out.</param>
    /// <param name="log">Receives a line when a worker joins or leaves.</param>
    public Coordinator(Endpoint endpoint, Tls? tls, string version, RunQueue queue, Action<string> log)
    {
        _system = NodeSystem.Start(endpoint, tls);
        var cluster = Akka.Cluster.Cluster.Get(_system);
        cluster.Join(cluster.SelfAddress);

        var props = Props.Create(() => new CoordinatorActor(version, queue, log));
        _actor = _system.ActorOf(props, NodeSystem.CoordinatorName);

        var boundEndpoint = endpoint with { Port = cluster.SelfAddress.Port ?? endpoint.Port };
        log($"Workers can join with: gridtwin worker --join {boundEndpoint}");
    }

    public async ValueTask DisposeAsync()
    {
        await _actor.GracefulStop(StopTimeout).ConfigureAwait(false);
        await _system.Terminate().ConfigureAwait(false);
    }
}
