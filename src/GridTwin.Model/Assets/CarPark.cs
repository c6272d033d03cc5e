namespace GridTwin.Model;

/// <summary>A group of like chargers (EVSEs), and the charging sessions that take place at them.</summary>
internal sealed record CarPark(string Id, ChargerHardware Hardware, CarParkPricing Pricing, CarUsageRules Rules)
    : Asset(Id)
{
    /// <summary>In order of arrival. Those that arrive before the run are history.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>Set where the sessions are still to be drawn from a seed.</summary>
    public SessionPattern? Pattern { get; init; }

    public bool KnownAhead { get; init; }

    /// <summary>The first instant from which <see cref="Sessions"/> is complete.</summary>
    public Instant HistoryStart { get; init; } = Instant.MaxValue;

    public override string Type => "car_park";

    public override double RatingKw => Hardware.Charging.RatingKw;

    public override double? StatedPenaltyPerKwh => Pricing.ShortfallPenaltyPerKwh;

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) =>
        Sessions
            .SelectMany(session => new[] { session.Details.FeePerKwh, session.Details.V2gPaymentPerKwh })
            .Concat(
                ((string[])["fee_per_kwh", "v2g_payment_per_kwh"]).Select(key =>
                    Pattern?.Groups.Max(group => group.Details.GetValueOrDefault(key)?.Along(1))
                )
            )
            .Append(Pricing.DemandFee?.HighestPerKwh)
            .Append(Pricing.Prices.Highest(time))
            .Max() + (Pricing.Wear?.PerKwhCharged ?? 0)
        ?? 0;

    public override Asset Without(PlantEffects effects) =>
        (CarPark)base.Without(effects) with
        {
            Hardware = Hardware.Without(effects),
        };

    public string CarId(Session session) => $"{Id}/{session.Id}";

    /// <summary>The car park of a car's id. An asset's own id is returned as it is.</summary>
    public static string AssetIdOf(string id) =>
        id.IndexOf('/', StringComparison.Ordinal) is >= 0 and var slash ? id[..slash] : id;

    public IEnumerable<Session> ArrivingIn(TimeGrid steps) =>
        Sessions.Where(session => session.Arrival >= steps.Start && session.Arrival < steps.End);

    public ChargingModel ChargingOf(Session session)
    {
        if (session.IsMetered)
        {
            return new(
                Math.Min(Hardware.Charging.ChargeKw, session.Details.ChargeKw ?? Hardware.Charging.ChargeKw),
                0,
                1,
                1,
                null,
                null
            );
        }
        return Hardware
            .Charging.Within(session.Details.ChargeKw, session.V2g ? session.Details.DischargeKw : 0)
            .WithinStoredKw(Rules.MaxSocPerHour * session.CapacityKwh);
    }

    public double FloorKwh(Session session) =>
        Math.Max(Rules.SocMin * session.CapacityKwh, Rules.KeepsArrivalCharge ? session.ArrivalKwh : 0);

    public double CeilingKwh(Session session) =>
        session.IsMetered ? session.CapacityKwh : Math.Max(Rules.SocMax * session.CapacityKwh, session.ArrivalKwh);

    /// <summary>The energy on which the fee is due: all that is charged, or the gain up to the target as the meter would have counted it.</summary>
    public double BilledKwh(Session session, double fromKwh, double toKwh, double meterKwh) =>
        Pricing.Prices.BillsEveryKwh
            ? Math.Max(0, meterKwh)
            : (Math.Min(toKwh, session.TargetKwh) - Math.Min(fromKwh, session.TargetKwh))
                / (session.IsMetered ? 1 : Hardware.Charging.ChargeEfficiency);

    /// <summary>Settles each car's class and fee from the stay that its driver states. Call it once.</summary>
    public CarPark WithTermsSettled() =>
        !Rules.ClassesByStay && Pricing.DemandFee is null
            ? this
            : this with
            {
                Sessions = [.. Sessions.Select(Settle)],
            };

    public double PenaltyPerKwh(Penalties penalties) => Pricing.ShortfallPenaltyPerKwh ?? penalties.Shortfall;

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        Pricing.Prices.Account(trace, ledger, PenaltyPerKwh(ledger.Site.Penalties));
        if (Pricing.Wear is not null)
            ledger.AddCost("ev_wear", Pricing.Wear.CostOf(trace));
    }

    private Session Settle(Session session)
    {
        var charging = ChargingOf(session);
        var reachableKwh =
            charging.ChargeKw * charging.ChargeEfficiency * session.Arrival.HoursUntil(session.AsStated().Departure);
        var priced = session with
        {
            Details = session.Details with
            {
                FeePerKwh = session.Details.FeePerKwh ?? Pricing.DemandFee?.PerKwh(reachableKwh, session.NeededKwh),
            },
        };
        return Rules.ClassesByStay && reachableKwh <= session.NeededKwh + Tolerance.StoredKwh
            ? priced with
            {
                V2g = false,
                TargetKwh = session.ArrivalKwh + reachableKwh,
            }
            : priced;
    }
}
