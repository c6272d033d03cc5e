namespace GridTwin.Studies;

/// <summary>Whether one signal of an asset still follows its model.</summary>
/// <param name="Asset">The asset's id.</param>
/// <param name="Signal">What was compared.</param>
/// <param name="Ratio">Measured over simulated, since the drift began or else overall. Null if not judged.</param>
/// <param name="StandardError">The standard error of the ratio.</param>
/// <param name="Since">When the drift began. Null without drift.</param>
/// <param name="Remark">What the drift may mean, or why it is not judged.</param>
internal sealed record Drift(
    string Asset,
    string Signal,
    double? Ratio,
    double? StandardError,
    Instant? Since,
    string Remark
)
{
    public const double DefaultTolerance = 0.05;

    public string Status =>
        this switch
        {
            { Since: not null } => "drift",
            { Ratio: null } => "not_judged",
            _ => "ok",
        };

    public static Drift NotJudged(Asset asset, string signal, string reason) =>
        new(asset.Id, signal, Ratio: null, StandardError: null, Since: null, reason);
}
