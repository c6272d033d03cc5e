using GridTwin.Planning;

namespace GridTwin.Control;

internal interface IController
{
    /// <summary>Called at the start, at the time that it last asked for, and whenever a car arrives or leaves.</summary>
    ValueTask<Decision> DecideAsync(Observation observation);
}

/// <summary>All set-points from now on. Without one, storage, generators and cars idle, while loads and renewables run free.</summary>
internal sealed record Decision(IReadOnlyDictionary<string, SetPoint> SetPoints, Instant NextAt)
{
    /// <summary>A plan made for this decision, to be recorded as what was planned.</summary>
    public Plan? NewPlan { get; init; }

    /// <summary>Asks to be called whenever anything on the site changes.</summary>
    public bool WatchesSite { get; init; }

    /// <summary>Why a fallback made this decision, if one did.</summary>
    public string? FallbackCause { get; init; }
}
