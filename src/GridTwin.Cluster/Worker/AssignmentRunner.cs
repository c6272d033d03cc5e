using System.Collections.Concurrent;
using Akka.Actor;
using GridTwin.Files;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>Plays assignments. Twins and their data come from the coordinator, stay in memory, and never touch this machine's files.</summary>
internal sealed class AssignmentRunner(ICanTell coordinator, RunPool workers, bool allowsPrograms) : IDisposable
{
    private const int MostTwinsKept = 64;
    private const int MostTries = 4;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<string, Lazy<Task<byte[]>>> _fetched = [];
    private readonly ConcurrentDictionary<string, Lazy<Task<LoadedTwin>>> _twins = [];

    // Runs that share a controller share the plans that it keeps, as they do on the coordinator.
    private readonly ConcurrentDictionary<
        (string Twin, SentController? Controller, string? Plan),
        NamedController
    > _contenders = [];
    private readonly SemaphoreSlim _slots = new(workers.Count);
    private readonly CancellationTokenSource _stop = new();

    public async Task<RunOutcome> PlayAsync(Assignment run)
    {
        await _slots.WaitAsync(_stop.Token).ConfigureAwait(false);
        var isLoaded = false;
        try
        {
            if (_twins.Count > MostTwinsKept)
            {
                _twins.Clear();
                _contenders.Clear();
            }

            var twinKey = string.Join('\0', [run.Twin, run.Case, .. run.Sets]);
            var loaded = await _twins.GetOrAdd(twinKey, _ => new(() => LoadAsync(run))).Value.ConfigureAwait(false);
            isLoaded = true;

            // The coordinator should not have sent such a run, but only this machine's own command line can allow it.
            var options = run.Controller?.ToOptions();
            if (!allowsPrograms && RunRequest.NeedsOutside(loaded.FirstProgram is not null, run.Ideal, options))
                return new(run.Id, null, "The worker was started without --allow-programs.", false);

            var plan = options is null ? await FetchAsync(run.Plan ?? "").ConfigureAwait(false) : [];
            var contender = _contenders.GetOrAdd((twinKey, run.Controller, run.Plan), _ =>
                options is not null
                    ? NamedController.Of(options)
                    : NamedController.Following("plan", WireSerializer.Read<SentPlan>(plan).On(loaded.Twin.Expected))
            );
            var order = new RunRequest(new("", [], false, null, []), contender, run.Seed, run.Ideal, run.SessionSeed);
            return new(
                run.Id,
                await workers
                    .UseAsync(simulator => order.PlayAsync(simulator, loaded.Twin, _stop.Token))
                    .ConfigureAwait(false),
                null,
                false
            );
        }
        catch (Exception exception)
        {
            _stop.Token.ThrowIfCancellationRequested();
            return new(run.Id, null, exception.Message, exception is InputException && !isLoaded);
        }
        finally
        {
            _slots.Release();
        }
    }

    /// <summary>Runs that are still under way hold the two, which is why they are not disposed.</summary>
    public void Dispose() => _stop.Cancel();

    private async Task<LoadedTwin> LoadAsync(Assignment run)
    {
        var (twin, files) = (
            WireSerializer.Read<SentTwin>(await FetchAsync(run.Twin).ConfigureAwait(false)),
            new Dictionary<string, byte[]>()
        );
        foreach (var (path, hash) in twin.Files)
            files[path] = await FetchAsync(hash).ConfigureAwait(false);
        return TwinFile.LoadSent(twin.Yaml, files, run.Sets, run.Case);
    }

    private Task<byte[]> FetchAsync(string hash) =>
        _fetched
            .GetOrAdd(hash, _ => new(async () =>
                {
                    using var whole = new MemoryStream();
                    for (var tries = 1; ; tries++)
                    {
                        try
                        {
                            var chunk = await coordinator
                                .Ask<Chunk>(new Fetch(hash, (int)whole.Length), Patience, _stop.Token)
                                .ConfigureAwait(false);
                            if (chunk.Length < 0)
                            {
                                throw new OutsideFailureException(
                                    "The coordinator does not have a file that it named."
                                );
                            }

                            whole.Write(chunk.Bytes);
                            if (whole.Length >= chunk.Length)
                                return whole.ToArray();
                            tries = 0;
                        }
                        catch (AskTimeoutException) when (tries < MostTries)
                        {
                            // Asked again.
                        }
                    }
                }))
            .Value;
}
