namespace GridTwin.Control;

/// <summary>Decides the set-points of a site's assets and cars during one run.</summary>
internal interface IController
{
    /// <summary>
    /// Whether it measures the plant as it truly is, and its commands always arrive at once, whatever the faults.
    /// </summary>
    bool HasPerfectLinks => false;

    /// <summary>
    /// Called at the start, at the time that it last asked for, and whenever a car arrives or leaves.
    /// </summary>
    ValueTask<Decision> DecideAsync(Observation observation);
}
