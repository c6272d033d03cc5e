namespace GridTwin.Control;

/// <summary>Lets another controller decide whenever an outside one fails, and for good once that has failed several times in a row.</summary>
internal sealed class FallbackController(OutsideController outside, IController fallback, TimeGrid run)
    : IController,
        IDisposable
{
    private const int MostFailuresInARow = 3;
    private int _failuresInARow;
    private string _lastFailure = "";

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        // It is asked every time, so that its plans and forecasts are up to date when it is needed.
        var standby = await fallback.DecideAsync(observation).ConfigureAwait(false);
        if (_failuresInARow < MostFailuresInARow)
        {
            try
            {
                var decision = await outside.DecideAsync(observation).ConfigureAwait(false);
                _failuresInARow = 0;
                return decision;
            }
            catch (OutsideFailureException exception)
            {
                (_failuresInARow, _lastFailure) = (_failuresInARow + 1, exception.Message);
            }
        }

        return standby with
        {
            NextAt = Instant.Min(standby.NextAt, run.NextBoundaryAfter(observation.Now)),
            NewPlan = null,
            FallbackCause = _lastFailure,
        };
    }

    public void Dispose()
    {
        outside.Dispose();
        (fallback as IDisposable)?.Dispose();
    }
}
