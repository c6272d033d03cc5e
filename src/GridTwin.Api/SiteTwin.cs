using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Api;

/// <summary>A loaded twin file. It never changes, and any number of runs may use it at once.</summary>
public sealed class SiteTwin
{
    private readonly Twin _twin;

    private SiteTwin(LoadedTwin loaded) =>
        (_twin, Warnings) = (
            loaded.Twin,
            [.. loaded.Warnings.Select(warning => $"{warning.Place}: {warning.Cause} {warning.Fix}")]
        );

    public string Name => _twin.Expected.Name;

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Throws <see cref="GridTwinException"/> with every problem in the file.</summary>
    /// <param name="path">The twin file.</param>
    /// <param name="overrides">As for <c>--set</c>: <c>assets.battery.capacity_kwh=300</c>.</param>
    /// <param name="allowPrograms">Whether the twin may start the outside programs that it names.</param>
    public static SiteTwin Load(string path, IEnumerable<string>? overrides = null, bool allowPrograms = false) =>
        GridTwinException.Translate(() =>
        {
            var loaded = TwinFile.Load(path, [.. overrides ?? []]);
            if (!allowPrograms)
                loaded.RefusePrograms("pass allowPrograms: true");
            return new SiteTwin(loaded);
        });

    /// <summary>Plays one reality under your own controller.</summary>
    public Task<RunResult> RunAsync(
        ISiteController controller,
        int? seed = null,
        CancellationToken cancellation = default
    ) => PlayAsync((knowledge, _, _) => new Adapter(controller, new(knowledge)), seed, cancellation);

    /// <summary>Plays one reality under a controller named as on the command line, such as <c>mpc</c> or <c>llf:margin_kw=5</c>.</summary>
    public Task<RunResult> RunAsync(string controller, int? seed = null, CancellationToken cancellation = default) =>
        PlayAsync(
            GridTwinException.Translate(() => Controllers.Prepare(new(controller, SolverOptions.Default))),
            seed,
            cancellation
        );

    public SiteEnvironment CreateEnvironment() => new(this);

    internal async Task<RunResult> PlayAsync(
        Simulator simulator,
        ControllerFactory controller,
        int? seed,
        CancellationToken cancellation
    )
    {
        try
        {
            return new(
                await simulator
                    .PlayAsync(World.Draw(_twin, seed ?? _twin.Seed), controller, cancellation)
                    .ConfigureAwait(false)
            );
        }
        catch (OutsideFailureException exception)
        {
            throw new GridTwinException(exception.Message, exception.InnerException);
        }
    }

    private async Task<RunResult> PlayAsync(ControllerFactory controller, int? seed, CancellationToken cancellation)
    {
        await using var simulator = new Simulator(1);
        return await PlayAsync(simulator, controller, seed, cancellation).ConfigureAwait(false);
    }

    private sealed class Adapter(ISiteController controller, SiteViewTranslator viewer) : IController
    {
        public ValueTask<Decision> DecideAsync(Observation observation) =>
            new(viewer.DecisionOf(controller.Decide(viewer.ViewOf(observation)), observation));
    }
}
