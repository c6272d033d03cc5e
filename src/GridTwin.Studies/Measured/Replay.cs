using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>One asset, measured and simulated, step by step. Powers are means, levels are those at the step's end, and NaN is not known.</summary>
internal sealed record AssetReplay(
    Asset Asset,
    double[] MeasuredKw,
    double[] SimulatedKw,
    Quantity? Level,
    double[] MeasuredLevel,
    double[] SimulatedLevel
);

/// <summary>Drives each asset's plant model with the measured set-points and weather, and holds the result against the meters.</summary>
internal sealed class Replay
{
    private readonly MeasuredSite _measured;
    private readonly Dictionary<string, bool> _hasWeather;

    public Replay(MeasuredSite measured, double tolerance)
    {
        (_measured, _hasWeather) = (
            measured,
            measured.Site.Assets.ToDictionary(asset => asset.Id, asset => measured.WeatherOf(asset) is not null)
        );
        var assets = Site.Assets.Select(Of).ToList();
        Assets =
        [
            .. assets.Select(each =>
                each.Asset is Grid && new Network(Site.Assets).IsPlain
                    ? each with
                    {
                        SimulatedKw = Balance(assets),
                    }
                    : each
            ),
        ];
        Drifts = [.. Assets.SelectMany(each => Judge(each, tolerance))];
    }

    public Site Site => _measured.Site;

    public IReadOnlyList<AssetReplay> Assets { get; }

    public IReadOnlyList<Drift> Drifts { get; }

    public bool HasDrift => Drifts.Any(drift => drift.Since is not null);

    private TimeGrid Steps => Site.Time;

    private static Asset StartingAt(Asset asset, Quantity quantity, double level) =>
        asset.Storage is { } storage ? storage.Holding(storage.KwhOf(quantity, level)) : asset;

    private double[] Unknown() => [.. Enumerable.Repeat(double.NaN, Steps.Count)];

    private AssetReplay Of(Asset asset)
    {
        var (powerKw, setPointKw) = (_measured.PowerKw(asset), _measured.SetPointKw(asset));
        var (level, levels) = _measured.Levels(asset).FirstOrDefault();
        double[] measuredLevel = levels is null
            ? Unknown()
            : [.. Enumerable.Range(1, Steps.Count).Select(step => levels.LevelAt(Steps.At(step)))];
        var replay = new AssetReplay(
            asset,
            powerKw?.Means(Steps) ?? Unknown(),
            Unknown(),
            level,
            measuredLevel,
            Unknown()
        );
        return asset switch
        {
            Renewable or Load => replay with
            {
                SimulatedKw = _measured.WhereKnown(
                    asset,
                    Drive(replay, asset is Load ? null : setPointKw, null).SimulatedKw
                ),
            },
            { Storage: not null } or Generator when (setPointKw ?? powerKw) is { } commandKw => Drive(
                replay,
                commandKw,
                levels
            ),

            // Single cars are not measured, so these are taken to follow their set-points.
            _ => replay with
            {
                SimulatedKw = asset is CarPark or Vehicle ? setPointKw?.Means(Steps) ?? Unknown() : Unknown(),
            },
        };
    }

    /// <summary>A store starts each stretch from its measured level, so that an old error is not counted again and again.</summary>
    private AssetReplay Drive(AssetReplay replay, Profile? commandKw, TelemetrySeries? levels)
    {
        var (asset, physics) = (replay.Asset, (Physics?)null);
        for (var step = 0; step < Steps.Count; step++)
        {
            var (from, to) = (Steps.At(step), Steps.At(step + 1));
            var isDue =
                physics is null
                || TelemetryBlock.NumberOf(from, TelemetryBlock.Shortest)
                    != TelemetryBlock.NumberOf(from - Steps.Step, TelemetryBlock.Shortest);
            if (levels is null)
            {
                physics ??= Plant.PhysicsOf(asset, Site with { Time = Steps.Slice(step, Steps.Count) });
            }
            else if (isDue && replay.Level is { } quantity && levels.LevelAt(from) is not double.NaN and var level)
            {
                physics = Plant.PhysicsOf(
                    StartingAt(asset, quantity, level),
                    Site with
                    {
                        Time = Steps.Slice(step, Steps.Count),
                    }
                );
            }

            if (asset is not Renewable && commandKw?.Mean(from, to) is double.NaN)
                physics = null;
            if (physics is null)
                continue;

            var kwh = 0.0;
            for (Instant now = from, next; now < to; now = next)
            {
                var reading = physics.Step(
                    new(now, commandKw?.At(now) is { } kw and not double.NaN ? new SetPoint(kw) : null)
                );
                next = Instant.Max(
                    now + Duration.FromTicks(1),
                    Instant.Min(to, Instant.Min(reading.NextChange, commandKw?.NextChangeAfter(now) ?? to))
                );
                kwh += reading.PowerKw * now.HoursUntil(next);
                if (next >= to && reading.Levels.Find(each => each.Quantity == replay.Level).After is { } after)
                    replay.SimulatedLevel[step] = after(now.HoursUntil(to));
            }

            replay.SimulatedKw[step] = kwh / Steps.StepHours;
        }

        return replay;
    }

    /// <summary>A load counts as it was measured, since its profile is only a forecast.</summary>
    private double[] Balance(List<AssetReplay> assets) =>
        [
            .. Enumerable
                .Range(0, Steps.Count)
                .Select(step =>
                    assets
                        .Where(each => each.Asset is not Grid && each.Asset.DrawSign != 0)
                        .Sum(each =>
                        {
                            var isForecast =
                                each.Asset is Load || (each.Asset is Renewable && !_hasWeather[each.Asset.Id]);
                            var (first, second) = isForecast
                                ? (each.MeasuredKw[step], each.SimulatedKw[step])
                                : (each.SimulatedKw[step], each.MeasuredKw[step]);
                            return each.Asset.DrawSign * (double.IsNaN(first) ? second : first);
                        })
                ),
        ];

    private IEnumerable<Drift> Judge(AssetReplay replay, double tolerance)
    {
        var asset = replay.Asset;
        if (asset is Load or Grid or Feeder or Reserve || _measured.PowerKw(asset) is not { } powerKw)
            yield break;
        static string MoreOrLess(double ratio) =>
            $"{Math.Round(100 * Math.Abs(ratio - 1))}% {(ratio > 1 ? "more" : "less")}";
        foreach (var (quantity, levels) in _measured.Levels(asset).Take(1))
        {
            yield return Drift.Judge(
                asset,
                quantity.Name,
                new StoreLog(quantity, levels, powerKw).Against(asset, asset),
                tolerance,
                ratio =>
                    $"The level moves {MoreOrLess(ratio)} than the power explains{(quantity == Quantity.Soc && ratio > 0.2 ? $", as with a capacity of {asset.Storage?.KwhAt(1) / ratio:F1} kWh" : "")}."
            );
        }

        var whyNot = asset switch
        {
            Renewable => _hasWeather[asset.Id] ? null : "It needs a model and measured weather.",
            _ => _measured.SetPointKw(asset) is null ? "Its set-points are not measured." : null,
        };
        yield return whyNot is not null
            ? Drift.NotJudged(asset, Measurements.PowerKw, whyNot)
            : Drift.Judge(
                asset,
                Measurements.PowerKw,
                TelemetryBlock.Of(Steps, replay.SimulatedKw, replay.MeasuredKw),
                tolerance,
                ratio => $"Its power is {MoreOrLess(ratio)} than the model's."
            );
    }
}
