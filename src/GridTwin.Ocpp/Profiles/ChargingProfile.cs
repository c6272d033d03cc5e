using System.Text.Json;

namespace GridTwin.Ocpp;

internal enum Purpose
{
    StationMax,
    TransactionDefault,
    Transaction,
    ExternalConstraints,
}

internal enum ProfileKind
{
    Absolute,
    Recurring,
    Relative,
}

internal enum RateUnit
{
    /// <summary>Amps on each phase.</summary>
    A,

    /// <summary>Watts on all phases together.</summary>
    W,
}

/// <summary>A limit that holds from some time after its schedule's start until the next period.</summary>
internal sealed record SchedulePeriod(Duration Start, double Limit, RateUnit Unit, int Phases)
{
    /// <summary>In OCPP 2.0.1, the terminal on which to charge with one phase.</summary>
    public int? PhaseToUse { get; init; }
}

/// <summary>A charging profile of either version of OCPP. Its times are on the charge point's clock.</summary>
/// <param name="Id">A new profile with the same id replaces it.</param>
/// <param name="Connector">The connector or EVSE. 0 is the whole charge point.</param>
/// <param name="Purpose">What it limits.</param>
/// <param name="StackLevel">Within a purpose, the highest level that is in force wins.</param>
/// <param name="Periods">In order of their starts.</param>
internal sealed record ChargingProfile(
    long Id,
    int Connector,
    Purpose Purpose,
    int StackLevel,
    IReadOnlyList<SchedulePeriod> Periods
)
{
    public ProfileKind Kind { get; init; }

    /// <summary>Without it, the periods count from the start of the transaction.</summary>
    public Instant? StartSchedule { get; init; }

    /// <summary>Without it, the last period has no end.</summary>
    public Duration? Duration { get; init; }

    /// <summary>A day or a week. Only a recurring profile heeds it.</summary>
    public Duration? Recurrence { get; init; }

    public Instant ValidFrom { get; init; } = Instant.MinValue;

    public Instant ValidTo { get; init; } = Instant.MaxValue;

    public string? TransactionId { get; init; }

    /// <summary>The profile as the backend sent it.</summary>
    public JsonElement Source { get; init; }

    private Duration? Cycle => Kind == ProfileKind.Recurring ? Recurrence : null;

    /// <summary>Null while the profile is not in force.</summary>
    public SchedulePeriod? PeriodAt(Instant time, Instant transactionStart)
    {
        if (time < ValidFrom || time >= ValidTo)
            return null;

        var elapsed = ElapsedAt(time, transactionStart);
        return elapsed >= Duration ? null : Periods.LastOrDefault(period => period.Start <= elapsed);
    }

    /// <summary>The first time after this one at which <see cref="PeriodAt"/> may give something else.</summary>
    public Instant NextChangeAfter(Instant time, Instant transactionStart)
    {
        if (time < ValidFrom)
            return ValidFrom;
        if (time >= ValidTo)
            return Instant.MaxValue;

        var elapsed = ElapsedAt(time, transactionStart);
        Duration?[] marks = [Periods.FirstOrDefault(period => period.Start > elapsed)?.Start, Duration, Cycle];
        var next = marks.Where(mark => mark > elapsed).Min();
        return next is { } mark ? Instant.Min(ValidTo, time + (mark - elapsed)) : ValidTo;
    }

    /// <summary>Whether it can never be in force again, whenever a transaction starts.</summary>
    public bool IsOverAt(Instant time) =>
        time >= ValidTo || (Kind == ProfileKind.Absolute && time - StartSchedule >= Duration);

    /// <summary>The time since the schedule last started. It is negative before its first start.</summary>
    private Duration ElapsedAt(Instant time, Instant transactionStart)
    {
        var start = Kind == ProfileKind.Relative ? transactionStart : StartSchedule ?? transactionStart;
        var elapsed = time - start;
        return Cycle is { } cycle && time >= start
            ? NodaTime.Duration.FromTicks(elapsed.BclCompatibleTicks % cycle.BclCompatibleTicks)
            : elapsed;
    }
}
