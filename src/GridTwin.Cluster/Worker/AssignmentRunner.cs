using System.Collections.Concurrent;
using Akka.Actor;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>
/// Plays a worker's assignments. Twins and their data come from the coordinator and stay in memory, so none of this
/// machine's files is read or written for them.
/// </summary>
internal sealed class AssignmentRunner : IDisposable
{
    private const int MaxCachedTwins = 64;

    // A request needs its twin's source only in order to be sent to another machine.
    private static readonly TwinSource NoSource = new(
        Yaml: "",
        Inputs: [],
        StartsPrograms: false,
        Case: null,
        Sets: []
    );

    private readonly RunPool _pool;
    private readonly bool _allowsPrograms;
    private readonly SemaphoreSlim _freeSlots;
    private readonly ContentFetcher _content;
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentDictionary<string, Lazy<Task<LoadedTwin>>> _twins = [];

    private readonly ConcurrentDictionary<string, DataCache> _dataByTwin = [];

    // Runs that share a controller also share the plans that it caches, as they do on the coordinator.
    private readonly ConcurrentDictionary<ControllerKey, NamedController> _controllers = [];

    public AssignmentRunner(ICanTell coordinator, RunPool pool, bool allowsPrograms)
    {
        _pool = pool;
        _allowsPrograms = allowsPrograms;
        _freeSlots = new SemaphoreSlim(pool.Count);
        _content = new ContentFetcher(coordinator, _stop.Token);
    }

    /// <summary>Waits for a free slot and plays the run. A failure is returned as an outcome.</summary>
    public async Task<RunOutcome> PlayAsync(Assignment run)
    {
        await _freeSlots.WaitAsync(_stop.Token).ConfigureAwait(false);
        LoadedTwin? loaded = null;
        try
        {
            loaded = await GetTwinAsync(run).ConfigureAwait(false);
            return await PlayLoadedAsync(run, loaded).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            _stop.Token.ThrowIfCancellationRequested();
            var isInputError = exception is InputException && loaded is null;
            return RunOutcome.Failed(run.Id, exception.Message, isInputError);
        }
        finally
        {
            _freeSlots.Release();
        }
    }

    /// <summary>Cancels all runs. They still use the semaphore and the token, so those are not disposed.</summary>
    public void Dispose() => _stop.Cancel();

    private static string TwinKeyOf(Assignment run) => string.Join('\0', [run.Twin, run.Case, .. run.Sets]);

    private async Task<RunOutcome> PlayLoadedAsync(Assignment run, LoadedTwin loaded)
    {
        // The coordinator should not send such a run, but only this machine's command line may allow programs.
        var options = run.Controller?.ToOptions();
        var twinStartsPrograms = loaded.FirstProgram is not null;
        if (!_allowsPrograms && RunRequest.NeedsOutside(twinStartsPrograms, run.Ideal, options))
            return RunOutcome.Failed(run.Id, "The worker was started without --allow-programs.", isInputError: false);

        var controller = await GetControllerAsync(run, options, loaded.Twin.Expected).ConfigureAwait(false);
        var request = new RunRequest(NoSource, controller, run.Seed, run.Ideal, run.SessionSeed);
        var metrics = await _pool
            .UseAsync(simulator => request.PlayAsync(simulator, loaded.Twin, _stop.Token))
            .ConfigureAwait(false);
        return RunOutcome.Succeeded(run.Id, metrics);
    }

    private Task<LoadedTwin> GetTwinAsync(Assignment run)
    {
        if (_twins.Count > MaxCachedTwins)
        {
            _twins.Clear();
            _dataByTwin.Clear();
            _controllers.Clear();
        }

        return _twins.GetOrAdd(TwinKeyOf(run), _ => new Lazy<Task<LoadedTwin>>(() => LoadTwinAsync(run))).Value;
    }

    private async Task<LoadedTwin> LoadTwinAsync(Assignment run)
    {
        var twinBytes = await _content.FetchAsync(run.Twin).ConfigureAwait(false);
        var twin = WireSerializer.Read<SentTwin>(twinBytes);

        var files = new Dictionary<string, byte[]>();
        foreach (var (path, hash) in twin.Files)
            files[path] = await _content.FetchAsync(hash).ConfigureAwait(false);
        var cache = _dataByTwin.GetOrAdd(run.Twin, _ => new DataCache());
        return TwinFile.LoadSent(twin.Yaml, files, run.Sets, run.Case, cache);
    }

    /// <summary>A run without controller options follows a plan that the coordinator has made.</summary>
    private async Task<NamedController> GetControllerAsync(Assignment run, ControllerOptions? options, Site site)
    {
        var key = new ControllerKey(TwinKeyOf(run), run.Controller, run.Plan);
        if (options is not null)
            return _controllers.GetOrAdd(key, _ => NamedController.Of(options));

        var planBytes = await _content.FetchAsync(run.Plan ?? "").ConfigureAwait(false);
        return _controllers.GetOrAdd(key, _ =>
        {
            var plan = WireSerializer.Read<SentPlan>(planBytes).ToPlan(site);
            return NamedController.Following("plan", plan);
        });
    }

    private readonly record struct ControllerKey(string TwinKey, SentController? Controller, string? PlanHash);
}
