using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>A controller's answer to an observation.</summary>
/// <param name="SetPoints">
/// All set-points from now on. Without one, storage, generators and cars idle, while loads and renewables run free.
/// </param>
/// <param name="NextAt">When the controller wants to be called again, at the latest.</param>
internal sealed record Decision(IReadOnlyDictionary<string, SetPoint> SetPoints, Instant NextAt)
{
    /// <summary>A plan made for this decision, to be recorded as what was planned.</summary>
    public Plan? NewPlan { get; init; }

    /// <summary>Asks to be called whenever anything on the site changes.</summary>
    public bool WatchesSite { get; init; }

    /// <summary>It would be the same whatever the cars draw now, so their taking it up is no change to watch.</summary>
    public bool IgnoresCarFlows { get; init; }

    /// <summary>Asks that this step's fees and start costs are booked by its end, and not at a later reading.</summary>
    public bool SettlesStep { get; init; }

    /// <summary>
    /// An arriving car's set-point. With it, the controller is not called when cars come or go, unless a command was
    /// lost and no later call is due that would repeat it.
    /// </summary>
    public Func<CarState, SetPoint?>? ForArrivals { get; init; }

    /// <summary>Why a fallback made this decision, if one did.</summary>
    public string? FallbackCause { get; init; }
}
