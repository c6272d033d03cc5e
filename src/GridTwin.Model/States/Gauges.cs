namespace GridTwin.Model;

/// <summary>
/// What an outside controller is shown of an asset: the range of set-points that it can follow now, and whichever
/// readings it has.
/// </summary>
internal readonly record struct Gauges(
    double MinKw,
    double MaxKw,
    double? Soc = null,
    double? CapacityKwh = null,
    double? PressureBar = null,
    bool? IsOn = null
);
