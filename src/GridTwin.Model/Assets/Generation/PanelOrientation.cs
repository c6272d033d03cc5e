namespace GridTwin.Model;

/// <summary>How the light on a tilted panel follows from the light on the ground.</summary>
internal enum Transposition
{
    /// <summary>An evenly bright sky, and no reflection.</summary>
    Isotropic,

    /// <summary>The <see cref="PerezSky"/>, less the <see cref="GlassReflection"/>.</summary>
    Perez,
}

/// <summary>Which way panels face. The azimuth is clockwise from north, so 180 is south.</summary>
internal sealed record PanelOrientation(double TiltDeg, double AzimuthDeg, double Albedo, Transposition Transposition);
