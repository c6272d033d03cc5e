namespace GridTwin.Files;

internal static class BatteryReader
{
    private static readonly Ageing Lfp = new(Chemistry.Lfp, TemperatureC: 25, Age: Duration.FromDays(365), FullCycles: 250, ReplacementCostPerKwh: 300, EndOfLifeHealth: 0.8);

    public static Asset Read(string id, Section section, ReadContext _)
    {
        var socMin = section.Number("soc_min", Bounds.Fraction, 0);
        var socMax = section.Number("soc_max", Bounds.Fraction, 1);
        var socInitial = section.Number("soc_initial", Bounds.Fraction);
        var socFinal = section.Number("soc_final", Bounds.Fraction, Math.Min(socInitial, socMax));
        section.RequireOrder("soc_min", socMin, "soc_max", socMax);
        section.RequireOrder("soc_final", socFinal, "soc_max", socMax);
        return new Battery(
            id,
            section.Number("capacity_kwh", Bounds.Positive),
            SharedKeys.ReadCharging(section, dischargesByDefault: true),
            socMin,
            socMax,
            socInitial,
            socFinal,
            section.Number("wear_cost_per_kwh", Bounds.NotNegative, 0),
            section.Number("self_discharge_per_day", Bounds.Between(0, 0.99), 0),
            section.Optional("ageing")?.AsPreset(ReadAgeing, ("lfp", Lfp), ("nmc", Lfp with { Chemistry = Chemistry.Nmc })));
    }

    private static Ageing ReadAgeing(Section section) => new(
        section.Required("chemistry").AsChoice(("lfp", Chemistry.Lfp), ("nmc", Chemistry.Nmc)),
        section.Number("temperature_c", Bounds.Between(-20, 60), Lfp.TemperatureC),
        section.Optional("age")?.AsDuration() ?? Lfp.Age,
        section.Number("full_cycles", Bounds.Between(0, 10_000), Lfp.FullCycles),
        section.Number("replacement_cost_per_kwh", Bounds.NotNegative, Lfp.ReplacementCostPerKwh),
        section.Number("end_of_life_health", Bounds.Between(0, 0.99), Lfp.EndOfLifeHealth));
}
