namespace GridTwin.Model;

/// <summary>A photovoltaic array. Its power is a given profile, or is modelled from the weather.</summary>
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
    public PanelOrientation? Orientation { get; init; }

    public override string Type => "pv";

    public override string WeatherKey => Weather.IrradianceKey;

    public override double RatingKw => Curve?.RatedKw ?? double.PositiveInfinity;

    public override Asset WithoutEffects(PlantEffects effects) =>
        (Pv)base.WithoutEffects(effects) with
        {
            CellTemperature = effects.KeepUnlessRemoved(PlantEffects.CellTemperature, CellTemperature),
            Converter = effects.KeepUnlessRemoved(PlantEffects.Losses, Converter),
        };

    public Profile IrradianceOnPanels(Weather weather)
    {
        var globalWm2 = Required(weather.IrradianceWm2);
        return Orientation is not null && weather.SolarGeometry is { } geometry
            ? geometry.IrradianceOn(Orientation, globalWm2)
            : globalWm2;
    }

    protected override Profile ModelKw(Weather weather)
    {
        var curve = Curve ?? throw new InvalidOperationException($"{Id} has no model.");
        var irradianceWm2 = IrradianceOnPanels(weather);
        if ((curve.Cells ?? CellTemperature) is { } cells)
        {
            var temperatureC = Required(weather.TemperatureC);
            irradianceWm2 = Profile.Combine(irradianceWm2, temperatureC, (wm2, airC) =>
                wm2 * cells.PowerFactor(wm2, airC)
            );
        }

        return irradianceWm2.Select(wm2 => OutputKw(curve, wm2));
    }

    private double OutputKw(PvCurve curve, double effectiveWm2)
    {
        var panelLoad = Math.Min(curve.MaxLoad, curve.LoadAt(effectiveWm2) * (1 - LossFraction));
        var converterFactor = Converter?.RelativeAt(panelLoad) ?? 1;
        return curve.RatedKw * Math.Min(curve.MaxLoad, panelLoad * converterFactor);
    }
}
