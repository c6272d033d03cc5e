namespace GridTwin.Model;

internal sealed record Pv(string Id, Profile? PowerKw, double CostPerKwh, double RatedKw, double LossFraction, CellTemperature? CellTemperature, EfficiencyCurve? Converter)
    : Renewable(Id, PowerKw, CostPerKwh)
{
    private const double StandardIrradianceWm2 = 1000;

    public override string Type => "pv";

    public override Asset Without(Effects effects) =>
        (Pv)base.Without(effects) with { CellTemperature = effects.Keep(Effects.CellTemperature, CellTemperature), Converter = effects.Keep(Effects.Losses, Converter) };

    protected override Profile ModelKw(Weather weather)
    {
        var irradiance = Required(weather.IrradianceWm2);
        var effective = CellTemperature is { } cells
            ? Profile.Combine(irradiance, Required(weather.TemperatureC), (wm2, airC) => wm2 * cells.PowerFactor(wm2, airC))
            : irradiance;
        return effective.Select(wm2 =>
        {
            var load = Math.Min(1, wm2 / StandardIrradianceWm2 * (1 - LossFraction));
            return RatedKw * Math.Min(1, load * (Converter?.RelativeAt(load) ?? 1));
        });
    }
}

/// <summary>The NOCT model: cells run above the air in proportion to irradiance, and lose power above 25 °C.</summary>
internal sealed record CellTemperature(double NoctC, double CoefficientPerC)
{
    public static CellTemperature Silicon { get; } = new(45, -0.004);

    public double PowerFactor(double irradianceWm2, double airC) =>
        Math.Max(0, 1 + (CoefficientPerC * (airC + ((NoctC - 20) * irradianceWm2 / 800) - 25)));
}
