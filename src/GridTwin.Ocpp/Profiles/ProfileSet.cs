namespace GridTwin.Ocpp;

/// <summary>What all profiles and the charger's rating together allow.</summary>
/// <param name="CurrentA">On each phase.</param>
/// <param name="Phases">How many phases may be used.</param>
/// <param name="IsInAmps">Whether the lowest limit was given in amps.</param>
internal readonly record struct Limit(double CurrentA, int Phases, bool IsInAmps);

/// <summary>The profiles that a charge point with one connector holds, and the limit that they give.</summary>
internal sealed record ProfileSet(IReadOnlyList<ChargingProfile> All)
{
    public static ProfileSet Empty { get; } = new([]);

    public ProfileSet With(ChargingProfile profile) => new([.. All, profile]);

    public ProfileSet Without(Func<ChargingProfile, bool> isRemoved) =>
        new([.. All.Where(profile => !isRemoved(profile))]);

    /// <summary>
    /// A transaction's own profile overrides the connector's default, which overrides the charge point's default. The
    /// result is the lowest of that, the station's maximum, any external constraints, and the charger's rating.
    /// </summary>
    public Limit LimitAt(Instant time, Instant transactionStart, Charger charger)
    {
        SchedulePeriod? Prevailing(Purpose purpose, int connector) =>
            All.Where(profile => profile.Purpose == purpose && profile.Connector == connector)
                .OrderByDescending(profile => profile.StackLevel)
                .Select(profile => profile.PeriodAt(time, transactionStart))
                .FirstOrDefault(period => period is not null);

        SchedulePeriod?[] candidates =
        [
            Prevailing(Purpose.Transaction, Charger.Connector)
                ?? Prevailing(Purpose.TransactionDefault, Charger.Connector)
                ?? Prevailing(Purpose.TransactionDefault, connector: 0),
            Prevailing(Purpose.StationMax, connector: 0),
            Prevailing(Purpose.ExternalConstraints, connector: 0),
            Prevailing(Purpose.ExternalConstraints, Charger.Connector),
        ];
        var periods = candidates.OfType<SchedulePeriod>().ToList();
        var phases = charger.IsDc ? charger.Phases : periods.Select(each => each.Phases).Append(charger.Phases).Min();

        Limit LimitOf(SchedulePeriod period) =>
            period.Unit == RateUnit.A
                ? new Limit(period.Limit, phases, IsInAmps: true)
                : new Limit(period.Limit / charger.WattsPerA(phases), phases, IsInAmps: false);

        var rating = new Limit(charger.MaxA(phases), phases, IsInAmps: false);
        return periods.Select(LimitOf).Prepend(rating).MinBy(limit => limit.CurrentA);
    }

    public Instant NextChangeAfter(Instant time, Instant transactionStart) =>
        All.Select(profile => profile.NextChangeAfter(time, transactionStart)).Append(Instant.MaxValue).Min();
}
