namespace GridTwin.Control;

/// <summary>
/// A controller that stands for the site's chargers, which a real backend commands on the wall clock. Its runs are
/// paced and do not repeat. The backend remembers and may bill each one, so none is ever played a second time.
/// </summary>
internal interface IBackendController : IController
{
    /// <summary>The multiple of real time for a run that has no pace of its own.</summary>
    double Speed { get; }

    /// <summary>What has passed between the chargers and the backend so far.</summary>
    BackendRecord Record { get; }

    /// <summary>
    /// Shows the chargers the plant at the end of each instant, and holds the clock while the backend is at work.
    /// Returns when it must next be called, at the latest. It throws once the record has a failure.
    /// </summary>
    Task<Instant> SettleAsync(PlantMeasurement plant, double speed);

    /// <summary>Tells the chargers of faults that were added during the run.</summary>
    void Revise(Site truth);

    /// <summary>Ends the open transactions at this time, or at the last instant shown, and disconnects.</summary>
    Task FinishAsync(Instant? end);
}
