namespace GridTwin.Model;

internal sealed record Pv(
    string Id,
    Profile? PowerKw,
    double CostPerKwh,
    PvCurve? Curve,
    double LossFraction,
    CellTemperature? CellTemperature,
    EfficiencyCurve? Converter
) : Renewable(Id, PowerKw, CostPerKwh)
{
    /// <summary>Null where the panels lie flat.</summary>
    public PanelOrientation? Plane { get; init; }

    public override string Type => "pv";

    public override double RatingKw => Curve?.RatedKw ?? double.PositiveInfinity;

    public override Asset Without(PlantEffects effects) =>
        (Pv)base.Without(effects) with
        {
            CellTemperature = effects.Keep(PlantEffects.CellTemperature, CellTemperature),
            Converter = effects.Keep(PlantEffects.Losses, Converter),
        };

    protected override Profile ModelKw(Weather weather)
    {
        var curve = Curve ?? throw new InvalidOperationException($"{Id} has no model.");
        var irradiance =
            Plane is not null && weather.Sky is { } sky
                ? sky.On(Plane, Required(weather.IrradianceWm2))
                : Required(weather.IrradianceWm2);
        var effective = (curve.Cells ?? CellTemperature) is { } cells
            ? Profile.Combine(irradiance, Required(weather.TemperatureC), (wm2, airC) =>
                wm2 * cells.PowerFactor(wm2, airC)
            )
            : irradiance;
        return effective.Select(wm2 =>
        {
            var load = Math.Min(curve.MostLoad, curve.LoadAt(wm2) * (1 - LossFraction));
            return curve.RatedKw * Math.Min(curve.MostLoad, load * (Converter?.RelativeAt(load) ?? 1));
        });
    }
}

/// <summary>Output by irradiance, as both the planner and the plant know it.</summary>
/// <param name="RatedKw">At 1000 W/m² and 25 °C.</param>
/// <param name="MostLoad">The share of that at which output is clipped.</param>
/// <param name="Cells">Null where temperature is left out.</param>
/// <param name="KneeWm2">Below it, output falls with the square of the irradiance.</param>
internal sealed record PvCurve(double RatedKw, double MostLoad, CellTemperature? Cells = null, double KneeWm2 = 0)
{
    public const double StandardIrradianceWm2 = 1000;

    public double LoadAt(double wm2) => wm2 / StandardIrradianceWm2 * (wm2 < KneeWm2 ? wm2 / KneeWm2 : 1);
}

/// <summary>The NOCT model: cells run above the air in proportion to irradiance, and lose power above 25 °C.</summary>
internal sealed record CellTemperature(double NoctC, double CoefficientPerC)
{
    /// <summary>The air's temperature in the NOCT test. Cells with this NOCT are as warm as the air.</summary>
    public const double TestAirC = 20;

    public static CellTemperature Silicon { get; } = new(45, -0.004);

    public double PowerFactor(double irradianceWm2, double airC) =>
        Math.Max(0, 1 + (CoefficientPerC * (airC + ((NoctC - TestAirC) * irradianceWm2 / 800) - 25)));
}
