namespace GridTwin.Studies;

/// <summary>What telemetry says of one asset.</summary>
/// <param name="Asset">The asset as the twin has it.</param>
/// <param name="Estimates">One for each parameter.</param>
/// <param name="Unit">The unit of the errors.</param>
/// <param name="RmsBefore">The error on the held-out data, with the twin's values. Null with too little data.</param>
/// <param name="RmsAfter">The same with the fitted values.</param>
/// <param name="Overlay">The keys to set on the asset.</param>
/// <param name="Remark">What the estimates rest on, or what is missing.</param>
internal sealed record AssetCalibration(
    Asset Asset,
    IReadOnlyList<ParameterEstimate> Estimates,
    string Unit,
    double? RmsBefore,
    double? RmsAfter,
    IReadOnlyList<(string Key, double Value)> Overlay,
    string Remark
)
{
    private const double MaxValue = 1e9;

    /// <summary>Fits an asset's parameters by least squares.</summary>
    /// <param name="asset">The asset as the twin has it.</param>
    /// <param name="parameters">The least important come last.</param>
    /// <param name="unit">The unit of the model's values.</param>
    /// <param name="model">Null if the telemetry lacks a signal that it needs.</param>
    /// <param name="neededSignals">Names those signals for the remark.</param>
    public static AssetCalibration Fit(
        Asset asset,
        FitParameter[] parameters,
        string unit,
        TelemetryModel? model,
        string neededSignals
    )
    {
        var (estimates, rmsBefore, rmsAfter) = new LeastSquares(parameters, model ?? (_ => [])).Fit();
        var remark = model is null
            ? $"Calibration needs {neededSignals}."
            : RemarkOn(estimates, hasEnoughData: rmsBefore is not null);
        return new AssetCalibration(asset, estimates, unit, rmsBefore, rmsAfter, OverlayOf(estimates), remark);
    }

    private static string RemarkOn(List<ParameterEstimate> estimates, bool hasEnoughData)
    {
        if (!hasEnoughData)
            return "There is too little data. Calibration needs at least 16 hours of telemetry.";

        var someAreFitted = estimates.Exists(estimate => estimate.IsDetermined);
        var someAreAssumed = estimates.Exists(estimate => !estimate.IsDetermined && !estimate.Parameter.IsExtra);
        return someAreFitted && someAreAssumed
            ? "The fit assumes the twin's values for the parameters that the data does not determine."
            : "";
    }

    private static List<(string Key, double Value)> OverlayOf(List<ParameterEstimate> estimates)
    {
        // A converter's curve is written whole, or not at all.
        var writesCurve = estimates.Exists(estimate => estimate.IsDetermined && ConverterFit.Owns(estimate.Parameter));
        var overlay = new List<(string Key, double Value)>();
        foreach (var estimate in estimates)
        {
            var isWritten = ConverterFit.Owns(estimate.Parameter) ? writesCurve : estimate.IsDetermined;
            if (!isWritten)
                continue;

            var key = estimate.Parameter.Key;
            var maxValue = key.EndsWith("efficiency", StringComparison.Ordinal) ? 1 : MaxValue;
            overlay.Add((key, Math.Clamp(estimate.Value, 0, maxValue)));
        }

        return overlay;
    }
}
