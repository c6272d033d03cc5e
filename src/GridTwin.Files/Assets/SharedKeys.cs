namespace GridTwin.Files;

/// <summary>Groups of keys that several asset types have.</summary>
internal static class SharedKeys
{
    public static Footprint ReadFootprint(Section section) =>
        new(
            section.Number("eco_cost_per_kwh", Bounds.NotNegative, 0),
            (section.Optional("emissions_kg_per_kwh")?.AsNamed() ?? []).ToDictionary(
                pollutant => pollutant.Key,
                pollutant => pollutant.Value.AsNumber(Bounds.NotNegative)
            )
        );

    public static ChargingModel ReadCharging(Section section, bool dischargesByDefault)
    {
        var chargeKw = section.Number("charge_kw", Bounds.NotNegative);
        return new(
            chargeKw,
            section.Number("discharge_kw", Bounds.NotNegative, dischargesByDefault ? chargeKw : 0),
            section.Number("charge_efficiency", Bounds.Efficiency, 1),
            section.Number("discharge_efficiency", Bounds.Efficiency, 1),
            section.Optional("taper")?.AsPreset(ReadTaper, ("cccv", Taper.ConstantVoltage)),
            ReadConverter(section)
        );
    }

    public static double? ReadMostSocPerHour(Section section, ReadContext context) =>
        section.Optional("max_soc_change_per_step")?.AsNumber(Bounds.Between(0.0001, 1)) / context.Time.StepHours;

    public static CarPrices ReadCarPrices(Section section, ReadContext context, bool billsEveryKwh)
    {
        Profile Price(string key) =>
            ProfileReader.ReadOptional(section.Optional(key), context, PhysicalDimension.Price, mayBeNegative: false)
            ?? Profile.Constant(0);
        var prices = new CarPrices(
            Price("fee_per_kwh"),
            Price("v2g_payment_per_kwh"),
            billsEveryKwh,
            section.Optional("side")?.AsChoice(("operator", false), ("owners", true)) ?? false
        );
        if (!prices.BillsEveryKwh && (prices.IsOwnersSide || !prices.FeePerKwh.IsConstant))
        {
            section.Self.Error(
                $"bills the gain over a stay, which cannot be done with {(prices.IsOwnersSide ? "side: owners" : "a fee that changes")}.",
                "Add 'billing: every_kwh'."
            );
        }

        return prices;
    }

    public static EfficiencyCurve? ReadConverter(Section section) =>
        section.Optional("converter")?.AsPreset(ReadCurve, ("typical", EfficiencyCurve.Inverter));

    public static EfficiencyCurve? ReadPartLoad(Section section, string presetName, EfficiencyCurve preset) =>
        section.Optional("part_load")?.AsPreset(ReadCurve, (presetName, preset));

    private static Taper ReadTaper(Section section) =>
        new(
            section.Number("from_soc", Bounds.Between(0, 0.99), Taper.ConstantVoltage.FromSoc),
            section.Number("end_fraction", Bounds.Between(0.01, 0.99), Taper.ConstantVoltage.EndFraction)
        );

    private static EfficiencyCurve ReadCurve(Section section)
    {
        if (section.Optional("load") is null && section.Optional("relative_efficiency") is null)
        {
            return new EfficiencyCurve.Losses(
                section.Number("no_load_loss", Bounds.Fraction),
                section.Number("quadratic_loss", Bounds.Fraction, 0)
            );
        }

        var (loadField, relativeField) = (section.Required("load"), section.Required("relative_efficiency"));
        var loads = loadField.AsList().ConvertAll(load => load.AsNumber(Bounds.Fraction));
        var relative = relativeField.AsList().ConvertAll(value => value.AsNumber(Bounds.Between(0.01, 2)));
        if (
            loadField.Node is ListNode
            && relativeField.Node is ListNode
            && (loads.Count == 0 || loads.Count != relative.Count)
        )
        {
            loadField.Error(
                $"has {Text.Count(loads.Count, "value")}, and relative_efficiency has {relative.Count}.",
                "Give one efficiency for each load."
            );
        }

        if (loads.Zip(loads.Skip(1)).Any(pair => pair.Second <= pair.First))
            loadField.Error("does not rise.", "List the loads from low to high, each once.");
        return new EfficiencyCurve.Table(loads, relative);
    }
}
