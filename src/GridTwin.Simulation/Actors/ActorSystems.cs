using Akka.Actor;

namespace GridTwin.Simulation;

/// <summary>Starts the actor systems in which worlds are played.</summary>
internal static class ActorSystems
{
    public const string Dispatcher = "plant-dispatcher";

    private static Task<ActorSystem>? _startedAhead;

    /// <summary>
    /// A process's first system takes longer to start than a twin does to read, so a command can have one with a
    /// single thread started meanwhile. It ends with the process, which is quicker than to shut it down.
    /// </summary>
    public static void StartAhead() => _startedAhead = StartAsync(threads: 1);

    /// <summary>Null if none was started ahead, or if it has been taken.</summary>
    public static Task<ActorSystem>? TakeStartedAhead() => Interlocked.Exchange(ref _startedAhead, null);

    public static Task<ActorSystem> StartAsync(int threads) => Task.Run(() => Start(threads));

    private static ActorSystem Start(int threads)
    {
        var configuration = $$"""
            akka.loglevel = OFF
            akka.stdout-loglevel = OFF
            akka.log-dead-letters = off
            akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
            {{Dispatcher}} {
              type = ForkJoinDispatcher
              throughput = 100
              dedicated-thread-pool { thread-count = {{threads}}, threadtype = background }
            }
            """;
        return ActorSystem.Create("gridtwin", configuration);
    }
}
