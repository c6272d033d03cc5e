namespace GridTwin.Model;

/// <summary>A group of chargers (EVSEs), and the charging sessions that take place at them.</summary>
internal sealed record CarPark(string Id, ChargerHardware Hardware, CarParkPricing Pricing, CarUsageRules Rules)
    : Asset(Id)
{
    /// <summary>In order of arrival. Those that arrive before the run are history.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>Set where the sessions are still to be drawn from a seed.</summary>
    public SessionPattern? Pattern { get; init; }

    /// <summary>Whether controllers know the sessions before the cars arrive, as with bookings.</summary>
    public bool KnownAhead { get; init; }

    /// <summary>Whether the cars that are <see cref="ParkedAtStart"/> take part in the run.</summary>
    public bool CountsParkedAtStart { get; init; }

    /// <summary>The first instant from which <see cref="Sessions"/> is complete.</summary>
    public Instant HistoryStart { get; init; } = Instant.MaxValue;

    /// <summary>The charging curve of each car that has none of its own.</summary>
    public ChargingCurve? Curve { get; init; }

    public bool HasCurves => Curve is not null || Sessions.Any(session => session.Details.Curve is not null);

    public override string Type => "car_park";

    public override int StoreCount => Hardware.Chargers;

    public override double RatingKw => Hardware.Charging.RatingKw;

    public override double? StatedPenaltyPerKwh => Pricing.ShortfallPenaltyPerKwh;

    public override double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices)
    {
        double?[] pricesPerKwh =
        [
            Sessions.Max(session => session.Details.FeePerKwh),
            Sessions.Max(session => session.Details.V2gPaymentPerKwh),
            MaxInPattern(CarDetails.FeeKey),
            MaxInPattern(CarDetails.V2gPaymentKey),
            Pricing.DemandFee?.MaxPerKwh,
            Pricing.Prices.MaxPerKwh(time),
        ];
        var wearPerKwh = Pricing.Wear?.PerKwhCharged ?? 0;
        return (pricesPerKwh.Max() ?? 0) + wearPerKwh;
    }

    public override Asset WithoutEffects(PlantEffects effects) =>
        (CarPark)base.WithoutEffects(effects) with
        {
            Hardware = Hardware.WithoutEffects(effects),
            Sessions = effects.HasFlag(PlantEffects.Taper) ? SessionsWithoutMinimumOrCurve() : Sessions,
            Curve = effects.KeepUnlessRemoved(PlantEffects.Taper, Curve),
        };

    public string CarId(Session session) => $"{Id}/{session.Id}";

    /// <summary>As <see cref="CarId"/>, but the same whether or not a log's column of ids is recognised.</summary>
    public string StableCarId(Session session) => $"{Id}/{session.LineId ?? session.Id}";

    /// <summary>The car park of a car's id. An asset's own id is returned as it is.</summary>
    public static string AssetIdOf(string id)
    {
        var slash = id.IndexOf('/', StringComparison.Ordinal);
        return slash >= 0 ? id[..slash] : id;
    }

    public IEnumerable<Session> ArrivingIn(TimeGrid steps) =>
        Sessions.Where(session => session.Arrival >= steps.Start && session.Arrival < steps.End);

    /// <summary>The session of a car that has taken a charger.</summary>
    public Session AtCharger(Session session, int charger) =>
        Hardware.Stations is { } stations ? session with { Station = stations.All[charger].Id } : session;

    /// <summary>Null in a car park without stations.</summary>
    public Pilot? PilotOf(Session session) => Hardware.Stations?.PilotOf(session);

    /// <summary>The ratings and efficiencies of one car at one of these chargers.</summary>
    public ChargingModel ChargingOf(Session session)
    {
        var charger = Hardware.Charging;
        if (PilotOf(session) is { } pilot)
            charger = charger.LimitedTo(pilot.CarMaxA * pilot.KwPerA, pilot.CarMaxA * pilot.KwPerA);

        var car = session.Details;
        if (session.IsMetered)
        {
            return new ChargingModel(
                ChargeKw: Math.Min(charger.ChargeKw, car.ChargeKw ?? charger.ChargeKw),
                DischargeKw: 0,
                ChargeEfficiency: 1,
                DischargeEfficiency: 1,
                Taper: null,
                Converter: null
            );
        }

        var dischargeKw = session.V2g ? car.DischargeKw : 0;
        var maxStoredKw = Rules.MaxSocPerHour * session.CapacityKwh;
        var curve = (car.Curve ?? Curve)?.For(session.CapacityKwh, ownPeakKw: car.ChargeKw);
        return charger.LimitedTo(car.ChargeKw, dischargeKw).LimitedToStoredKw(maxStoredKw).Following(curve);
    }

    /// <summary>
    /// The set-point below which a car takes nothing: its own minimum, or else the charger's, and at least its
    /// station's. A car that is rated below that minimum charges at its rating.
    /// </summary>
    public double MinChargeKwOf(Session session)
    {
        var statedKw = session.Details.MinChargeKw ?? Hardware.MinChargeKw;
        var minKw = statedKw > 0 ? Math.Min(statedKw, ChargingOf(session).ChargeKw) : 0;
        return PilotOf(session) is { } pilot ? Math.Max(pilot.MinChargeKw, pilot.RoundUpKw(minKw)) : minKw;
    }

    /// <summary>The same minimum, for discharging.</summary>
    public double MinDischargeKwOf(Session session)
    {
        var statedKw = session.Details.MinChargeKw ?? Hardware.MinChargeKw;
        var minKw = statedKw > 0 ? Math.Min(statedKw, ChargingOf(session).DischargeKw) : 0;
        return PilotOf(session) is { } pilot ? Math.Max(pilot.AllPhasesMinKw, -pilot.RoundUpKw(-minKw)) : minKw;
    }

    /// <summary>The stored energy below which a car is not discharged.</summary>
    public double FloorKwh(Session session) =>
        Math.Max(Rules.SocMin * session.CapacityKwh, Rules.KeepsArrivalCharge ? session.ArrivalKwh : 0);

    /// <summary>The stored energy above which a car is not charged.</summary>
    public double CeilingKwh(Session session) =>
        session.IsMetered ? session.CapacityKwh : Math.Max(Rules.SocMax * session.CapacityKwh, session.ArrivalKwh);

    /// <summary>
    /// The energy on which the fee is due. That is either all that is charged, or only the gain up to
    /// <see cref="BilledUpToKwh"/>, as the meter would have counted it. A loss is refunded.
    /// </summary>
    public double BilledKwh(Session session, double fromKwh, double toKwh, double meterKwh)
    {
        if (Pricing.Prices.BillsEveryKwh)
            return Math.Max(0, meterKwh);

        var billedUpToKwh = BilledUpToKwh(session);
        var gainKwh = Math.Min(toKwh, billedUpToKwh) - Math.Min(fromKwh, billedUpToKwh);
        var efficiency = session.IsMetered ? 1 : Hardware.Charging.ChargeEfficiency;
        return gainKwh / efficiency;
    }

    /// <summary>The target, or the energy that the car came with if that is more, which is the driver's.</summary>
    public static double BilledUpToKwh(Session session) => Math.Max(session.TargetKwh, session.ArrivalKwh);

    /// <summary>Sets each car's fee, target and V2G from the stay that its driver states. Call it only once.</summary>
    public CarPark WithTermsSettled()
    {
        var termsDependOnStay = Rules.ClassesByStay || Pricing.DemandFee is not null;
        return termsDependOnStay ? this with { Sessions = [.. Sessions.Select(SettleTerms)] } : this;
    }

    public double PenaltyPerKwh(Penalties penalties) => Pricing.ShortfallPenaltyPerKwh ?? penalties.Shortfall;

    public override void AddToLedger(AssetTrace trace, Ledger ledger)
    {
        Pricing.Prices.AddToLedger(trace, ledger, PenaltyPerKwh(ledger.Site.Penalties));
        ledger.EvOwedKwh += trace.Total(Quantity.OwedKwh);
        ledger.AddPenalty(Ledger.OwedLine, trace.Total(Quantity.OwedValue));
        if (Pricing.Wear is not null)
            ledger.AddCost("ev_wear", Pricing.Wear.CostOf(trace));
    }

    private IReadOnlyList<Session> SessionsWithoutMinimumOrCurve()
    {
        static Session Plain(Session session) =>
            session with
            {
                Details = session.Details with { MinChargeKw = null, Curve = null },
            };

        var areAllPlain = Sessions.All(session => session.Details is { MinChargeKw: null, Curve: null });
        return areAllPlain ? Sessions : [.. Sessions.Select(Plain)];
    }

    private double? MaxInPattern(string detailKey) =>
        Pattern?.Groups.Max(group => group.Details.GetValueOrDefault(detailKey)?.ValueAt(position: 1));

    private Session SettleTerms(Session session)
    {
        var charging = ChargingOf(session);
        var statedHours = session.Arrival.HoursUntil(session.AsStated().Departure);
        var meanKw = charging.Curve is { } curve
            ? curve.MeanKw(
                session.ArrivalKwh / session.CapacityKwh,
                statedHours * charging.ChargeEfficiency / session.CapacityKwh
            )
            : charging.ChargeKw;
        var reachableKwh = meanKw * charging.ChargeEfficiency * statedHours;

        var feePerKwh = session.Details.FeePerKwh ?? Pricing.DemandFee?.PerKwh(reachableKwh, session.NeededKwh);
        var priced = session with { Details = session.Details with { FeePerKwh = feePerKwh } };

        var needsWholeStay = reachableKwh <= session.NeededKwh + Tolerance.StoredKwh;
        if (Rules.ClassesByStay && needsWholeStay)
            return priced with { V2g = false, TargetKwh = session.ArrivalKwh + reachableKwh };
        return priced;
    }
}
