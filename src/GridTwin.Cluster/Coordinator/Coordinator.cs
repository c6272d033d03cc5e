using Akka.Actor;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>Founds a cluster, and hands the board's runs to the workers that join it.</summary>
internal sealed class Coordinator : IAsyncDisposable
{
    private readonly ActorSystem _system;
    private readonly IActorRef _actor;

    /// <param name="endpoint">Workers must name it in just this way.</param>
    /// <param name="tls">Null only on loopback.</param>
    /// <param name="version">Workers of another are refused.</param>
    /// <param name="board">Where the runs wait.</param>
    /// <param name="note">Hears of workers that come and go.</param>
    public Coordinator(Endpoint endpoint, Tls? tls, string version, RunQueue board, Action<string> note)
    {
        _system = NodeSystem.Start(endpoint, tls);
        var cluster = Akka.Cluster.Cluster.Get(_system);
        cluster.Join(cluster.SelfAddress);
        _actor = _system.ActorOf(
            Props.Create(() => new CoordinatorActor(version, board, note)),
            NodeSystem.CoordinatorName
        );
        note(
            $"Workers can join with: gridtwin worker --join {endpoint with { Port = cluster.SelfAddress.Port ?? endpoint.Port }}"
        );
    }

    public async ValueTask DisposeAsync()
    {
        await _actor.GracefulStop(TimeSpan.FromSeconds(5)).ConfigureAwait(false);
        await _system.Terminate().ConfigureAwait(false);
    }
}
