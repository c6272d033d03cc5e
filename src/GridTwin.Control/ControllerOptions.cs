using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>The user's choice of controller, and its settings.</summary>
/// <param name="Name">Such as <c>llf</c>, <c>llf:margin_kw=5</c>, <c>process:python3 my.py</c> or a URL.</param>
/// <param name="Solver">For controllers that plan.</param>
/// <param name="Horizon">How far ahead each plan looks. Null means the controller's own default.</param>
/// <param name="ReplanEvery">The time between plans. Null means the controller's own default.</param>
internal sealed record ControllerOptions(
    string Name,
    SolverOptions Solver,
    Duration? Horizon = null,
    Duration? ReplanEvery = null
)
{
    public static Duration DefaultTimeout { get; } = Duration.FromSeconds(10);

    /// <summary>How long an outside controller may take over one answer.</summary>
    public Duration Timeout { get; init; } = DefaultTimeout;

    /// <summary>The controller that decides when an outside one fails. Null ends the run instead.</summary>
    public string? Fallback { get; init; }
}
