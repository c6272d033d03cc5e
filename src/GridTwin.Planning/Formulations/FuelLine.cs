namespace GridTwin.Planning;

/// <summary>
/// A running generator's fuel as a straight line in its output. Fuel counts as output at full-load efficiency.
/// </summary>
internal readonly record struct FuelLine(double IdleKw, double Slope)
{
    public static FuelLine AtFullLoad { get; } = new(IdleKw: 0, Slope: 1);

    /// <summary>The chord of its part-load curve, from its minimum output to its rating.</summary>
    public static FuelLine Of(Generator generator)
    {
        var minKw = generator.MinRunningKw;
        if (generator.PartLoad is null || minKw >= generator.MaxKw)
            return AtFullLoad;

        var fuelAtMinKw = minKw * generator.FuelFactorAt(minKw);
        var fuelAtMaxKw = generator.MaxKw * generator.FuelFactorAt(generator.MaxKw);
        var slope = (fuelAtMaxKw - fuelAtMinKw) / (generator.MaxKw - minKw);
        return new FuelLine(fuelAtMinKw - (slope * minKw), slope);
    }
}
