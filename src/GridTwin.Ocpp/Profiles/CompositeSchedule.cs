namespace GridTwin.Ocpp;

/// <summary>The limits that a charge point expects from now on, as GetCompositeSchedule reports them.</summary>
/// <param name="Start">On the charge point's clock.</param>
/// <param name="Duration">Less than was asked for only where there would be too many periods.</param>
/// <param name="Unit">That of each period.</param>
/// <param name="Periods">At least one. They start on whole seconds, and their limits have one decimal at most.</param>
internal sealed record CompositeSchedule(
    Instant Start,
    Duration Duration,
    RateUnit Unit,
    IReadOnlyList<SchedulePeriod> Periods
)
{
    // This bounds the work for a recurring profile over many years.
    private const int MaxChanges = 10 * ProfileRules.MaxPeriods;
    private const double RoundingTenths = 1e-6;

    /// <summary>Without a transaction, it is the schedule of one that would begin at the window's start.</summary>
    public static CompositeSchedule Of(
        ProfileSet profiles,
        Charger charger,
        Interval window,
        Instant? transactionStart,
        RateUnit unit
    )
    {
        var chargingStart = transactionStart ?? window.Start;
        var periods = new List<SchedulePeriod>();
        var time = window.Start;
        var changes = 0;
        do
        {
            var limit = profiles.LimitAt(time, chargingStart, charger);
            var value = unit == RateUnit.A ? limit.CurrentA : limit.CurrentA * charger.WattsPerA(limit.Phases);
            var roundedDown = Math.Floor((10 * value) + RoundingTenths) / 10;
            if (periods.Count == 0 || periods[^1].Limit != roundedDown || periods[^1].Phases != limit.Phases)
                periods.Add(new SchedulePeriod(time - window.Start, roundedDown, unit, limit.Phases));

            var next = Instant.Min(window.End, profiles.NextChangeAfter(time, chargingStart));
            time = window.Start + Duration.FromSeconds(Math.Ceiling((next - window.Start).TotalSeconds));
            changes++;
        } while (time < window.End && periods.Count < ProfileRules.MaxPeriods && changes < MaxChanges);

        return new CompositeSchedule(window.Start, time - window.Start, unit, periods);
    }
}
