namespace GridTwin.Files;

internal static class CarParkReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        var charging = SharedKeys.ReadCharging(section, dischargesByDefault: false);
        var chargers = section.Required("chargers").AsWholeNumber(Bounds.NotNegative);
        var minChargeKw = section.Number("min_charge_kw", Bounds.NotNegative, 0);
        var hardware = new ChargerHardware(chargers, charging, minChargeKw);
        var park = new CarPark(id, hardware, ReadPricing(section, charging, context), ReadRules(section, context));
        section.RequireOrder("soc_min", park.Rules.SocMin, "soc_max", park.Rules.SocMax);
        if (park.Pricing.DemandFee is not null)
            section.Forbid("demand_fee", "fee_per_kwh");
        section.RequireOrder("min_charge_kw", park.Hardware.MinChargeKw, "charge_kw", park.Hardware.Charging.ChargeKw);

        var sessions = section.Required("sessions");
        park =
            sessions.Node is MapNode
                ? sessions.AsSection(source => WithKnown(source, FromMap(park, source, context)))
                : park with
                {
                    Sessions = SessionList.Read(sessions, context),
                    KnownAhead = true,
                };
        return WithKnown(section, park with { Sessions = [.. park.Sessions.OrderBy(session => session.Arrival)] });
    }

    private static CarParkPricing ReadPricing(Section section, ChargingModel charging, ReadContext context)
    {
        var billsEveryKwh = section.Optional("billing")?.AsChoice(("gain", false), ("every_kwh", true)) ?? false;
        var prices = SharedKeys.ReadCarPrices(section, context, billsEveryKwh);
        var shortfallPenaltyPerKwh = section.Optional("shortfall_penalty_per_kwh")?.AsNumber(Bounds.NotNegative);
        var demandFee = section.Optional("demand_fee")?.AsSection(ReadDemandFee);
        var wear = WearReader.Read(section, charging, null);
        return new(prices, demandFee, wear, shortfallPenaltyPerKwh);
    }

    private static CarUsageRules ReadRules(Section section, ReadContext context) =>
        new(section.Number("soc_min", Bounds.Fraction, 0), section.Number("soc_max", Bounds.Fraction, 1))
        {
            KeepsArrivalCharge = section.Optional("keep_arrival_charge")?.AsBool() ?? false,
            ClassesByStay = section.Optional("class_by_stay")?.AsBool() ?? false,
            MaxSocPerHour = SharedKeys.ReadMostSocPerHour(section, context),
            MaxReversals = ReadLimit(section.Optional("max_reversals")),
            MaxActiveSteps = ReadLimit(section.Optional("max_active_steps")),
        };

    private static DemandFee ReadDemandFee(Section section)
    {
        var fee = new DemandFee(
            section.Number("min_per_kwh", Bounds.NotNegative),
            section.Number("max_per_kwh", Bounds.NotNegative)
        );
        section.RequireOrder("min_per_kwh", fee.LowestPerKwh, "max_per_kwh", fee.HighestPerKwh);
        return fee;
    }

    private static LimitByAge? ReadLimit(Field? field)
    {
        if (field is null)
            return null;
        if (field.Node is not ListNode)
            return new([(double.PositiveInfinity, field.AsWholeNumber(Bounds.NotNegative))]);

        var bands = field
            .AsList()
            .ConvertAll(item =>
                item.AsSection(band =>
                    (
                        Below: band.Number("below_years", Bounds.Positive, double.PositiveInfinity),
                        band.Required("most").AsWholeNumber(Bounds.NotNegative)
                    )
                )
            );
        if (bands.Count > 0 && !bands.Zip(bands.Skip(1)).Any(pair => pair.Second.Below <= pair.First.Below))
            return new(bands);
        field.Error(
            "needs bands of rising age.",
            "Write it like [{below_years: 4, most: 8}, {below_years: 6, most: 6}, {most: 4}]."
        );
        return null;
    }

    private static CarPark FromMap(CarPark park, Section source, ReadContext context) =>
        source.Optional("file") is not null || source.Has("columns")
            ? LoggedSessions.Read(park, source, context)
            : park with
            {
                Pattern = SessionPatternReader.Read(source, context),
            };

    private static CarPark WithKnown(Section section, CarPark park) =>
        park with
        {
            KnownAhead = section.Optional("known")?.AsChoice(("ahead", true), ("on_arrival", false)) ?? park.KnownAhead,
        };
}
