using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>Brings a run under a real backend to its end, whether it completes, fails or is interrupted.</summary>
internal static class BackendRun
{
    public static async Task<RunRecord> FinishAsync(IBackendController backend, Task playing, Recorder recorder)
    {
        RunRecord? WithExchange(RunRecord? soFar) => soFar is null ? null : soFar with { Backend = backend.Record };

        await playing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var complete = playing.IsCompletedSuccessfully ? recorder.ToRecord() : null;
        await backend.FinishAsync(complete?.Site.Time.End).ConfigureAwait(false);
        try
        {
            await playing.ConfigureAwait(false);
        }
        catch (InterruptedException interrupted)
        {
            // A backend that fails stops the clock in the same way as Ctrl-C.
            var soFar = WithExchange(interrupted.SoFar);
            throw backend.Record.Failure is { } cause
                ? new FailedRunException(cause, soFar)
                : new InterruptedException(soFar);
        }
        catch (FailedRunException failed)
        {
            throw new FailedRunException(failed.Message, WithExchange(failed.SoFar));
        }

        return WithExchange(complete) is { Backend.Failure: null } record
            ? record
            : throw new FailedRunException($"{backend.Record.Failure}", WithExchange(complete));
    }
}
