using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>One run, described so that it gives the same figures wherever it is played.</summary>
/// <param name="Source">Where the twin comes from.</param>
/// <param name="Controller">What controls the site.</param>
/// <param name="Seed">Null stands for the twin's own seed.</param>
/// <param name="Ideal">Whether the plant has the planner's physics.</param>
/// <param name="SessionSeed">Fixes the expected sessions to those that a plan was made for.</param>
internal sealed record RunRequest(
    TwinSource Source,
    NamedController Controller,
    int? Seed,
    bool Ideal = false,
    int? SessionSeed = null
)
{
    public bool UsesOutside => NeedsOutside(Source.StartsPrograms, Ideal, Controller.Options);

    /// <summary>Whether a run starts a program or calls a URL. The ideal plant has no outside models.</summary>
    public static bool NeedsOutside(bool twinStartsPrograms, bool ideal, ControllerOptions? controller) =>
        (twinStartsPrograms && !ideal) || (controller is not null && Controllers.IsOutside(controller));

    public async Task<Dictionary<string, double>> PlayAsync(
        Simulator simulator,
        Twin twin,
        CancellationToken cancellation
    )
    {
        var record = await simulator.PlayAsync(DrawWorld(twin), Controller.Factory, cancellation).ConfigureAwait(false);
        return Metric.Of(record);
    }

    public World DrawWorld(Twin twin)
    {
        var seed = Seed ?? twin.Seed;
        if (SessionSeed is { } sessionSeed)
            twin = World.WithFixedSessions(twin, sessionSeed);

        return World.Draw(twin, seed, Ideal);
    }
}

/// <summary>
/// Plays a run, here or on another machine, and returns its metrics. The twin is asked for only if it is played here.
/// </summary>
internal delegate Task<Dictionary<string, double>> Player(RunRequest request, Func<Twin> twin);
