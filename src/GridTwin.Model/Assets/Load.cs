namespace GridTwin.Model;

internal sealed record Load(string Id, Profile PowerKw, double ShiftableFraction, double? UnservedPenaltyPerKwh)
    : Asset(Id)
{
    public PriceResponse? Response { get; init; }

    /// <summary>Its natural demand, once its users have answered their price.</summary>
    public Profile DemandKw =>
        Response is { } response ? Profile.Combine(PowerKw, response.Factor(), (kw, factor) => kw * factor) : PowerKw;

    public override string Type => "load";

    public override double? StatedPenaltyPerKwh => UnservedPenaltyPerKwh;

    public override Asset MapProfiles(ProfileChange change) =>
        this with
        {
            PowerKw = change(new(Id, "power_kw"), PowerKw),
            Response = Response is { } response
                ? response with
                {
                    Price = change(new(Id, "price"), response.Price),
                    ReferencePrice = change(new(Id, "reference_price"), response.ReferencePrice),
                }
                : null,
        };

    /// <summary>What brings the load from its natural demand to another: a shift as far as that is allowed, and shedding below.</summary>
    public SetPoint SetPointFor(double demandKw, double naturalKw)
    {
        var shedKw = naturalKw - (ShiftableFraction * Math.Max(0, naturalKw)) - demandKw;
        return shedKw > Tolerance.Kw ? new(demandKw + shedKw - naturalKw, ShedKw: shedKw) : new(demandKw - naturalKw);
    }

    /// <summary>Without a stated penalty a load goes unserved only on an island, as the last resort.</summary>
    public double PenaltyPerKwh(Penalties penalties) => UnservedPenaltyPerKwh ?? penalties.GridLimit;

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        var unservedKwh = trace.Total(Quantity.UnservedKwh);
        ledger.UnservedKwh += unservedKwh;
        ledger.AddPenalty("unserved_load", unservedKwh, PenaltyPerKwh(ledger.Site.Penalties));
        if (ShiftableFraction > 0)
        {
            ledger.AddPenalty(
                "shift_balance",
                trace.Total(Quantity.UnreturnedKwh),
                UnservedPenaltyPerKwh ?? ledger.Site.Penalties.Shortfall
            );
        }
    }

    public static Breach? Unserved(double kw) =>
        kw > Tolerance.Kw
            ? Breach.OfPower(
                "unserved_load",
                "Part of the load is shed, as supplying it is impossible or costs more than its penalty.",
                kw
            )
            : null;
}

/// <summary>Demand changes by the elasticity times the price's relative change, down to a floor.</summary>
internal sealed record PriceResponse(double Elasticity, Profile Price, Profile ReferencePrice, double MinFraction)
{
    public Profile Factor() =>
        Profile.Combine(Price, ReferencePrice, (price, reference) =>
            reference > 0 ? Math.Max(MinFraction, 1 + (Elasticity * (price - reference) / reference)) : 1
        );
}

internal sealed record LoadState(double NaturalKw, double RoomKw, double ShiftKw, double ShiftedTodayKwh) : AssetState
{
    public override AssetState After(double hours) =>
        this with
        {
            ShiftedTodayKwh = ShiftedTodayKwh + (ShiftKw * hours),
        };

    public override AssetState Misread(double factor) => this with { NaturalKw = NaturalKw * factor };

    public override Gauges GaugesOf(Asset nameplate) => new(NaturalKw - RoomKw, NaturalKw + RoomKw);

    public override double DrawKwUnder(SetPoint? setPoint) =>
        NaturalKw + Math.Clamp(setPoint?.PowerKw ?? 0, -RoomKw, RoomKw) - (setPoint?.ShedKw ?? 0);

    public override SetPoint SetPointFor(double drawKw, SetPoint present) =>
        present with
        {
            PowerKw = drawKw + present.ShedKw - NaturalKw,
        };
}
