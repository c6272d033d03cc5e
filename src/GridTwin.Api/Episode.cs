using System.Threading.Channels;
using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Api;

/// <summary>
/// One run of a <see cref="SiteEnvironment"/>. It is simulated in the background, and pauses at the start of each
/// planning step until it is given set-points.
/// </summary>
internal sealed class Episode : IAsyncDisposable
{
    private readonly Channel<PendingStep> _steps = Channel.CreateUnbounded<PendingStep>();
    private readonly CancellationTokenSource _cancellation = new();
    private readonly Task<RunResult> _run;
    private double _objectiveSoFar;

    public Episode(SiteTwin twin, Simulator simulator, int? seed)
    {
        ControllerFactory controller = (knowledge, _, _) =>
            new SteppedController(_steps.Writer, new SiteViewTranslator(knowledge), knowledge.Site.Time);
        _run = twin.PlayAsync(simulator, controller, seed, _cancellation.Token);
    }

    /// <summary>The step that waits for set-points, or null once the run has ended.</summary>
    public PendingStep? Pending { get; private set; }

    /// <summary>Waits until the run pauses again or ends.</summary>
    public async Task<StepResult> WaitForNextStepAsync()
    {
        var nextStep = _steps.Reader.ReadAsync().AsTask();
        var firstToFinish = await Task.WhenAny(nextStep, _run).ConfigureAwait(false);
        if (firstToFinish == nextStep)
        {
            Pending = await nextStep.ConfigureAwait(false);
            return new StepResult { Site = Pending.Site, Reward = CollectReward(Pending.ObjectiveSoFar) };
        }

        Pending = null;
        var result = await _run.ConfigureAwait(false);
        return new StepResult
        {
            Site = null,
            Reward = CollectReward(result.Objective),
            Result = result,
        };
    }

    /// <summary>Abandons the run.</summary>
    public async ValueTask DisposeAsync()
    {
        await _cancellation.CancelAsync().ConfigureAwait(false);
        await ((Task)_run).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _cancellation.Dispose();
    }

    private double CollectReward(double objective)
    {
        var reward = _objectiveSoFar - objective;
        _objectiveSoFar = objective;
        return reward;
    }

    /// <summary>A step at which the run has paused. Calling <paramref name="Answer"/> resumes it.</summary>
    internal sealed record PendingStep(SiteView Site, double ObjectiveSoFar, Action<SetPoints> Answer);

    /// <summary>Asks for set-points at the start of each step, and holds them until the next.</summary>
    private sealed class SteppedController(
        ChannelWriter<PendingStep> steps,
        SiteViewTranslator translator,
        TimeGrid time
    ) : IController
    {
        private Decision? _heldDecision;

        public async ValueTask<Decision> DecideAsync(Observation observation)
        {
            var view = translator.ViewOf(observation);
            if (_heldDecision is not null && !time.IsBoundary(observation.Now))
                return _heldDecision;

            var decided = new TaskCompletionSource<Decision>(TaskCreationOptions.RunContinuationsAsynchronously);
            steps.TryWrite(new PendingStep(view, observation.LedgerSoFar().Objective, Answer));
            _heldDecision = await decided.Task.ConfigureAwait(false);
            return _heldDecision;

            void Answer(SetPoints setPoints)
            {
                var decision = translator.DecisionOf(setPoints, observation);
                decided.SetResult(decision with { WatchesSite = false });
            }
        }
    }
}
