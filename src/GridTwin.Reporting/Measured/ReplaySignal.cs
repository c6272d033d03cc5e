using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>One quantity of one asset in a replay, with a value a step. A step that has no value holds NaN.</summary>
internal sealed record ReplaySignal(string Asset, string Name, double[] Measured, double[] Simulated)
{
    /// <summary>Every asset's power, and its level if it is a store.</summary>
    public static IEnumerable<ReplaySignal> AllOf(Replay replay)
    {
        foreach (var asset in replay.Assets)
        {
            yield return new ReplaySignal(asset.Asset.Id, Measurements.PowerKw, asset.MeasuredKw, asset.SimulatedKw);
            if (asset.Level is { } level)
                yield return new ReplaySignal(asset.Asset.Id, level.Name, asset.MeasuredLevel, asset.SimulatedLevel);
        }
    }

    public IEnumerable<double> Errors() => Measured.Zip(Simulated, (measured, simulated) => measured - simulated);
}
