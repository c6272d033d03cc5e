namespace GridTwin.Files;

internal static class BatteryReader
{
    private static readonly Ageing Lfp = new(
        Chemistry.Lfp,
        TemperatureC: 25,
        Age: Duration.FromDays(365),
        FullCycles: 250,
        ReplacementCostPerKwh: 300,
        EndOfLifeHealth: 0.8
    );

    public static Battery Read(string id, Section section, ReadContext context, bool dischargesByDefault)
    {
        var socMin = section.Number("soc_min", Bounds.Fraction, 0);
        var socMax = section.Number("soc_max", Bounds.Fraction, 1);
        var socInitial = section.Number("soc_initial", Bounds.Fraction);
        var socFinal = section.Number("soc_final", Bounds.Fraction, Math.Min(socInitial, socMax));
        section.RequireOrder("soc_min", socMin, "soc_max", socMax);
        section.RequireOrder("soc_final", socFinal, "soc_max", socMax);
        var (fadedTo, fadePerCycle) = section.Optional("capacity_fade")?.AsSection(ReadFade) ?? (1, 0);
        var newCapacityKwh = section.Number("capacity_kwh", Bounds.Positive);
        var charging = SharedKeys.ReadCharging(section, dischargesByDefault);
        return new Battery(
            id,
            newCapacityKwh * fadedTo,
            charging.WithinStoredKw(SharedKeys.ReadMostSocPerHour(section, context) * newCapacityKwh * fadedTo),
            socMin,
            socMax,
            socInitial,
            socFinal,
            WearReader.Read(section, charging, newCapacityKwh) ?? new(0, 0),
            section.Number("self_discharge_per_day", Bounds.Between(0, 0.99), 0),
            section
                .Optional("ageing")
                ?.AsPreset(ReadAgeing, ("lfp", Lfp), ("nmc", Lfp with { Chemistry = Chemistry.Nmc }))
        )
        {
            SelfDischargeKw = section.Number("self_discharge_kw", Bounds.NotNegative, 0),
            FadePerCycle = fadePerCycle,
        };
    }

    /// <summary>Capacity is that of a new battery × scale × exp(−per_cycle × cycles).</summary>
    private static (double FadedTo, double PerCycle) ReadFade(Section section)
    {
        var perCycle = section.Number("per_cycle", Bounds.Between(0, 0.1));
        var fadedTo =
            section.Number("scale", Bounds.Between(0.1, 2), 1)
            * Math.Exp(-perCycle * section.Number("cycles", Bounds.NotNegative, 0));
        if (fadedTo < 0.01)
            section.Self.Error("leaves less than 1% of the capacity.", "Check per_cycle and cycles.");
        return (fadedTo, perCycle);
    }

    private static Ageing ReadAgeing(Section section) =>
        new(
            section.Required("chemistry").AsChoice(("lfp", Chemistry.Lfp), ("nmc", Chemistry.Nmc)),
            section.Number("temperature_c", Bounds.Between(-20, 60), Lfp.TemperatureC),
            section.Optional("age")?.AsDuration() ?? Lfp.Age,
            section.Number("full_cycles", Bounds.Between(0, 10_000), Lfp.FullCycles),
            section.Number("replacement_cost_per_kwh", Bounds.NotNegative, Lfp.ReplacementCostPerKwh),
            section.Number("end_of_life_health", Bounds.Between(0, 0.99), Lfp.EndOfLifeHealth)
        );
}
