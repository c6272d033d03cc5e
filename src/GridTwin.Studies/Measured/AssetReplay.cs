namespace GridTwin.Studies;

/// <summary>
/// One asset, measured and simulated, step by step. Powers are means over the step, levels are those at its end, and
/// NaN stands for a value that is not known.
/// </summary>
internal sealed record AssetReplay(
    Asset Asset,
    double[] MeasuredKw,
    double[] SimulatedKw,
    Quantity? Level,
    double[] MeasuredLevel,
    double[] SimulatedLevel
);
