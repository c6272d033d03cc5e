using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Api;

/// <summary>A loaded twin file. It never changes, and any number of runs may use it at once.</summary>
public sealed class SiteTwin
{
    private SiteTwin(LoadedTwin loaded)
    {
        Model = loaded.Twin;
        Warnings = [.. loaded.Warnings.Select(warning => $"{warning.Location}: {warning.Cause} {warning.Fix}")];
    }

    public string Name => Model.Expected.Name;

    public IReadOnlyList<string> Warnings { get; }

    internal Twin Model { get; }

    /// <summary>Reads a twin file, or throws <see cref="GridTwinException"/> with every problem in it.</summary>
    /// <param name="path">The twin file.</param>
    /// <param name="overrides">Changes as for <c>--set</c>, such as <c>assets.battery.capacity_kwh=300</c>.</param>
    /// <param name="allowPrograms">Whether the twin may start the outside programs that it names.</param>
    public static SiteTwin Load(string path, IEnumerable<string>? overrides = null, bool allowPrograms = false) =>
        GridTwinException.Translate(() =>
        {
            var loaded = TwinFile.Load(path, [.. overrides ?? []]);
            if (!allowPrograms)
                loaded.RefusePrograms("pass allowPrograms: true");
            return new SiteTwin(loaded);
        });

    /// <summary>Simulates one run under your own controller. The seed defaults to the twin's.</summary>
    public Task<RunResult> RunAsync(
        ISiteController controller,
        int? seed = null,
        CancellationToken cancellation = default
    )
    {
        ControllerFactory factory = (knowledge, _, _) =>
            new ControllerAdapter(controller, new SiteViewTranslator(knowledge));
        return PlayAsync(factory, seed, cancellation);
    }

    /// <summary>
    /// Simulates one run under a controller that is named as on the command line, such as <c>mpc</c> (model predictive
    /// control) or <c>llf:margin_kw=5</c> (least laxity first).
    /// </summary>
    public Task<RunResult> RunAsync(string controller, int? seed = null, CancellationToken cancellation = default)
    {
        var options = new ControllerOptions(controller, SolverOptions.Default);
        var factory = GridTwinException.Translate(() => Controllers.Prepare(options));
        return PlayAsync(factory, seed, cancellation);
    }

    /// <summary>Creates an environment in which you advance runs of this twin step by step.</summary>
    public SiteEnvironment CreateEnvironment() => new(this);

    private async Task<RunResult> PlayAsync(ControllerFactory controller, int? seed, CancellationToken cancellation)
    {
        await using var simulator = new Simulator(threads: 1);
        try
        {
            var world = World.Draw(Model, seed ?? Model.Seed);
            var record = await simulator.PlayAsync(world, controller, cancellation).ConfigureAwait(false);
            return new RunResult(record);
        }
        catch (OutsideFailureException exception)
        {
            throw new GridTwinException(exception);
        }
    }

    /// <summary>Lets a public <see cref="ISiteController"/> act as the simulator's controller.</summary>
    private sealed class ControllerAdapter(ISiteController controller, SiteViewTranslator translator) : IController
    {
        public ValueTask<Decision> DecideAsync(Observation observation)
        {
            var setPoints = controller.Decide(translator.ViewOf(observation));
            return ValueTask.FromResult(translator.DecisionOf(setPoints, observation));
        }
    }
}
