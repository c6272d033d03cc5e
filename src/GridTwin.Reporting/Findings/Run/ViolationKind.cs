namespace GridTwin.Reporting;

/// <summary>A kind of violation in plain words.</summary>
/// <param name="Happens">A clause that says what happens.</param>
/// <param name="Nature">What it does to the site.</param>
/// <param name="Chart">The slot of the report whose charts show it.</param>
internal sealed record ViolationKind(string Happens, ViolationNature Nature, string Chart = "power")
{
    private static readonly ViolationKind Refused = new("a set-point is not followed", ViolationNature.Refusal);

    private static readonly Dictionary<string, ViolationKind> Known = new()
    {
        [ProtectionTrip.Kind] = new("a breaker or fuse is open", ViolationNature.Blackout, "currents"),
        [VoltageLimit.CollapseKind] = new("the voltage collapses", ViolationNature.Blackout, "voltages"),
        [Load.UnservedKind] = new("load goes unserved", ViolationNature.Blackout),
        [Violation.ShortfallKind] = new("a driver leaves short", ViolationNature.Shortfall),
        ["imbalance"] = new("supply and demand do not match", ViolationNature.Blackout),
        [Grid.ImportLimitKind] = new("the import limit is exceeded", ViolationNature.Excess),
        [Grid.ExportLimitKind] = new("the export limit is exceeded", ViolationNature.Excess),
        [Incomer.CurrentLimitKind] = new("the current limit is exceeded", ViolationNature.Excess, "currents"),
        [Incomer.UnbalanceKind] = new("the limit on unbalance is exceeded", ViolationNature.Excess, "currents"),
        [Transformer.HotSpotKind] = new("a transformer is too hot", ViolationNature.Excess, "heat"),
        [VoltageLimit.UnderKind] = new("the voltage is too low", ViolationNature.Excess, "voltages"),
        [VoltageLimit.OverKind] = new("the voltage is too high", ViolationNature.Excess, "voltages"),
        [Feeder.LimitKind] = new("a feeder is asked for too much", ViolationNature.Excess),
        [ResaleAccount.Kind] = new("the ban on resale is broken", ViolationNature.Excess),
        ["reserve_undelivered"] = new("a call on the reserve is not met", ViolationNature.Excess),
        ["reserve_unbacked"] = new("more reserve is offered than can be backed", ViolationNature.Miss),
        ["soc_final"] = new("the final state of charge is missed", ViolationNature.Miss, "states"),
        ["tank_final"] = new("the tank ends too empty", ViolationNature.Miss, "states"),
        ["shift_balance"] = new("shifted load does not add up", ViolationNature.Miss),
        ["soc_min"] = new("the charge is at or below its minimum", ViolationNature.Refusal),
        ["soc_max"] = new("the charge is at or above its maximum", ViolationNature.Refusal),
        ["pressure_min"] = new("the tank runs empty", ViolationNature.Refusal, "states"),
        ["pressure_max"] = new("the tank is full", ViolationNature.Refusal, "states"),
    };

    public static ViolationKind Of(string kind) => Known.GetValueOrDefault(kind, Refused);
}

/// <summary>What a violation does to a site, from the worst to the mildest.</summary>
internal enum ViolationNature
{
    /// <summary>Something has no supply.</summary>
    Blackout,

    /// <summary>A car or a vehicle leaves with too little.</summary>
    Shortfall,

    /// <summary>A limit or a contract is broken for some time.</summary>
    Excess,

    /// <summary>A target is missed.</summary>
    Miss,

    /// <summary>An asset protects itself by not following its set-point.</summary>
    Refusal,
}
