namespace GridTwin.Files;

internal static class CarParkReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        var park = new CarPark(
            id,
            section.Required("chargers").AsWholeNumber(Bounds.NotNegative),
            SharedKeys.ReadCharging(section, dischargesByDefault: false),
            section.Number("min_charge_kw", Bounds.NotNegative, 0),
            section.Number("soc_min", Bounds.Fraction, 0),
            section.Number("fee_per_kwh", Bounds.NotNegative, 0),
            section.Number("v2g_payment_per_kwh", Bounds.NotNegative, 0),
            section.Optional("shortfall_penalty_per_kwh")?.AsNumber(Bounds.NotNegative));
        section.RequireOrder("min_charge_kw", park.MinChargeKw, "charge_kw", park.Charging.ChargeKw);

        var sessions = section.Required("sessions");
        park = sessions.Node is MapNode
            ? sessions.AsSection(source => WithKnown(source, FromMap(park, source, context)))
            : park with { Sessions = SessionList.Read(sessions, context), KnownAhead = true };
        return WithKnown(section, park with { Sessions = [.. park.Sessions.OrderBy(session => session.Arrival)] });
    }

    private static CarPark FromMap(CarPark park, Section source, ReadContext context) => source.Optional("file") is not null || source.Has("columns")
        ? SessionLog.Read(park, source, context)
        : park with { Pattern = SessionPatternReader.Read(source) };

    private static CarPark WithKnown(Section section, CarPark park) =>
        park with { KnownAhead = section.Optional("known")?.AsChoice(("ahead", true), ("on_arrival", false)) ?? park.KnownAhead };
}
