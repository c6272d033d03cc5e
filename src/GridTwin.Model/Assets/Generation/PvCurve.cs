namespace GridTwin.Model;

/// <summary>Output by irradiance, as both the planner and the plant know it.</summary>
/// <param name="RatedKw">At 1000 W/m² and 25 °C.</param>
/// <param name="MaxLoad">The share of that at which output is clipped.</param>
/// <param name="Cells">Null where temperature is left out.</param>
/// <param name="KneeWm2">Below it, output falls with the square of the irradiance.</param>
internal sealed record PvCurve(double RatedKw, double MaxLoad, CellTemperature? Cells = null, double KneeWm2 = 0)
{
    public const double StandardIrradianceWm2 = 1000;

    /// <summary>The output as a share of the rating, before clipping.</summary>
    public double LoadAt(double wm2)
    {
        var lowLightFactor = wm2 < KneeWm2 ? wm2 / KneeWm2 : 1;
        return wm2 / StandardIrradianceWm2 * lowLightFactor;
    }
}
