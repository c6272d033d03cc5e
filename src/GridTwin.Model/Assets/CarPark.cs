namespace GridTwin.Model;

internal sealed record CarPark(
    string Id,
    int Chargers,
    Charging Charging,
    double MinChargeKw,
    double SocMin,
    double FeePerKwh,
    double V2gPaymentPerKwh,
    double? ShortfallPenaltyPerKwh) : Asset(Id)
{
    /// <summary>In order of arrival. Those that arrive before the run are history.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>Set where the sessions are still to be drawn from a seed.</summary>
    public SessionPattern? Pattern { get; init; }

    public bool KnownAhead { get; init; }

    /// <summary>The first instant from which <see cref="Sessions"/> is complete.</summary>
    public Instant HistoryStart { get; init; } = Instant.MaxValue;

    public override string Type => "car_park";

    public override double? StatedPenaltyPerKwh => ShortfallPenaltyPerKwh;

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) => Math.Max(FeePerKwh, V2gPaymentPerKwh);

    public override Asset Without(Effects effects) => this with { Charging = Charging.Without(effects), MinChargeKw = effects.Keep(Effects.Taper, MinChargeKw) };

    public string CarId(Session session) => $"{Id}/{session.Id}";

    public IEnumerable<Session> ArrivingIn(TimeGrid steps) => Sessions.Where(session => session.Arrival >= steps.Start && session.Arrival < steps.End);

    public Charging ChargingOf(Session session) => session.IsMetered
        ? new(Charging.ChargeKw, 0, 1, 1, null, null)
        : session.V2g ? Charging : Charging with { DischargeKw = 0 };

    /// <summary>The energy on which the fee is due: gain up to the target, as the meter would have counted it.</summary>
    public double BilledKwh(Session session, double fromKwh, double toKwh) =>
        (Math.Min(toKwh, session.TargetKwh) - Math.Min(fromKwh, session.TargetKwh)) / ChargingOf(session).ChargeEfficiency;

    public double PenaltyPerKwh(Penalties penalties) => ShortfallPenaltyPerKwh ?? penalties.Shortfall;

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        var shortfallKwh = trace.Total(Quantity.ShortfallKwh);
        ledger.EvDeliveredKwh += trace.Total(Quantity.EnergyKwh);
        ledger.EvShortfallKwh += shortfallKwh;
        ledger.AddCost("ev_fees", -FeePerKwh * trace.Total(Quantity.BilledKwh));
        ledger.AddCost("v2g_payments", V2gPaymentPerKwh * trace.Total(Quantity.DischargeKwh));
        ledger.AddPenalty("ev_shortfall", shortfallKwh, PenaltyPerKwh(ledger.Site.Penalties));
    }
}
