namespace GridTwin.Files;

internal static class RenewableReader
{
    private static readonly Bounds Coefficient = Bounds.Between(-0.02, 0);

    private static readonly (string Name, Func<Section, PvCurve, PvCurve>? Shape)[] PvCurves =
    [
        ("linear", (_, curve) => curve),
        ("noct", (section, curve) => curve with { Cells = ReadCellTemperature(section) }),
        ("air_temperature", (section, curve) =>
            curve with
            {
                Cells = new(CellTemperature.TestAirC, section.Number("coefficient_per_c", Coefficient, -0.005)),
            }
        ),
        ("low_light", (section, curve) =>
            curve with
            {
                KneeWm2 = section.Number("knee_w_m2", Bounds.Between(0, 1000), 150),
            }
        ),
    ];

    public static Asset ReadPv(string id, Section section, ReadContext context) =>
        WithYield(Pv(id, section, context), section);

    public static Asset ReadWind(string id, Section section, ReadContext context) =>
        WithYield(Wind(id, section, context), section);

    private static Renewable WithYield(Renewable source, Section section) =>
        source with
        {
            YieldFactor = section.Number("yield_factor", Bounds.Between(0, 10), 1),
        };

    private static Pv Pv(string id, Section section, ReadContext context)
    {
        var (powerKw, costPerKwh) = ReadCommon(section, context);
        if (powerKw is not null)
        {
            section.Forbid(
                "power_kw",
                "rated_kw",
                "area_m2",
                "efficiency",
                "curve",
                "count",
                "tilt_deg",
                "loss_fraction",
                "cell_temperature",
                "converter"
            );
            return new Pv(id, powerKw, costPerKwh, null, 0, null, null);
        }

        var curve = ReadPvCurve(section, context.Weather);
        var cells = section
            .Optional("cell_temperature")
            ?.AsPreset(ReadCellTemperature, ("silicon", CellTemperature.Silicon));
        if (curve.Cells is not null && cells is not null)
            section.Forbid("a curve that follows the temperature", "cell_temperature");
        if ((curve.Cells ?? cells) is not null)
        {
            WeatherReader.Require(
                section.Required(cells is null ? "curve" : "cell_temperature"),
                context.Weather.TemperatureC,
                Weather.TemperatureKey
            );
        }

        return new Pv(
            id,
            null,
            costPerKwh,
            curve,
            section.Number("loss_fraction", Bounds.Fraction, 0),
            cells,
            SharedKeys.ReadConverter(section)
        )
        {
            Plane = section.Optional("tilt_deg") is { } tilt ? ReadPlane(tilt, section, context.Weather.Sky) : null,
        };
    }

    private static PanelOrientation ReadPlane(Field tilt, Section section, SolarGeometry? sky)
    {
        if (sky is null)
        {
            tilt.Error(
                "needs to know where the site is.",
                "Add 'latitude' and 'longitude' under 'weather', or use a weather file."
            );
        }

        return new(
            tilt.AsNumber(Bounds.Between(0, 90)),
            section.Optional("azimuth_deg")?.AsNumber(Bounds.Between(0, 360)) ?? (sky?.LatitudeDeg < 0 ? 0 : 180),
            section.Number("albedo", Bounds.Fraction, 0.2)
        );
    }

    private static Wind Wind(string id, Section section, ReadContext context)
    {
        var (powerKw, costPerKwh) = ReadCommon(section, context);
        if (powerKw is not null)
        {
            section.Forbid(
                "power_kw",
                "rated_kw",
                "curve",
                "count",
                "hub_height_m",
                "cut_in_m_s",
                "rated_m_s",
                "cut_out_m_s"
            );
            return new Wind(id, powerKw, costPerKwh, 0, 0, 0, 0);
        }

        var speed = Bounds.Between(0, 100);
        var wind = new Wind(
            id,
            null,
            costPerKwh,
            ReadRating(section, context.Weather.WindMs, Weather.WindKey) * ReadCount(section),
            section.Number("cut_in_m_s", speed, 3),
            section.Number("rated_m_s", speed, 12),
            section.Number("cut_out_m_s", speed, 25),
            section
                .Optional("curve")
                ?.AsChoice(("cubic", WindCurve.Cubic), ("linear", WindCurve.Linear), ("quadratic", WindCurve.Quadratic))
                ?? WindCurve.Cubic
        )
        {
            Hub = section.Optional("hub_height_m") is { } hub
                ? (
                    hub.AsNumber(Bounds.Between(1, 500)),
                    section.Number("shear_exponent", Bounds.Between(0, 0.6), 0.143)
                )
                : null,
        };
        if (wind.CutInMs >= wind.RatedMs)
        {
            section.Self.Error(
                "has a cut_in_m_s that is not below its rated_m_s.",
                "Lower cut_in_m_s or raise rated_m_s."
            );
        }

        section.RequireOrder("rated_m_s", wind.RatedMs, "cut_out_m_s", wind.CutOutMs);
        return wind;
    }

    private static (Profile? PowerKw, double CostPerKwh) ReadCommon(Section section, ReadContext context) =>
        (
            ProfileReader.ReadOptional(
                section.Optional("power_kw"),
                context,
                PhysicalDimension.Power,
                mayBeNegative: false
            ),
            section.Number("cost_per_kwh", Bounds.Any, 0)
        );

    /// <summary>Only the default curve on a stated rating is clipped at that rating.</summary>
    private static PvCurve ReadPvCurve(Section section, Weather weather)
    {
        var (area, shape) = (section.Optional("area_m2"), section.Optional("curve")?.AsChoice(PvCurves));
        if (area is not null)
        {
            section.Forbid("area_m2", "rated_kw");
            WeatherReader.Require(area, weather.IrradianceWm2, Weather.IrradianceKey);
        }

        var ratedKw =
            area?.AsNumber(Bounds.NotNegative)
                * (area is null ? 0 : section.Number("efficiency", Bounds.Efficiency))
                * PvCurve.StandardIrradianceWm2
                / 1000
            ?? ReadRating(section, weather.IrradianceWm2, Weather.IrradianceKey);
        var curve = new PvCurve(
            ratedKw * ReadCount(section),
            area is null && shape is null ? 1 : double.PositiveInfinity
        );
        return shape?.Invoke(section, curve) ?? curve;
    }

    private static int ReadCount(Section section) => section.Optional("count")?.AsWholeNumber(Bounds.NotNegative) ?? 1;

    private static double ReadRating(Section section, Profile? weather, string weatherKey)
    {
        if (section.Optional("rated_kw") is not { } rating)
            return section.Number("power_kw", Bounds.NotNegative);
        WeatherReader.Require(rating, weather, weatherKey);
        return rating.AsNumber(Bounds.NotNegative);
    }

    private static CellTemperature ReadCellTemperature(Section section) =>
        new(
            section.Number("noct_c", Bounds.Between(20, 80), CellTemperature.Silicon.NoctC),
            section.Number("coefficient_per_c", Coefficient, CellTemperature.Silicon.CoefficientPerC)
        );
}
