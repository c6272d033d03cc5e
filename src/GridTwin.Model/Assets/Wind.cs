namespace GridTwin.Model;

internal sealed record Wind(string Id, Profile? PowerKw, double CostPerKwh, double RatedKw, double CutInMs, double RatedMs, double CutOutMs)
    : Renewable(Id, PowerKw, CostPerKwh)
{
    public override string Type => "wind";

    protected override Profile ModelKw(Weather weather) => Required(weather.WindMs).Select(speed =>
        speed >= CutOutMs ? 0 : RatedKw * Math.Clamp((Cube(speed) - Cube(CutInMs)) / (Cube(RatedMs) - Cube(CutInMs)), 0, 1));

    private static double Cube(double value) => value * value * value;
}
