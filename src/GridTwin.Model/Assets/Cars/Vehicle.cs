namespace GridTwin.Model;

/// <summary>
/// A fleet vehicle with a charger of its own. It is a battery that goes away on trips, and keeps its charge from one
/// trip to the next.
/// </summary>
internal sealed record Vehicle : Battery
{
    public Vehicle(Battery battery)
        : base(battery) { }

    /// <summary>In order of time, and none overlaps the next.</summary>
    public required IReadOnlyList<Trip> Trips { get; init; }

    public required CarPrices Prices { get; init; }

    public required double? ShortfallPenaltyPerKwh { get; init; }

    public override string Type => "vehicle";

    /// <summary>Null, because no meter sees the energy that its trips take.</summary>
    public override StorageModel? Storage => null;

    public override double? StatedPenaltyPerKwh => ShortfallPenaltyPerKwh;

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) =>
        base.HighestRate(time, emissionPrices) + Prices.Highest(time);

    public double PenaltyPerKwh(Penalties penalties) => ShortfallPenaltyPerKwh ?? penalties.Shortfall;

    /// <summary>The trip that is under way, or else the next.</summary>
    public Trip? TripAfter(Instant time) => Trips.FirstOrDefault(trip => trip.Back > time);

    public override IEnumerable<PlugInPeriod> SpellsBetween(Instant from, Instant to)
    {
        while (from < to)
        {
            var trip = TripAfter(from);
            var isAway = trip?.Leave <= from;
            var nextChange = isAway ? trip?.Back : trip?.Leave;
            var until = Instant.Min(to, nextChange ?? to);
            yield return new PlugInPeriod(from, until, IsPluggedIn: !isAway, ThenLeaves: TripLeavingAt(until));
            from = until;
        }
    }

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        base.Account(trace, ledger);
        Prices.Account(trace, ledger, PenaltyPerKwh(ledger.Site.Penalties));
    }

    /// <summary>The violation of leaving on a trip with too little energy for it.</summary>
    public Violation Short(Trip trip, double kwh)
    {
        var cause =
            $"The vehicle leaves with too little charge for a trip of {Text.Number(trip.EnergyKwh)} kWh, "
            + "and is assumed to charge the rest elsewhere.";
        return Violation.At(trip.Leave, Id, "ev_shortfall", kwh, "kWh", cause);
    }

    private Trip? TripLeavingAt(Instant time)
    {
        var trip = TripAfter(time);
        return trip?.Leave == time ? trip : null;
    }
}
