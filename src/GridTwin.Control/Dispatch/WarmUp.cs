using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>Starts slow assets ahead of their plan, so that they run on time.</summary>
internal static class WarmUp
{
    /// <summary>Returns when the next unit must be started.</summary>
    public static Instant Apply(Dictionary<string, SetPoint> setPoints, Observation observation, Site site, Plan plan)
    {
        var now = observation.Now;
        var nextAt = Instant.MaxValue;
        foreach (var asset in site.Assets.OfType<IStartsSlowly>())
        {
            var series = plan.SetPoints[asset.Id];
            var startsAt = series.NextChangeAfter(now);
            if (series.At(now)?.PowerKw != 0 || series.At(startsAt) is not { PowerKw: not 0 } first)
                continue;

            var warmUpAt = asset.WarmUpAt(observation.States[asset.Id], startsAt, first.PowerKw);
            if (warmUpAt <= now)
                setPoints[asset.Id] = first;
            else
                nextAt = Instant.Min(nextAt, warmUpAt);
        }

        return nextAt;
    }
}
