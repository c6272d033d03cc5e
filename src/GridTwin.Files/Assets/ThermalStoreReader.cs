namespace GridTwin.Files;

internal static class ThermalStoreReader
{
    // Water, at 1,000 kg/m³ and 4.186 kJ/(kg K).
    private const double KwhPerM3K = 4186 / 3600.0;

    public static Asset Read(string id, Section section, ReadContext _)
    {
        var (chargeKw, socInitial) = (
            section.Number("charge_kw", Bounds.NotNegative),
            section.Number("soc_initial", Bounds.Fraction)
        );
        return new ThermalStore(
            id,
            ReadCapacityKwh(section),
            chargeKw,
            section.Number("discharge_kw", Bounds.NotNegative, chargeKw),
            section.Number("loss_per_day", Bounds.Between(0, 0.99), 0),
            socInitial,
            section.Number("soc_final", Bounds.Fraction, socInitial)
        )
        {
            Bus = "heat",
        };
    }

    private static double ReadCapacityKwh(Section section)
    {
        if (section.Optional("volume_m3") is not { } volume)
            return section.Number("capacity_kwh", Bounds.Positive);
        section.Forbid("volume_m3", "capacity_kwh");
        return volume.AsNumber(Bounds.Positive)
            * section.Number("temperature_span_k", Bounds.Between(0.1, 200))
            * KwhPerM3K;
    }
}
