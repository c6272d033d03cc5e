namespace GridTwin.Model;

/// <summary>
/// The nominal operating cell temperature (NOCT) model. Cells are warmer than the air in proportion to the irradiance,
/// and lose power above 25 °C.
/// </summary>
internal sealed record CellTemperature(double NoctC, double CoefficientPerC)
{
    /// <summary>The air's temperature in the NOCT test. Cells with this NOCT are as warm as the air.</summary>
    public const double TestAirC = 20;

    private const double TestIrradianceWm2 = 800;
    private const double RatedCellC = 25;

    public static CellTemperature Silicon { get; } = new(NoctC: 45, CoefficientPerC: -0.004);

    public double PowerFactor(double irradianceWm2, double airC)
    {
        var cellC = airC + ((NoctC - TestAirC) * irradianceWm2 / TestIrradianceWm2);
        return Math.Max(0, 1 + (CoefficientPerC * (cellC - RatedCellC)));
    }
}
