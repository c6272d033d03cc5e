namespace GridTwin.Model;

/// <summary>
/// The sky model of Perez et al. (1990). It moves a part of the diffuse light to a disc around the sun and to a band at
/// the horizon, by how clear and how bright the sky is.
/// </summary>
internal static class PerezSky
{
    private const double ClearnessZenithFactor = 1.041;

    // The model counts the disc as no lower than 5° above the horizon.
    private static readonly double MinCosZenith = Math.Cos(double.DegreesToRadians(85));

    // The published fit to all sites, from an overcast sky to a clear one.
    private static readonly SkyClass[] Classes =
    [
        new(BelowClearness: 1.065, Circumsolar: new(-0.008, 0.588, -0.062), Horizon: new(-0.060, 0.072, -0.022)),
        new(BelowClearness: 1.23, Circumsolar: new(0.130, 0.683, -0.151), Horizon: new(-0.019, 0.066, -0.029)),
        new(BelowClearness: 1.5, Circumsolar: new(0.330, 0.487, -0.221), Horizon: new(0.055, -0.064, -0.026)),
        new(BelowClearness: 1.95, Circumsolar: new(0.568, 0.187, -0.295), Horizon: new(0.109, -0.152, -0.014)),
        new(BelowClearness: 2.8, Circumsolar: new(0.873, -0.392, -0.362), Horizon: new(0.226, -0.462, 0.001)),
        new(BelowClearness: 4.5, Circumsolar: new(1.132, -1.237, -0.412), Horizon: new(0.288, -0.823, 0.056)),
        new(BelowClearness: 6.2, Circumsolar: new(1.060, -1.600, -0.359), Horizon: new(0.264, -1.127, 0.131)),
        new(double.PositiveInfinity, Circumsolar: new(0.678, -0.327, -0.250), Horizon: new(0.156, -1.377, 0.251)),
    ];

    /// <summary>The diffuse light from the sky on a plane. The sun must be above the horizon.</summary>
    public static double OnPlaneWm2(
        double diffuseWm2,
        double directNormalWm2,
        SunPosition sun,
        double tiltRad,
        double cosIncidence
    )
    {
        if (diffuseWm2 <= 0)
            return 0;

        var zenithRad = Math.Acos(Math.Min(1, sun.Up));
        var zenithTerm = ClearnessZenithFactor * Math.Pow(zenithRad, 3);
        var clearness = (((diffuseWm2 + directNormalWm2) / diffuseWm2) + zenithTerm) / (1 + zenithTerm);
        var brightness = diffuseWm2 * AirMass(zenithRad) / sun.ExtraterrestrialWm2;

        var sky = Array.Find(Classes, candidate => clearness < candidate.BelowClearness) ?? Classes[^1];
        var circumsolarShare = Math.Max(0, sky.Circumsolar.At(brightness, zenithRad));
        var fromDome = (1 - circumsolarShare) * (1 + Math.Cos(tiltRad)) / 2;
        var fromDisc = circumsolarShare * Math.Max(0, cosIncidence) / Math.Max(MinCosZenith, sun.Up);
        var fromHorizon = sky.Horizon.At(brightness, zenithRad) * Math.Sin(tiltRad);
        return diffuseWm2 * Math.Max(0, fromDome + fromDisc + fromHorizon);
    }

    /// <summary>The relative air mass of Kasten and Young (1989).</summary>
    private static double AirMass(double zenithRad) =>
        1 / (Math.Cos(zenithRad) + (0.50572 * Math.Pow(96.07995 - double.RadiansToDegrees(zenithRad), -1.6364)));

    private sealed record SkyClass(double BelowClearness, Brightening Circumsolar, Brightening Horizon);

    private readonly record struct Brightening(double Constant, double PerBrightness, double PerZenithRad)
    {
        public double At(double brightness, double zenithRad) =>
            Constant + (PerBrightness * brightness) + (PerZenithRad * zenithRad);
    }
}
