namespace GridTwin.Model;

/// <summary>
/// Transposes global horizontal irradiance to a tilted plane. It splits the irradiance into beam and diffuse parts, by
/// the Erbs correlation unless the split is given, and then applies the plane's <see cref="Transposition"/>.
/// </summary>
/// <param name="LatitudeDeg">North is positive.</param>
/// <param name="LongitudeDeg">East is positive.</param>
/// <param name="DiffuseFraction">Null where it must be estimated.</param>
/// <param name="Steps">The time for which the result is worked out.</param>
/// <param name="IsAveraged">The result is averaged over each of these steps.</param>
internal sealed record SolarGeometry(
    double LatitudeDeg,
    double LongitudeDeg,
    Profile? DiffuseFraction,
    TimeGrid Steps,
    bool IsAveraged = false
)
{
    // Nearer the horizon than 3°, dividing by the sun's height would turn small errors into large beams.
    private const double MinCosZenith = 0.052;

    // The sun moves too far in a long step, so steps are divided into parts.
    private static readonly Duration MaxPartLength = Duration.FromMinutes(15);

    /// <summary>The irradiance on a plane, from the global horizontal irradiance.</summary>
    public Profile IrradianceOn(PanelOrientation plane, Profile globalWm2)
    {
        var partsPerStep = (int)Math.Ceiling(Steps.Step / MaxPartLength);
        var parts = new TimeGrid(Steps.Start, Steps.Step / partsPerStep, Steps.Count * partsPerStep, Steps.Zone);
        Instant MiddleOf(int part) => parts.At(part) + (parts.Step / 2);

        var values = globalWm2.Means(parts).Select((wm2, part) => wm2 > 0 ? PlaneWm2(plane, wm2, MiddleOf(part)) : 0);
        var onPlane = globalWm2.WithSteps(parts, values);
        return IsAveraged ? onPlane.Resampled(Steps) : onPlane;
    }

    /// <summary>
    /// The correlation of Erbs, Klein and Duffie between the clearness index and the diffuse fraction.
    /// </summary>
    private static double ErbsDiffuseFraction(double kt) =>
        kt switch
        {
            <= 0.22 => 1 - (0.09 * kt),
            <= 0.8 => 0.9511 + (kt * (-0.1604 + (kt * (4.388 + (kt * (-16.638 + (kt * 12.336))))))),
            _ => 0.165,
        };

    private double PlaneWm2(PanelOrientation plane, double globalWm2, Instant time)
    {
        var sun = SunPosition.At(time, LatitudeDeg, LongitudeDeg);
        var diffuseFraction = DiffuseFractionAt(time, sun, globalWm2);
        var directNormalWm2 =
            diffuseFraction < 1 ? Math.Min(sun.ExtraterrestrialWm2, globalWm2 * (1 - diffuseFraction) / sun.Up) : 0;

        var tiltRad = double.DegreesToRadians(plane.TiltDeg);
        var (sinTilt, cosTilt) = Math.SinCos(tiltRad);
        var (sinAzimuth, cosAzimuth) = Math.SinCos(double.DegreesToRadians(plane.AzimuthDeg));
        var cosIncidence = (sinTilt * ((sun.East * sinAzimuth) + (sun.North * cosAzimuth))) + (cosTilt * sun.Up);

        var beamWm2 = directNormalWm2 * Math.Max(0, cosIncidence);
        var diffuseWm2 = globalWm2 - (directNormalWm2 * sun.Up);
        var fromSkyWm2 = diffuseWm2 * (1 + cosTilt) / 2;
        var fromGroundWm2 = globalWm2 * plane.Albedo * (1 - cosTilt) / 2;
        if (plane.Transposition == Transposition.Isotropic)
            return beamWm2 + fromSkyWm2 + fromGroundWm2;

        if (sun.Up >= MinCosZenith)
            fromSkyWm2 = PerezSky.OnPlaneWm2(diffuseWm2, directNormalWm2, sun, tiltRad, cosIncidence);
        return (beamWm2 * GlassReflection.BeamShare(cosIncidence))
            + (fromSkyWm2 * GlassReflection.SkyShare(tiltRad))
            + (fromGroundWm2 * GlassReflection.GroundShare(tiltRad));
    }

    private double DiffuseFractionAt(Instant time, SunPosition sun, double globalWm2)
    {
        if (sun.Up < MinCosZenith)
            return 1;

        var clearnessIndex = globalWm2 / (sun.ExtraterrestrialWm2 * sun.Up);
        return DiffuseFraction?.At(time) ?? ErbsDiffuseFraction(clearnessIndex);
    }
}
