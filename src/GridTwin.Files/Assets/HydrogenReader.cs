namespace GridTwin.Files;

internal static class HydrogenReader
{
    // The range in which the gas equation holds to 0.1%.
    private static readonly Bounds Pressure = Bounds.Between(0, 2000);
    private static readonly Bounds Temperature = Bounds.Between(-73, 200);

    public static Asset Read(string id, Section section, ReadContext _) =>
        new Hydrogen(
            id,
            section.Required("electrolyser").AsSection(unit => ReadUnit(unit, EfficiencyCurve.PemElectrolyser)),
            section.Required("fuel_cell").AsSection(unit => ReadUnit(unit, EfficiencyCurve.PemFuelCell)),
            section.Required("tank").AsSection(ReadTank)
        );

    private static HydrogenUnit ReadUnit(Section section, EfficiencyCurve preset)
    {
        var unit = new HydrogenUnit(
            section.Number("min_kw", Bounds.NotNegative, 0),
            section.Number("max_kw", Bounds.NotNegative),
            section.Number("efficiency", Bounds.Efficiency),
            SharedKeys.ReadPartLoad(section, "pem", preset),
            section.DurationOrZero("start_delay"),
            section.Optional("max_mol_per_h")?.AsNumber(Bounds.NotNegative)
        );
        section.RequireOrder("min_kw", unit.MinKw, "max_kw", unit.MaxKw);
        return unit;
    }

    private static Tank ReadTank(Section section)
    {
        var tank = new Tank(
            section.Number("volume_m3", Bounds.Positive),
            section.Number("temperature_c", Temperature, 20),
            section.Number("pressure_min_bar", Pressure),
            section.Number("pressure_max_bar", Pressure),
            section.Number("pressure_initial_bar", Pressure),
            section.Optional("planned_as")?.AsChoice(("real_gas", false), ("ideal_gas", true)) ?? false
        );
        section.RequireOrder("pressure_min_bar", tank.PressureMinBar, "pressure_initial_bar", tank.PressureInitialBar);
        section.RequireOrder("pressure_initial_bar", tank.PressureInitialBar, "pressure_max_bar", tank.PressureMaxBar);
        return tank;
    }
}
