namespace GridTwin.Api;

/// <summary>The outcome of one step of a <see cref="SiteEnvironment"/>.</summary>
public sealed record StepResult
{
    /// <summary>The site at the start of the next step, or null after the last step.</summary>
    public required SiteView? Site { get; init; }

    /// <summary>
    /// The negative of what the step added to the objective. An episode's rewards therefore sum to the negative of
    /// its objective.
    /// </summary>
    public required double Reward { get; init; }

    /// <summary>The result of the whole run, or null before its last step.</summary>
    public RunResult? Result { get; init; }

    public bool IsDone => Result is not null;
}
