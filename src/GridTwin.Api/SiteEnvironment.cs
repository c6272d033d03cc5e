using GridTwin.Simulation;

namespace GridTwin.Api;

/// <summary>
/// A run that you advance one planning step at a time, as in reinforcement learning. Set-points hold for a whole step,
/// so a car that arrives during a step waits for the next.
/// </summary>
public sealed class SiteEnvironment : IAsyncDisposable
{
    private readonly SiteTwin _twin;
    private readonly Simulator _simulator = new(threads: 1);
    private Episode? _episode;

    internal SiteEnvironment(SiteTwin twin) => _twin = twin;

    /// <summary>Abandons any episode under way, starts one with this seed, and returns the site at its start.</summary>
    public async Task<SiteView> ResetAsync(int? seed = null)
    {
        await StopEpisodeAsync().ConfigureAwait(false);
        _episode = new Episode(_twin, _simulator, seed);
        var start = await _episode.WaitForNextStepAsync().ConfigureAwait(false);
        return start.Site ?? throw new GridTwinException("The run ended before its first step.");
    }

    /// <summary>
    /// Applies the set-points for one step. If one of them names something that is not on the site, this throws
    /// <see cref="ArgumentException"/> and the run does not advance.
    /// </summary>
    public Task<StepResult> StepAsync(SetPoints setPoints)
    {
        if (_episode?.Pending is not { } pending)
            throw new InvalidOperationException("No episode is under way: call ResetAsync.");

        pending.Answer(setPoints);
        return _episode.WaitForNextStepAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopEpisodeAsync().ConfigureAwait(false);
        await _simulator.DisposeAsync().ConfigureAwait(false);
    }

    private async Task StopEpisodeAsync()
    {
        if (_episode is not { } episode)
            return;

        _episode = null;
        await episode.DisposeAsync().ConfigureAwait(false);
    }
}
