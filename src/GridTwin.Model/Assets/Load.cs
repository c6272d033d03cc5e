namespace GridTwin.Model;

/// <summary>A consumer, such as a building. A share of its demand may be shifted within the day.</summary>
internal sealed record Load(string Id, Profile PowerKw, double ShiftableFraction, double? UnservedPenaltyPerKwh)
    : Asset(Id)
{
    public const string UnservedKind = "unserved_load";

    public PriceResponse? Response { get; init; }

    /// <summary>Its natural demand: after its users' response to their price, and before any control.</summary>
    public Profile DemandKw =>
        Response is null ? PowerKw : Profile.Combine(PowerKw, Response.Factor(), (kw, factor) => kw * factor);

    public override string Type => "load";

    public override double? StatedPenaltyPerKwh => UnservedPenaltyPerKwh;

    public override Asset MapProfiles(ProfileChange change) =>
        this with
        {
            PowerKw = change(new ProfileKey(Id, "power_kw"), PowerKw),
            Response = Response?.MapProfiles(Id, change),
        };

    /// <summary>
    /// The set-point that brings the load from its natural demand to another. It shifts as much as is allowed, and
    /// sheds the rest of a reduction.
    /// </summary>
    public SetPoint SetPointFor(double demandKw, double naturalKw)
    {
        var shiftableKw = ShiftableFraction * Math.Max(0, naturalKw);
        var shedKw = naturalKw - shiftableKw - demandKw;
        return shedKw > Tolerance.Kw
            ? new SetPoint(demandKw + shedKw - naturalKw, ShedKw: shedKw)
            : new SetPoint(demandKw - naturalKw);
    }

    /// <summary>Without a stated penalty a load goes unserved only on an island, as the last resort.</summary>
    public double PenaltyPerKwh(Penalties penalties) => UnservedPenaltyPerKwh ?? penalties.GridLimit;

    public override void AddToLedger(AssetTrace trace, Ledger ledger)
    {
        var unservedKwh = trace.Total(Quantity.UnservedKwh);
        ledger.UnservedKwh += unservedKwh;
        ledger.AddPenalty(UnservedKind, unservedKwh, PenaltyPerKwh(ledger.Site.Penalties));
        if (ShiftableFraction > 0)
        {
            var penaltyPerKwh = UnservedPenaltyPerKwh ?? ledger.Site.Penalties.Shortfall;
            ledger.AddPenalty("shift_balance", trace.Total(Quantity.UnreturnedKwh), penaltyPerKwh);
        }
    }

    /// <summary>For a load that has lost its supply with a panel.</summary>
    public static Breach? DarkBreach(double kw) =>
        UnservedBreach(kw) is { } breach ? breach with { Cause = "A panel above it has tripped or failed." } : null;

    public static Breach? UnservedBreach(double kw)
    {
        const string Cause = "Part of the load is shed, as supplying it is impossible or costs more than its penalty.";
        return kw > Tolerance.Kw ? Breach.OfPower(UnservedKind, Cause, kw) : null;
    }
}
