namespace GridTwin.Files;

internal static class RenewableReader
{
    public static Asset ReadPv(string id, Section section, ReadContext context)
    {
        var (powerKw, costPerKwh) = ReadCommon(section, context);
        if (powerKw is not null)
        {
            section.Forbid("power_kw", "rated_kw", "loss_fraction", "cell_temperature", "converter");
            return new Pv(id, powerKw, costPerKwh, 0, 0, null, null);
        }

        var ratedKw = ReadRating(section, context.Weather.IrradianceWm2, Weather.IrradianceKey);
        var cells = section.Optional("cell_temperature")?.AsPreset(ReadCellTemperature, ("silicon", CellTemperature.Silicon));
        if (cells is not null) WeatherReader.Require(section.Required("cell_temperature"), context.Weather.TemperatureC, Weather.TemperatureKey);
        return new Pv(id, null, costPerKwh, ratedKw, section.Number("loss_fraction", Bounds.Fraction, 0), cells, SharedKeys.ReadConverter(section));
    }

    public static Asset ReadWind(string id, Section section, ReadContext context)
    {
        var (powerKw, costPerKwh) = ReadCommon(section, context);
        if (powerKw is not null)
        {
            section.Forbid("power_kw", "rated_kw", "cut_in_m_s", "rated_m_s", "cut_out_m_s");
            return new Wind(id, powerKw, costPerKwh, 0, 0, 0, 0);
        }

        var speed = Bounds.Between(0, 100);
        var ratedKw = ReadRating(section, context.Weather.WindMs, Weather.WindKey);
        var wind = new Wind(id, null, costPerKwh, ratedKw, section.Number("cut_in_m_s", speed, 3), section.Number("rated_m_s", speed, 12), section.Number("cut_out_m_s", speed, 25));
        if (wind.CutInMs >= wind.RatedMs) section.Self.Error("has a cut_in_m_s that is not below its rated_m_s.", "Lower cut_in_m_s or raise rated_m_s.");
        section.RequireOrder("rated_m_s", wind.RatedMs, "cut_out_m_s", wind.CutOutMs);
        return wind;
    }

    private static (Profile? PowerKw, double CostPerKwh) ReadCommon(Section section, ReadContext context) =>
        (ProfileReader.ReadOptional(section.Optional("power_kw"), context, Dimension.Power, mayBeNegative: false), section.Number("cost_per_kwh", Bounds.Any, 0));

    private static double ReadRating(Section section, Profile? weather, string weatherKey)
    {
        if (section.Optional("rated_kw") is not { } rating) return section.Number("power_kw", Bounds.NotNegative);
        WeatherReader.Require(rating, weather, weatherKey);
        return rating.AsNumber(Bounds.NotNegative);
    }

    private static CellTemperature ReadCellTemperature(Section section) => new(
        section.Number("noct_c", Bounds.Between(20, 80), CellTemperature.Silicon.NoctC),
        section.Number("coefficient_per_c", Bounds.Between(-0.02, 0), CellTemperature.Silicon.CoefficientPerC));
}
