namespace GridTwin.Model;

/// <summary>Which way panels face. The azimuth is clockwise from north, so 180 is south.</summary>
internal sealed record PanelOrientation(double TiltDeg, double AzimuthDeg, double Albedo);
