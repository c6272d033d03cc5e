namespace GridTwin.Model;

/// <summary>
/// The share of the light that enters a panel's glass, relative to light that strikes it squarely. This is the model
/// of Martin and Ruiz (2001), with their coefficient for clean glass on silicon.
/// </summary>
internal static class GlassReflection
{
    private const double AngularLoss = 0.16;
    private const double LinearFactor = 4 / (3 * Math.PI);
    private const double QuadraticFactor = (0.5 * AngularLoss) - 0.154;

    public static double BeamShare(double cosIncidence) =>
        (1 - Math.Exp(-Math.Max(0, cosIncidence) / AngularLoss)) / (1 - Math.Exp(-1 / AngularLoss));

    public static double SkyShare(double tiltRad) => DiffuseShare(Math.PI - tiltRad);

    public static double GroundShare(double tiltRad) => DiffuseShare(tiltRad);

    /// <summary>For even light from a wedge of this angle, one of whose faces is the panel.</summary>
    private static double DiffuseShare(double wedgeRad)
    {
        var (sin, cos) = Math.SinCos(wedgeRad);
        if (cos == 1)
            return 0;

        var view = sin + ((wedgeRad - sin) / (1 - cos));
        return 1 - Math.Exp(-(LinearFactor + (QuadraticFactor * view)) * view / AngularLoss);
    }
}
