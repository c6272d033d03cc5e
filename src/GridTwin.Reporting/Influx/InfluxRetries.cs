using System.Diagnostics;

namespace GridTwin.Reporting;

/// <summary>Tells the user of a trouble while the work goes on.</summary>
internal delegate void InfluxWarning(string cause, string fix);

/// <summary>
/// Repeats a request that may succeed later: after the pause that the server asks for, or else with exponential
/// back-off.
/// </summary>
internal sealed class InfluxRetries(
    InfluxTarget target,
    InfluxVersionHandler handler,
    InfluxWarning warn,
    CancellationToken cancellation
)
{
    // A server that still refuses after this many of its own pauses is not about to accept.
    private const int MaxAskedPauses = 3;

    private static readonly TimeSpan FirstBackOff = TimeSpan.FromMilliseconds(125);
    private static readonly TimeSpan MaxBackOff = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan MaxPause = TimeSpan.FromDays(1);

    public async Task RunAsync(Func<Task> request)
    {
        var waited = Stopwatch.StartNew();
        var backOff = FirstBackOff;
        var hasWarned = false;
        for (var failures = 0; ; failures++)
        {
            try
            {
                await request().ConfigureAwait(false);
                return;
            }
            catch (Exception exception) when (InfluxErrors.IsTransient(exception) && MayRetry(waited.Elapsed, failures))
            {
                var pause = handler.AskedPause > backOff ? handler.AskedPause : backOff;
                if (!hasWarned && waited.Elapsed + handler.AskedPause >= target.WarnAfter)
                {
                    WarnOfDelay(exception);
                    hasWarned = true;
                }

                await Task.Delay(pause, cancellation).ConfigureAwait(false);
                backOff = backOff * 2 < MaxBackOff ? backOff * 2 : MaxBackOff;
            }
        }
    }

    private bool MayRetry(TimeSpan waited, int earlierFailures)
    {
        var asked = handler.AskedPause;
        if (cancellation.IsCancellationRequested || asked > MaxPause)
            return false;

        var isAcceptedPause = asked > TimeSpan.Zero && asked <= target.LongestAskedPause;
        return waited + asked < target.RetryFor || (isAcceptedPause && earlierFailures < MaxAskedPauses);
    }

    private void WarnOfDelay(Exception exception) =>
        warn(
            $"InfluxDB at {target.Url} is taking no points: {InfluxErrors.CauseOf(exception, handler.AskedPause)}.",
            "GridTwin will keep trying."
        );
}
