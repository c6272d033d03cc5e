namespace GridTwin.Files;

/// <summary>Reads wind turbines, whose output is either a given profile or modelled from the weather.</summary>
internal static class WindReader
{
    // The one-seventh power law, which is usual for open land.
    private const double DefaultShearExponent = 0.143;

    private static readonly Bounds SpeedMs = Bounds.Between(0, 100);

    private static readonly string[] ModelKeys =
    [
        "rated_kw",
        "curve",
        "count",
        "hub_height_m",
        "cut_in_m_s",
        "rated_m_s",
        "cut_out_m_s",
    ];

    private static readonly (string Name, WindCurve Curve)[] Curves =
    [
        ("cubic", WindCurve.Cubic),
        ("linear", WindCurve.Linear),
        ("quadratic", WindCurve.Quadratic),
    ];

    public static Asset Read(string id, Section section, ReadContext context)
    {
        var powerKw = RenewableReader.ReadPowerKw(section, context);
        var costPerKwh = RenewableReader.ReadCostPerKwh(section);
        var wind = new Wind(id, powerKw, costPerKwh, RatedKw: 0, CutInMs: 0, RatedMs: 0, CutOutMs: 0);
        if (powerKw is null)
        {
            wind = WithModel(wind, section, context.Weather);
            CheckSpeeds(wind, section);
        }
        else
        {
            section.Forbid("power_kw", ModelKeys);
        }

        return wind with
        {
            YieldFactor = RenewableReader.ReadYieldFactor(section),
        };
    }

    private static Wind WithModel(Wind wind, Section section, Weather weather)
    {
        var turbineKw = RenewableReader.ReadRatedKw(section, weather.WindMs, Weather.WindKey);
        return wind with
        {
            RatedKw = turbineKw * RenewableReader.ReadCount(section),
            CutInMs = section.Number("cut_in_m_s", SpeedMs, fallback: 3),
            RatedMs = section.Number("rated_m_s", SpeedMs, fallback: 12),
            CutOutMs = section.Number("cut_out_m_s", SpeedMs, fallback: 25),
            Curve = section.Optional("curve")?.AsChoice(Curves) ?? WindCurve.Cubic,
            Hub = ReadHub(section),
        };
    }

    private static (double HeightM, double ShearExponent)? ReadHub(Section section)
    {
        if (section.Optional("hub_height_m")?.AsNumber(Bounds.Between(1, 500)) is not { } heightM)
            return null;
        var shearExponent = section.Number("shear_exponent", Bounds.Between(0, 0.6), DefaultShearExponent);
        return (heightM, shearExponent);
    }

    private static void CheckSpeeds(Wind wind, Section section)
    {
        if (wind.CutInMs >= wind.RatedMs)
        {
            section.Self.Error(
                "has a cut_in_m_s that is not below its rated_m_s.",
                "Lower cut_in_m_s or raise rated_m_s."
            );
        }

        section.RequireOrder("rated_m_s", wind.RatedMs, "cut_out_m_s", wind.CutOutMs);
    }
}
