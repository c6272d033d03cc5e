namespace GridTwin.Model;

/// <summary>The unit vector towards the sun, and the sun's irradiance above the atmosphere.</summary>
internal readonly record struct SunPosition(double East, double North, double Up, double ExtraterrestrialWm2)
{
    private const double SolarConstantWm2 = 1367;
    private static readonly Instant J2000 = Instant.FromUtc(2000, 1, 1, 12, 0);

    /// <summary>Follows the low-precision formulas of the Astronomical Almanac.</summary>
    public static SunPosition At(Instant time, double latitudeDeg, double longitudeDeg)
    {
        var days = (time - J2000).TotalDays;
        var meanAnomaly = double.DegreesToRadians(357.528 + (0.9856003 * days));
        var meanLongitudeDeg = 280.460 + (0.9856474 * days);
        var eclipticLongitudeDeg =
            meanLongitudeDeg + (1.915 * Math.Sin(meanAnomaly)) + (0.020 * Math.Sin(2 * meanAnomaly));
        var obliquityDeg = 23.439 - (4e-7 * days);

        var (sinEcliptic, cosEcliptic) = Math.SinCos(double.DegreesToRadians(eclipticLongitudeDeg));
        var (sinObliquity, cosObliquity) = Math.SinCos(double.DegreesToRadians(obliquityDeg));
        var declination = Math.Asin(sinObliquity * sinEcliptic);
        var rightAscension = Math.Atan2(cosObliquity * sinEcliptic, cosEcliptic);
        var localSiderealTimeDeg = 280.46061837 + (360.98564736629 * days) + longitudeDeg;
        var hourAngle = double.DegreesToRadians(localSiderealTimeDeg) - rightAscension;

        var (sinDeclination, cosDeclination) = Math.SinCos(declination);
        var (sinHour, cosHour) = Math.SinCos(hourAngle);
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(latitudeDeg));
        return new SunPosition(
            East: -cosDeclination * sinHour,
            North: (cosLatitude * sinDeclination) - (sinLatitude * cosDeclination * cosHour),
            Up: (sinLatitude * sinDeclination) + (cosLatitude * cosDeclination * cosHour),
            ExtraterrestrialWm2: SolarConstantWm2 * (1 + (0.0334 * Math.Cos(meanAnomaly)))
        );
    }
}
