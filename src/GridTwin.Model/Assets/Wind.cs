namespace GridTwin.Model;

/// <summary>How output rises from the cut-in speed to the rated one.</summary>
internal enum WindCurve
{
    Cubic,
    Linear,
    Quadratic,
}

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
    /// <summary>The hub's height, and the exponent by which the speed grows with height. Null takes the speed as it is given.</summary>
    public (double HeightM, double Shear)? Hub { get; init; }

    public override string Type => "wind";

    public override double RatingKw => PowerKw is null ? RatedKw : double.PositiveInfinity;

    /// <summary>A + B·v + C·v², through 0 at cut-in, 1 at the rated speed, and the cube law midway.</summary>
    public (double A, double B, double C) Parabola
    {
        get
        {
            var (middleMs, spanMs) = ((CutInMs + RatedMs) / 2, RatedMs - CutInMs);
            var c = (2 - (4 * Cube(middleMs / RatedMs))) / (spanMs * spanMs);
            var b = (1 / spanMs) - (2 * c * middleMs);
            return (-CutInMs * (b + (c * CutInMs)), b, c);
        }
    }

    protected override Profile ModelKw(Weather weather) =>
        Required(weather.WindMs)
            .Select(speed =>
                Hub is var (heightM, shear) ? speed * Math.Pow(heightM / weather.WindHeightM, shear) : speed
            )
            .Select(speed =>
                speed <= CutInMs || speed >= CutOutMs
                    ? 0
                    : RatedKw * (speed >= RatedMs ? 1 : Math.Clamp(LoadAt(speed), 0, 1))
            );

    private static double Cube(double value) => value * value * value;

    private double LoadAt(double speed) =>
        Curve switch
        {
            WindCurve.Linear => (speed - CutInMs) / (RatedMs - CutInMs),
            WindCurve.Quadratic when Parabola is var (a, b, c) => a + (b * speed) + (c * speed * speed),
            _ => (Cube(speed) - Cube(CutInMs)) / (Cube(RatedMs) - Cube(CutInMs)),
        };
}
