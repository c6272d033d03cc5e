using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// The whole record of a live run, for those who ask for it. To copy it takes longer as the run grows, so it is copied
/// only when someone is waiting for it.
/// </summary>
internal sealed class ReportOnDemand(Pacer pacer)
{
    // The clock cannot show the run while it waits for a solver.
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private TaskCompletionSource? _wanted;
    private int _completeSteps;
    private Copy _copy = new(Version: 0, Steps: 0, Findings: null);

    public void Show(RunView view, Provenance provenance)
    {
        lock (_lock)
        {
            _completeSteps = view.CompleteSteps;
            if (_wanted is not null && view.CopyRecord() is { } record)
                Keep(new RunFindings(record, provenance));
        }
    }

    /// <summary>Keeps a copy of all the steps that have been shown.</summary>
    public void Keep(RunFindings findings)
    {
        lock (_lock)
        {
            _copy = new Copy(_copy.Version + 1, _completeSteps, findings);
            _wanted?.SetResult();
            _wanted = null;
        }
    }

    public async Task<Copy> LatestAsync()
    {
        Task copied;
        lock (_lock)
        {
            if (_copy.Steps == _completeSteps)
                return _copy;

            _wanted ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            copied = _wanted.Task;
        }

        pacer.ShowAgain();
        await copied.WaitAsync(MaxWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _copy;
    }

    /// <summary>It has no findings before the first step is complete.</summary>
    public sealed record Copy(int Version, int Steps, RunFindings? Findings);
}
