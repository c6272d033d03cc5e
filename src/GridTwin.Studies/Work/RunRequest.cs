using GridTwin.Control;
using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>All that another machine needs to load a twin.</summary>
/// <param name="Yaml">Resolved, so that it names its data by full paths.</param>
/// <param name="Inputs">The files behind those paths.</param>
/// <param name="StartsPrograms">It names an outside plant model.</param>
/// <param name="Case">Null for the twin as it is written.</param>
/// <param name="Sets">Applied after the case.</param>
internal sealed record TwinSource(
    string Yaml,
    IReadOnlyList<InputFile> Inputs,
    bool StartsPrograms,
    string? Case,
    IReadOnlyList<string> Sets
);

/// <summary>A controller. It was made either from options, or to follow a plan.</summary>
internal sealed record NamedController(string Name, ControllerFactory Factory, ControllerOptions? Options, Plan? Plan)
{
    public static NamedController Of(ControllerOptions options) =>
        new(options.Name, Controllers.Prepare(options), options, null);

    public static NamedController Following(string name, Plan plan) =>
        new(name, SinglePlans.Following(plan), null, plan);
}

/// <summary>One run, described so that it gives the same figures wherever it is played.</summary>
/// <param name="Source">Of the twin.</param>
/// <param name="Contender">Controls it.</param>
/// <param name="Seed">Null is the twin's own.</param>
/// <param name="Ideal">The plant has the planner's physics.</param>
/// <param name="SessionSeed">Where a plan was made for the sessions that this seed draws.</param>
internal sealed record RunRequest(
    TwinSource Source,
    NamedController Contender,
    int? Seed,
    bool Ideal = false,
    int? SessionSeed = null
)
{
    public bool UsesOutside => NeedsOutside(Source.StartsPrograms, Ideal, Contender.Options);

    /// <summary>Whether a run starts a program or calls a URL. The ideal plant has no outside models.</summary>
    public static bool NeedsOutside(bool twinStartsPrograms, bool ideal, ControllerOptions? controller) =>
        (twinStartsPrograms && !ideal) || (controller is not null && Controllers.IsOutside(controller));

    public async Task<Dictionary<string, double>> PlayAsync(
        Simulator simulator,
        Twin twin,
        CancellationToken cancellation
    )
    {
        var world = World.Draw(
            SessionSeed is { } fixedSeed ? World.WithFixedSessions(twin, fixedSeed) : twin,
            Seed ?? twin.Seed,
            Ideal
        );
        return Metric.Of(await simulator.PlayAsync(world, Contender.Factory, cancellation).ConfigureAwait(false));
    }
}

/// <summary>Plays an order, here or elsewhere, and returns its metrics. The twin is asked for only if it is played here.</summary>
internal delegate Task<Dictionary<string, double>> Player(RunRequest order, Func<Twin> twin);
