namespace GridTwin.Control;

/// <summary>
/// Lets a fallback controller decide whenever an outside one fails. After several failures in a row, the fallback
/// takes over for the rest of the run.
/// </summary>
internal sealed class FallbackController(IController outside, IController fallback, TimeGrid run)
    : IController,
        IDisposable
{
    private const int MaxFailuresInARow = 3;
    private int _failuresInARow;
    private string _lastFailure = "";

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        // The fallback is asked every time, so that its plans and forecasts are up to date when it is needed.
        var standby = await fallback.DecideAsync(observation).ConfigureAwait(false);
        if (_failuresInARow < MaxFailuresInARow)
        {
            try
            {
                var decision = await outside.DecideAsync(observation).ConfigureAwait(false);
                _failuresInARow = 0;
                return decision;
            }
            catch (OutsideFailureException exception)
            {
                _failuresInARow++;
                _lastFailure = exception.Message;
            }
        }

        return standby with
        {
            NextAt = Instant.Min(standby.NextAt, run.NextBoundaryAfter(observation.Now)),
            NewPlan = null,
            ForArrivals = null,
            FallbackCause = _lastFailure,
        };
    }

    public void Dispose()
    {
        (outside as IDisposable)?.Dispose();
        (fallback as IDisposable)?.Dispose();
    }
}
