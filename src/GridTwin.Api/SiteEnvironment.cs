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

    private Episode UnderWay =>
        _episode is { IsUnderWay: true } episode
            ? episode
            : throw new InvalidOperationException("No episode is under way: call ResetAsync.");

    /// <summary>Abandons any episode under way, starts one with this seed, and returns the site at its start.</summary>
    public Task<SiteView> ResetAsync(int? seed = null) =>
        RestoreAsync(new SavedRun(_twin, Seeds.Of(seed ?? _twin.Model.Seed), decisions: []));

    /// <summary>
    /// Applies the set-points for one step. If one of them names something that is not on the site, this throws
    /// <see cref="ArgumentException"/> and the run does not advance.
    /// </summary>
    public Task<StepResult> StepAsync(SetPoints setPoints) => UnderWay.StepAsync(setPoints);

    /// <summary>The episode so far. It takes no time, and the episode can go on.</summary>
    public SavedRun Save() => UnderWay.SoFar;

    /// <summary>
    /// Abandons any episode under way, plays a saved one again up to where it was saved, and returns the site there.
    /// </summary>
    /// <param name="saved">It may come from any environment of this twin.</param>
    /// <param name="futureSeed">
    /// Draws again all that is random and has not yet been seen. Without it, the future is that of the saved run.
    /// </param>
    public async Task<SiteView> RestoreAsync(SavedRun saved, int? futureSeed = null)
    {
        if (saved.Twin != _twin)
        {
            throw new ArgumentException(
                "The run was saved from another SiteTwin. Restore it in an environment of that."
            );
        }

        await StopEpisodeAsync().ConfigureAwait(false);
        _episode = new Episode(futureSeed is { } seed ? saved.WithFuture(seed) : saved, _simulator);
        return await _episode.CatchUpAsync().ConfigureAwait(false);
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
