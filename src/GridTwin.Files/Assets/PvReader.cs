namespace GridTwin.Files;

/// <summary>Reads a PV array, whose output is either a given profile or modelled from the weather.</summary>
internal static class PvReader
{
    private const double WattsPerKw = 1000;
    private const double NorthDeg = 0;
    private const double SouthDeg = 180;

    private static readonly Bounds CoefficientPerC = Bounds.Between(-0.02, 0);

    private static readonly string[] ModelKeys =
    [
        "rated_kw",
        "area_m2",
        "efficiency",
        "curve",
        "count",
        "tilt_deg",
        "loss_fraction",
        "cell_temperature",
        "converter",
    ];

    private static readonly (string Name, CurveReader? Read)[] CurveReaders =
    [
        ("linear", (_, linear) => linear),
        ("noct", ReadNoctCurve),
        ("air_temperature", ReadAirTemperatureCurve),
        ("low_light", ReadLowLightCurve),
    ];

    /// <summary>Reads the keys of one kind of curve, and adds them to the linear one.</summary>
    private delegate PvCurve CurveReader(Section section, PvCurve linear);

    public static Asset Read(string id, Section section, ReadContext context)
    {
        var powerKw = RenewableReader.ReadPowerKw(section, context);
        var costPerKwh = RenewableReader.ReadCostPerKwh(section);
        var pv = new Pv(id, powerKw, costPerKwh, Curve: null, LossFraction: 0, CellTemperature: null, Converter: null);
        if (powerKw is null)
            pv = WithModel(pv, section, context.Weather);
        else
            section.Forbid("power_kw", ModelKeys);
        return pv with { YieldFactor = RenewableReader.ReadYieldFactor(section) };
    }

    private static Pv WithModel(Pv pv, Section section, Weather weather)
    {
        var curve = ReadCurve(section, weather);
        return pv with
        {
            Curve = curve,
            CellTemperature = ReadPlantCellTemperature(section, curve, weather),
            LossFraction = section.Number("loss_fraction", Bounds.Fraction, fallback: 0),
            Converter = EfficiencyCurveReader.ReadConverter(section),
            Orientation = ReadOrientation(section, weather.SolarGeometry),
        };
    }

    private static PvCurve ReadCurve(Section section, Weather weather)
    {
        var area = section.Optional("area_m2");
        var readCurve = section.Optional("curve")?.AsChoice(CurveReaders);
        var unitKw = area is null
            ? RenewableReader.ReadRatedKw(section, weather.IrradianceWm2, Weather.IrradianceKey)
            : RatedKwFromArea(area, section, weather);
        var ratedKw = unitKw * RenewableReader.ReadCount(section);

        var isClippedAtRating = area is null && readCurve is null;
        var maxLoad = isClippedAtRating ? 1 : double.PositiveInfinity;
        var linear = new PvCurve(ratedKw, maxLoad);
        return readCurve is null ? linear : readCurve(section, linear);
    }

    private static double RatedKwFromArea(Field area, Section section, Weather weather)
    {
        section.Forbid("area_m2", "rated_kw");
        WeatherReader.Require(area, weather.IrradianceWm2, Weather.IrradianceKey);
        var areaM2 = area.AsNumber(Bounds.NotNegative);
        var efficiency = section.Number("efficiency", Bounds.Efficiency);
        return areaM2 * efficiency * PvCurve.StandardIrradianceWm2 / WattsPerKw;
    }

    private static PvCurve ReadNoctCurve(Section section, PvCurve linear) =>
        linear with
        {
            Cells = ReadCellTemperature(section),
        };

    private static PvCurve ReadAirTemperatureCurve(Section section, PvCurve linear)
    {
        var coefficientPerC = section.Number("coefficient_per_c", CoefficientPerC, fallback: -0.005);
        var cellsAsWarmAsAir = new CellTemperature(CellTemperature.TestAirC, coefficientPerC);
        return linear with { Cells = cellsAsWarmAsAir };
    }

    private static PvCurve ReadLowLightCurve(Section section, PvCurve linear)
    {
        var kneeWm2 = section.Number("knee_w_m2", Bounds.Between(0, 1000), fallback: 150);
        return linear with { KneeWm2 = kneeWm2 };
    }

    /// <summary>Reads the temperature effect that a naive planner ignores. Any planner knows that of a curve.</summary>
    private static CellTemperature? ReadPlantCellTemperature(Section section, PvCurve curve, Weather weather)
    {
        var field = section.Optional("cell_temperature");
        var cells = field?.AsPreset(ReadCellTemperature, ("silicon", CellTemperature.Silicon));
        if (curve.Cells is not null && cells is not null)
            section.Forbid("a curve that already depends on temperature", "cell_temperature");

        if (curve.Cells is not null || cells is not null)
        {
            var keyThatNeedsIt = cells is null ? "curve" : "cell_temperature";
            WeatherReader.Require(section.Required(keyThatNeedsIt), weather.TemperatureC, Weather.TemperatureKey);
        }

        return cells;
    }

    private static CellTemperature ReadCellTemperature(Section section)
    {
        var defaults = CellTemperature.Silicon;
        var noctC = section.Number("noct_c", Bounds.Between(20, 80), defaults.NoctC);
        var coefficientPerC = section.Number("coefficient_per_c", CoefficientPerC, defaults.CoefficientPerC);
        return new CellTemperature(noctC, coefficientPerC);
    }

    private static PanelOrientation? ReadOrientation(Section section, SolarGeometry? sky)
    {
        if (section.Optional("tilt_deg") is not { } tilt)
            return null;
        if (sky is null)
        {
            tilt.Error(
                "needs the site's location.",
                "Add 'latitude' and 'longitude' under 'weather', or use a weather file."
            );
        }

        var tiltDeg = tilt.AsNumber(Bounds.Between(0, 90));
        var towardsEquatorDeg = sky?.LatitudeDeg < 0 ? NorthDeg : SouthDeg;
        var azimuthDeg = section.Optional("azimuth_deg")?.AsNumber(Bounds.Between(0, 360)) ?? towardsEquatorDeg;
        var albedo = section.Number("albedo", Bounds.Fraction, fallback: 0.2);
        var transposition = section
            .Optional("transposition")
            ?.AsChoice(("isotropic", Transposition.Isotropic), ("perez", Transposition.Perez));
        return new PanelOrientation(tiltDeg, azimuthDeg, albedo, transposition ?? Transposition.Isotropic);
    }
}
