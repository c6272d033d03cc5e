using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The report's charts as data. All share one time axis, with a point at each step's start and one at the run's end.</summary>
internal sealed class ChartData
{
    private const int MostPoints = 6000;
    private readonly RunRecord _record;
    private readonly TimeGrid _time;

    // A long run is drawn in buckets of steps, each as its lowest and its highest value, so that peaks survive.
    private readonly int _bucketSteps;

    private ChartData(RunRecord record)
    {
        (_record, _time) = (record, record.Site.Time);
        _bucketSteps = _time.Count <= MostPoints ? 1 : (2 * _time.Count / MostPoints) + 1;
    }

    public static JsonObject Of(RunRecord record) => new ChartData(record).ToJson();

    private static JsonObject Group(string title, string note, bool isWide, IEnumerable<JsonObject> charts) =>
        new() { ["title"] = title, ["note"] = note, ["wide"] = isWide, ["charts"] = new JsonArray([.. charts]) };

    private static JsonObject Chart(string title, string unit, IEnumerable<JsonObject?> lines) =>
        new() { ["title"] = title, ["unit"] = unit, ["lines"] = new JsonArray([.. lines.OfType<JsonObject>()]) };

    private JsonObject ToJson()
    {
        var (site, outcome) = (_record.Site, _record.Outcome.Trace);
        List<JsonObject> overview = [Chart("", "kW", site.Assets.Select(asset => Line(asset.Id, asset, outcome.PowerKw(asset.Id))))];
        if (site.Grid is { } grid)
            overview.Add(Chart("Price", $"{site.Currency}/kWh", [Line("buy", grid, outcome[grid.Id][Quantity.BuyPrice]), Line("sell", grid, outcome[grid.Id][Quantity.SellPrice], style: "dashed")]));

        var bucketNote = _bucketSteps > 1 ? $" Each {Text.Span(_time.Step * _bucketSteps)} is drawn as its lowest and highest step; timeseries.csv has every step." : "";
        return new()
        {
            ["offsets"] = new JsonArray([.. _time.Zone.GetZoneIntervals(_time.Start, _time.End).Select(interval => new JsonArray(
                (interval.HasStart ? Instant.Max(interval.Start, _time.Start) : _time.Start).ToUnixTimeSeconds(), interval.WallOffset.Seconds))]),
            ["times"] = new JsonArray([.. Times().Select(time => (JsonNode)time.ToUnixTimeSeconds())]),
            ["groups"] = new JsonArray(
                Group("Power by asset", "Positive is import, demand, charging or output. Drag to zoom; double-click to zoom out." + bucketNote, true, overview),
                Group("Planned against realised", "The dashed line is the plan that was in force when each step began.", false, _record.Realised is null ? [] : site.Assets.Select(PowerChart)),
                Group("States of charge", "At the end of each step.", false, site.Assets.SelectMany(LevelCharts))),
        };
    }

    private JsonObject PowerChart(Asset asset)
    {
        var planned = _record.Planned.Trace.PowerKw(asset.Id);
        var realised = _record.Outcome.Trace.PowerKw(asset.Id);

        // A limit far above the flow would flatten the chart.
        var limitKw = (asset as Grid)?.ImportLimitKw.Means(_time) is { } limit && limit.Max() < 2 * realised.Max() ? limit : null;
        return Chart(asset.Id, "kW", [Line("realised", asset, realised), Line("planned", asset, planned, style: "planned"), Line("limit", asset, limitKw, style: "limit")]);
    }

    private IEnumerable<JsonObject> LevelCharts(Asset asset)
    {
        (Quantity Quantity, string Title, string Unit, double Scale)[] levels =
            [(Quantity.Soc, "charge", "%", 100), (Quantity.PressureBar, "tank pressure", "bar", 1), (Quantity.Health, "health", "%", 100), (Quantity.CarsParked, "cars parked", "cars", 1)];
        foreach (var (quantity, title, unit, scale) in levels.Where(level => _record.Outcome.Trace[asset.Id].Find(level.Quantity) is not null))
        {
            double[]? Scaled(Ledger? ledger) => ledger?.Trace[asset.Id].Find(quantity)?.Select(value => value * scale).ToArray();
            yield return Chart($"{asset.Id}: {title}", unit, [
                Line("realised", asset, Scaled(_record.Realised), isLevel: true),
                Line("planned", asset, Scaled(_record.Planned), isLevel: true, _record.Realised is null ? "solid" : "planned")]);
        }
    }

    private JsonObject? Line(string label, Asset asset, double[]? values, bool isLevel = false, string style = "solid")
    {
        if (values is null) return null;

        var points = values.Chunk(_bucketSteps).SelectMany(bucket => _bucketSteps == 1 ? bucket
            : Array.IndexOf(bucket, bucket.Min()) <= Array.IndexOf(bucket, bucket.Max()) ? [bucket.Min(), bucket.Max()] : [bucket.Max(), bucket.Min()]);
        var rounded = points.Select(value => (double?)(Math.Round(value, 4) + 0.0)).ToList();
        return new()
        {
            ["label"] = label,
            ["type"] = asset.Type,
            ["shade"] = _record.Site.Assets.Where(other => other.Type == asset.Type).TakeWhile(other => other.Id != asset.Id).Count(),
            ["style"] = style,
            ["stepped"] = !isLevel,
            ["values"] = new JsonArray([.. (isLevel ? rounded.Prepend(null) : rounded.Append(rounded[^1])).Select(value => (JsonNode?)value)]),
        };
    }

    private IEnumerable<Instant> Times() => Enumerable.Range(0, _time.Count).Chunk(_bucketSteps)
        .SelectMany(bucket => _bucketSteps == 1 ? [_time.At(bucket[0])] : new[] { _time.At(bucket[0]), _time.At(bucket[0]) + (_time.Step * bucket.Length / 2) })
        .Append(_time.End);
}
