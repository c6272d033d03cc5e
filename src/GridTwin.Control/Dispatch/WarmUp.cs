using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Starts generators and hydrogen units ahead of their plan by their start delay, so that they run on time.
/// </summary>
internal static class WarmUp
{
    /// <summary>Returns when the next unit must be started.</summary>
    public static Instant Apply(Dictionary<string, SetPoint> setPoints, Observation observation, Site site, Plan plan)
    {
        var now = observation.Now;
        var nextAt = Instant.MaxValue;
        foreach (var asset in site.Assets.Where(asset => asset is Generator or Hydrogen))
        {
            var series = plan.SetPoints[asset.Id];
            var startsAt = series.NextChangeAfter(now);
            if (series.At(now)?.PowerKw != 0 || series.At(startsAt) is not { PowerKw: not 0 } first)
                continue;

            var warmUpAt = WarmUpAt(asset, observation.States[asset.Id], startsAt, first.PowerKw);
            if (warmUpAt <= now)
                setPoints[asset.Id] = first;
            else
                nextAt = Instant.Min(nextAt, warmUpAt);
        }

        return nextAt;
    }

    private static Instant WarmUpAt(Asset asset, AssetState state, Instant startsAt, double powerKw) =>
        (asset, state) switch
        {
            (Generator generator, GeneratorState { IsOn: false } off) => Instant.Max(
                startsAt - generator.StartDelay,
                off.Since + generator.MinDown
            ),
            (Generator generator, GeneratorState { OutputKw: 0 }) => startsAt - generator.StartDelay,
            (Hydrogen hydrogen, _) => startsAt - (powerKw > 0 ? hydrogen.Electrolyser : hydrogen.FuelCell).StartDelay,
            _ => startsAt,
        };
}
