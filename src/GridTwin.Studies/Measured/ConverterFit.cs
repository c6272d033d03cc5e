namespace GridTwin.Studies;

/// <summary>The two parameters of a converter's loss curve, which come last in a fit. A table is not fitted.</summary>
internal static class ConverterFit
{
    private const string KeyPrefix = "converter.";

    public static FitParameter[] Parameters(EfficiencyCurve? stated)
    {
        if (stated is EfficiencyCurve.Table)
            return [];

        var losses = stated as EfficiencyCurve.Losses;
        var isExtra = stated is null;
        return
        [
            new($"{KeyPrefix}no_load_loss", losses?.NoLoad ?? 0, MaxHalfWidth: 0.005, isExtra),
            new($"{KeyPrefix}quadratic_loss", losses?.Quadratic ?? 0, MaxHalfWidth: 0.03, isExtra),
        ];
    }

    public static EfficiencyCurve CurveAt(EfficiencyCurve? stated, double[] values) =>
        stated is EfficiencyCurve.Table ? stated : new EfficiencyCurve.Losses(values[^2], values[^1]);

    public static bool Owns(FitParameter parameter) => parameter.Key.StartsWith(KeyPrefix, StringComparison.Ordinal);
}
