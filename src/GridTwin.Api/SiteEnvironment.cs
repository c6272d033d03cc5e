using System.Threading.Channels;
using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Api;

/// <summary>What one step led to.</summary>
public sealed record StepResult
{
    /// <summary>Null after the last step.</summary>
    public required SiteView? Site { get; init; }

    /// <summary>Minus what the step added to the objective, so an episode's rewards sum to minus its objective.</summary>
    public required double Reward { get; init; }

    /// <summary>Set after the last step.</summary>
    public RunResult? Result { get; init; }

    public bool IsDone => Result is not null;
}

/// <summary>A run that you step, one planning step at a time. Set-points hold for the step, so a car that comes during it waits for the next.</summary>
public sealed class SiteEnvironment : IAsyncDisposable
{
    private readonly SiteTwin _twin;
    private readonly Simulator _simulator = new(1);
    private Episode? _episode;

    internal SiteEnvironment(SiteTwin twin) => _twin = twin;

    /// <summary>Abandons any episode under way, and starts one in the reality of this seed.</summary>
    public async Task<SiteView> ResetAsync(int? seed = null)
    {
        await StopAsync().ConfigureAwait(false);
        var episode = _episode = new();
        episode.Run = _twin.PlayAsync(
            _simulator,
            (knowledge, _, _) => new Stepper(episode.Turns.Writer, new(knowledge), knowledge.Site.Time),
            seed,
            episode.Cancellation.Token
        );
        return (await episode.NextAsync().ConfigureAwait(false)).Site
            ?? throw new GridTwinException("The run ended before its first step.");
    }

    /// <summary>Throws <see cref="ArgumentException"/>, and stays where it is, if a set-point names something that is not on the site.</summary>
    public Task<StepResult> StepAsync(SetPoints setPoints)
    {
        if (_episode is not { Waiting: { } turn } episode)
            throw new InvalidOperationException("No episode is under way: call ResetAsync.");
        turn.Answer(setPoints);
        return episode.NextAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync().ConfigureAwait(false);
        await _simulator.DisposeAsync().ConfigureAwait(false);
    }

    private async Task StopAsync()
    {
        if (_episode is not { } episode)
            return;
        _episode = null;
        await episode.Cancellation.CancelAsync().ConfigureAwait(false);
        await (episode.Run ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        episode.Dispose();
    }

    private sealed record Turn(SiteView Site, double Objective, Action<SetPoints> Answer);

    private sealed class Episode : IDisposable
    {
        private double _objective;

        public Channel<Turn> Turns { get; } = Channel.CreateUnbounded<Turn>();

        public CancellationTokenSource Cancellation { get; } = new();

        public Task<RunResult>? Run { get; set; }

        public Turn? Waiting { get; private set; }

        public async Task<StepResult> NextAsync()
        {
            var (turn, run, before) = (
                Turns.Reader.ReadAsync().AsTask(),
                Run ?? throw new InvalidOperationException("The episode has not started."),
                _objective
            );
            Waiting =
                await Task.WhenAny(turn, run).ConfigureAwait(false) == turn ? await turn.ConfigureAwait(false) : null;
            var result = Waiting is null ? await run.ConfigureAwait(false) : null;
            _objective = Waiting?.Objective ?? result?.Objective ?? 0;
            return new()
            {
                Site = Waiting?.Site,
                Reward = before - _objective,
                Result = result,
            };
        }

        public void Dispose() => Cancellation.Dispose();
    }

    private sealed class Stepper(ChannelWriter<Turn> turns, SiteViewTranslator viewer, TimeGrid run) : IController
    {
        private Decision? _held;

        public async ValueTask<Decision> DecideAsync(Observation observation)
        {
            var view = viewer.ViewOf(observation);
            if (_held is not null && observation.Now != run.At(run.IndexOf(observation.Now)))
                return _held;

            var answer = new TaskCompletionSource<Decision>(TaskCreationOptions.RunContinuationsAsynchronously);
            turns.TryWrite(
                new(view, observation.LedgerSoFar().Objective, setPoints =>
                    answer.SetResult(viewer.DecisionOf(setPoints, observation) with { WatchesSite = false })
                )
            );
            return _held = await answer.Task.ConfigureAwait(false);
        }
    }
}
