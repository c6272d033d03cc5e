using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>A change that may avoid something that went wrong in a run.</summary>
/// <param name="Concern">The kind of violation that it is for, or a <see cref="ShortDriver.Concern"/>.</param>
/// <param name="Action">What to do, as an imperative in lower case.</param>
internal sealed record Remedy(string Concern, string Action)
{
    /// <summary>The controller to play in place of the run's own.</summary>
    public string? Controller { get; init; }

    public Func<Site, Site>? Change { get; init; }

    /// <summary>A larger dose, to try if this one is not enough.</summary>
    public Remedy? Stronger { get; init; }

    /// <summary>
    /// It is a guess that only a run can make into advice. Any other is computed from the run's figures.
    /// </summary>
    public bool NeedsCheck { get; init; }

    /// <summary>How much there is of what it should remove. Null measures the violations of its concern.</summary>
    public Func<RunRecord, double>? Measure { get; init; }

    public bool CanBePlayed => Controller is not null || Change is not null;

    public double HarmIn(RunRecord record) =>
        Measure?.Invoke(record)
        ?? record
            .Violations.Where(violation => violation.Kind == Concern)
            .Sum(violation => violation.Worst * violation.Start.HoursUntil(violation.End));
}

/// <summary>A remedy, and the run with it.</summary>
internal sealed record Trial(Remedy Remedy, RunRecord Record);
