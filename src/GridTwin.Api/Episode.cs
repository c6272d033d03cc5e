using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Api;

/// <summary>One run of a <see cref="SiteEnvironment"/>, with the decisions that have brought it this far.</summary>
internal sealed class Episode : IAsyncDisposable
{
    private readonly SiteViewTranslator _translator;
    private readonly SteppedRun _run;

    public Episode(SavedRun saved, Simulator simulator)
    {
        var world = FutureDraw.Of(saved.Twin.Model, saved.Seeds, ideal: false);
        SoFar = saved;
        _translator = new SiteViewTranslator(world.Knowledge());
        _run = new SteppedRun(simulator, world, _translator.Observe);
    }

    public SavedRun SoFar { get; private set; }

    public bool IsUnderWay => _run.IsPaused;

    /// <summary>Plays the saved steps, if there are any, and returns the site after them.</summary>
    public Task<SiteView> CatchUpAsync() =>
        ForUserAsync(async () =>
        {
            await _run.Started.ConfigureAwait(false);
            var view = _translator.ViewOf(_run.Observation);
            foreach (var decision in SoFar.Decisions)
            {
                await _run.AdvanceAsync(_ => decision).ConfigureAwait(false);
                view = _translator.ViewOf(_run.Observation);
            }

            return view;
        });

    public Task<StepResult> StepAsync(SetPoints setPoints)
    {
        var decision = _translator.DecisionOf(setPoints, _run.Observation) with
        {
            WatchesSite = false,
            SettlesStep = true,
        };
        SoFar = SoFar.After(decision);
        return ForUserAsync(async () =>
        {
            await _run.AdvanceAsync(_ => decision).ConfigureAwait(false);
            return new StepResult
            {
                Site = _run.Record is null ? _translator.ViewOf(_run.Observation) : null,
                Reward = _run.LastStep?.Reward ?? 0,
                Result = _run.Record is { } record ? new RunResult(record) : null,
            };
        });
    }

    public ValueTask DisposeAsync() => _run.DisposeAsync();

    /// <summary>Gives a failure its public type, and keeps the user's code off the clock's thread.</summary>
    private static async Task<T> ForUserAsync<T>(Func<Task<T>> play)
    {
        try
        {
            return await play().ConfigureAwait(false);
        }
        catch (OutsideFailureException exception)
        {
            throw new GridTwinException(exception);
        }
        finally
        {
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
    }
}
