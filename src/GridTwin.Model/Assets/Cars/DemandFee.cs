namespace GridTwin.Model;

/// <summary>
/// A fee that depends on the share of its needed energy that a car can take during its stay. It falls in a straight
/// line from the highest fee, at a share of 0, to the lowest, at a share of 1.
/// </summary>
internal sealed record DemandFee(double MinPerKwh, double MaxPerKwh)
{
    public double PerKwh(double reachableKwh, double neededKwh)
    {
        var reachableShare = neededKwh > reachableKwh ? reachableKwh / neededKwh : 1;
        return double.Lerp(MaxPerKwh, MinPerKwh, reachableShare);
    }
}
