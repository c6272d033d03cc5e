namespace GridTwin.Model;

/// <summary>A fleet vehicle with a charger of its own: a battery that is away on trips, and keeps its charge from one to the next.</summary>
internal sealed record Vehicle : Battery
{
    public Vehicle(Battery battery)
        : base(battery) { }

    /// <summary>In order of time, and none overlaps the next.</summary>
    public required IReadOnlyList<Trip> Trips { get; init; }

    public required CarPrices Prices { get; init; }

    public required double? ShortfallPenaltyPerKwh { get; init; }

    public override string Type => "vehicle";

    /// <summary>Its trips are not measured.</summary>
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
            var until = Instant.Min(to, (isAway ? trip?.Back : trip?.Leave) ?? to);
            yield return new(from, until, !isAway, TripAfter(until) is { } next && next.Leave == until ? next : null);
            from = until;
        }
    }

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        base.Account(trace, ledger);
        Prices.Account(trace, ledger, PenaltyPerKwh(ledger.Site.Penalties));
    }

    public Violation Short(Trip trip, double kwh) =>
        new(
            Id,
            "ev_shortfall",
            trip.Leave,
            trip.Leave,
            kwh,
            "kWh",
            $"It leaves on a trip that takes {Text.Number(trip.EnergyKwh)} kWh, and must find part of that on the road."
        );
}

/// <summary>Its energy is taken from the battery as it leaves.</summary>
internal sealed record Trip(Instant Leave, Instant Back, double EnergyKwh)
{
    /// <summary>What the trip would take from below the battery's floor.</summary>
    public double ShortKwh(double aboveFloorKwh) => Math.Max(0, EnergyKwh - Math.Max(0, aboveFloorKwh));
}

/// <summary>A time in which a store is either plugged in or away, and the trip that starts as it ends.</summary>
internal sealed record PlugInPeriod(Instant From, Instant To, bool IsPluggedIn, Trip? ThenLeaves)
{
    public double PluggedInHours => IsPluggedIn ? From.HoursUntil(To) : 0;
}

internal sealed record VehicleState : BatteryState
{
    public VehicleState(BatteryState battery)
        : base(battery) { }

    public required Instant NextTrip { get; init; }

    /// <summary>Its charger's rating, also while it is away or full.</summary>
    public required double ChargeKw { get; init; }
}
