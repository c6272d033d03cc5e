namespace GridTwin.Files;

/// <summary>Reads a tank of hot or cold water.</summary>
internal static class ThermalStoreReader
{
    // Water has 1,000 kg/m³ and 4.186 kJ/(kg K), and a kWh is 3,600 kJ.
    private const double WaterKwhPerM3K = 4186 / 3600.0;

    public static Asset Read(string id, Section section, ReadContext _)
    {
        var chargeKw = section.Number("charge_kw", Bounds.NotNegative);
        var socInitial = section.Number("soc_initial", Bounds.Fraction);
        var capacityKwh = ReadCapacityKwh(section);
        var dischargeKw = section.Number("discharge_kw", Bounds.NotNegative, fallback: chargeKw);
        var lossPerDay = section.Number("loss_per_day", Bounds.Between(0, 0.99), fallback: 0);
        var socFinal = section.Number("soc_final", Bounds.Fraction, fallback: socInitial);
        return new ThermalStore(id, capacityKwh, chargeKw, dischargeKw, lossPerDay, socInitial, socFinal)
        {
            Bus = FeederReader.HeatBus,
        };
    }

    private static double ReadCapacityKwh(Section section)
    {
        if (section.Optional("volume_m3") is not { } volume)
            return section.Number("capacity_kwh", Bounds.Positive);

        section.Forbid("volume_m3", "capacity_kwh");
        var volumeM3 = volume.AsNumber(Bounds.Positive);
        var temperatureSpanK = section.Number("temperature_span_k", Bounds.Between(0.1, 200));
        return volumeM3 * temperatureSpanK * WaterKwhPerM3K;
    }
}
