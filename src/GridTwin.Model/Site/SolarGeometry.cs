namespace GridTwin.Model;

/// <summary>Which way panels face. The azimuth is clockwise from north, so 180 is south.</summary>
internal sealed record PanelOrientation(double TiltDeg, double AzimuthDeg, double Albedo);

/// <summary>What turns the irradiance on the horizontal into that on a tilted plane.</summary>
/// <param name="LatitudeDeg">North is positive.</param>
/// <param name="LongitudeDeg">East is positive.</param>
/// <param name="DiffuseFraction">Null where it must be estimated.</param>
/// <param name="Steps">The time for which it is worked out.</param>
/// <param name="IsLevel">The result is level within each of these steps.</param>
internal sealed record SolarGeometry(
    double LatitudeDeg,
    double LongitudeDeg,
    Profile? DiffuseFraction,
    TimeGrid Steps,
    bool IsLevel = false
)
{
    private const double SolarConstantWm2 = 1367;

    // Nearer the horizon than 3°, dividing by the sun's height would turn small errors into large beams.
    private const double LowestCosZenith = 0.052;

    private static readonly Duration LongestPart = Duration.FromMinutes(15);

    /// <summary>The isotropic sky of Liu and Jordan: the beam by its angle, and the parts of the sky and the ground that the plane sees.</summary>
    public Profile On(PanelOrientation plane, Profile globalWm2)
    {
        var perStep = (int)Math.Ceiling(Steps.Step / LongestPart);
        var parts = new TimeGrid(Steps.Start, Steps.Step / perStep, Steps.Count * perStep, Steps.Zone);
        var onPlane = globalWm2.WithSteps(
            parts,
            globalWm2
                .Means(parts)
                .Select((wm2, part) => wm2 > 0 ? At(plane, wm2, parts.At(part) + (parts.Step / 2)) : 0)
        );
        return IsLevel ? onPlane.Resampled(Steps) : onPlane;
    }

    /// <summary>Erbs, Klein and Duffie's diffuse fraction, by how much of the sun above the air reaches the ground.</summary>
    private static double EstimatedDiffuse(double clearness) =>
        clearness switch
        {
            <= 0.22 => 1 - (0.09 * clearness),
            <= 0.8 => 0.9511
                + (clearness * (-0.1604 + (clearness * (4.388 + (clearness * (-16.638 + (clearness * 12.336))))))),
            _ => 0.165,
        };

    private double At(PanelOrientation plane, double globalWm2, Instant time)
    {
        var (east, north, up, aboveAirWm2) = Sun(time);
        var ((sinTilt, cosTilt), (sinAzimuth, cosAzimuth)) = (
            Math.SinCos(double.DegreesToRadians(plane.TiltDeg)),
            Math.SinCos(double.DegreesToRadians(plane.AzimuthDeg))
        );
        var diffuse =
            up < LowestCosZenith ? 1 : DiffuseFraction?.At(time) ?? EstimatedDiffuse(globalWm2 / (aboveAirWm2 * up));
        var beamWm2 = diffuse < 1 ? Math.Min(aboveAirWm2, globalWm2 * (1 - diffuse) / up) : 0;
        var cosIncidence = (sinTilt * ((east * sinAzimuth) + (north * cosAzimuth))) + (cosTilt * up);
        return (beamWm2 * Math.Max(0, cosIncidence))
            + ((globalWm2 - (beamWm2 * up)) * (1 + cosTilt) / 2)
            + (globalWm2 * plane.Albedo * (1 - cosTilt) / 2);
    }

    /// <summary>The direction of the sun, by the low-precision formulas of the Astronomical Almanac, and its irradiance above the air.</summary>
    private (double East, double North, double Up, double Wm2) Sun(Instant time)
    {
        var days = (time - Instant.FromUtc(2000, 1, 1, 12, 0)).TotalDays;
        var anomaly = double.DegreesToRadians(357.528 + (0.9856003 * days));
        var (sinLongitude, cosLongitude) = Math.SinCos(
            double.DegreesToRadians(
                280.460 + (0.9856474 * days) + (1.915 * Math.Sin(anomaly)) + (0.020 * Math.Sin(2 * anomaly))
            )
        );
        var (sinObliquity, cosObliquity) = Math.SinCos(double.DegreesToRadians(23.439 - (4e-7 * days)));
        var (sinDeclination, cosDeclination) = Math.SinCos(Math.Asin(sinObliquity * sinLongitude));
        var (sinHour, cosHour) = Math.SinCos(
            double.DegreesToRadians(280.46061837 + (360.98564736629 * days) + LongitudeDeg)
                - Math.Atan2(cosObliquity * sinLongitude, cosLongitude)
        );
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(LatitudeDeg));
        return (
            -cosDeclination * sinHour,
            (cosLatitude * sinDeclination) - (sinLatitude * cosDeclination * cosHour),
            (sinLatitude * sinDeclination) + (cosLatitude * cosDeclination * cosHour),
            SolarConstantWm2 * (1 + (0.0334 * Math.Cos(anomaly)))
        );
    }
}
