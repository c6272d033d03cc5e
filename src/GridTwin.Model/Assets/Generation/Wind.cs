namespace GridTwin.Model;

/// <summary>How output rises from the cut-in speed to the rated one.</summary>
internal enum WindCurve
{
    Cubic,
    Linear,
    Quadratic,
}

/// <summary>A wind turbine. Its power is a given profile, or follows from the wind speed by its power curve.</summary>
internal sealed record Wind(
    string Id,
    Profile? PowerKw,
    double CostPerKwh,
    double RatedKw,
    double CutInMs,
    double RatedMs,
    double CutOutMs,
    WindCurve Curve = WindCurve.Cubic
) : Renewable(Id, PowerKw, CostPerKwh)
{
    /// <summary>
    /// The hub's height, and the exponent of the power law by which the wind speed grows with height. Null takes the
    /// speed as it is given.
    /// </summary>
    public (double HeightM, double Shear)? Hub { get; init; }

    public override string Type => "wind";

    public override string WeatherKey => Weather.WindKey;

    public override double RatingKw => PowerKw is null ? RatedKw : double.PositiveInfinity;

    /// <summary>A + B·v + C·v², through 0 at cut-in, 1 at the rated speed, and the cube law midway.</summary>
    public (double A, double B, double C) Parabola
    {
        get
        {
            var middleMs = (CutInMs + RatedMs) / 2;
            var spanMs = RatedMs - CutInMs;
            var c = (2 - (4 * Cube(middleMs / RatedMs))) / (spanMs * spanMs);
            var b = (1 / spanMs) - (2 * c * middleMs);
            var a = -CutInMs * (b + (c * CutInMs));
            return (a, b, c);
        }
    }

    protected override Profile ModelKw(Weather weather) =>
        Required(weather.WindMs).Select(speedMs => SpeedAtHubMs(speedMs, weather.WindHeightM)).Select(OutputKw);

    private static double Cube(double value) => value * value * value;

    private double SpeedAtHubMs(double speedMs, double measuredAtM) =>
        Hub is { } hub ? speedMs * Math.Pow(hub.HeightM / measuredAtM, hub.Shear) : speedMs;

    private double OutputKw(double speedMs)
    {
        if (speedMs <= CutInMs || speedMs >= CutOutMs)
            return 0;
        if (speedMs >= RatedMs)
            return RatedKw;
        return RatedKw * Math.Clamp(LoadAt(speedMs), 0, 1);
    }

    private double LoadAt(double speedMs) =>
        Curve switch
        {
            WindCurve.Linear => (speedMs - CutInMs) / (RatedMs - CutInMs),
            WindCurve.Quadratic => QuadraticLoadAt(speedMs),
            _ => (Cube(speedMs) - Cube(CutInMs)) / (Cube(RatedMs) - Cube(CutInMs)),
        };

    private double QuadraticLoadAt(double speedMs)
    {
        var (a, b, c) = Parabola;
        return a + (b * speedMs) + (c * speedMs * speedMs);
    }
}
