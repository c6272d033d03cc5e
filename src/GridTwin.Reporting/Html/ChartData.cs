using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The report's charts as data. All share one time axis, with a point at each step's start and one at the last step's end.</summary>
internal sealed class ChartData
{
    private const int MostPoints = 6000;
    private readonly RunRecord _record;
    private readonly TimeGrid _time;

    // A long run is drawn in buckets of steps, each as its lowest and its highest step, so that peaks survive.
    private readonly int _bucketSteps;

    private ChartData(RunRecord record)
    {
        (_record, _time) = (record, record.Site.Time);
        _bucketSteps = _time.Count <= MostPoints ? 1 : (2 * _time.Count / MostPoints) + 1;
    }

    /// <summary>One colour for each asset type, here and in the Grafana dashboards.</summary>
    public static IReadOnlyDictionary<string, string> Colours { get; } =
        new Dictionary<string, string>
        {
            ["grid"] = "#7b8798",
            ["load"] = "#d1495b",
            ["pv"] = "#e5a50a",
            ["wind"] = "#2aa7c9",
            ["battery"] = "#2e9e5b",
            ["car_park"] = "#3b6fe0",
            ["generator"] = "#b06a2c",
            ["hydrogen"] = "#a35bd6",
            ["vehicle"] = "#1f4fa8",
            ["reserve"] = "#c95fa8",
            ["converter"] = "#8c9a1b",
            ["gas"] = "#b06a2c",
            ["furnace"] = "#e0702f",
            ["heat_pump"] = "#e0702f",
            ["chiller"] = "#2aa7c9",
            ["thermal_store"] = "#c0452a",
        };

    /// <summary>The axis spans <paramref name="whole"/>, which a partial record does not fill.</summary>
    public static JsonObject Of(RunRecord record, TimeGrid whole) => new ChartData(record).ToJson(whole);

    private static JsonObject Group(string slot, string title, string note, IEnumerable<JsonObject> charts) =>
        new()
        {
            ["slot"] = slot,
            ["title"] = title,
            ["note"] = note,
            ["charts"] = new JsonArray([.. charts]),
        };

    private static JsonObject Chart(string title, string unit, IEnumerable<JsonObject?> lines, string kind = "lines") =>
        new()
        {
            ["title"] = title,
            ["unit"] = unit,
            ["kind"] = kind,
            ["lines"] = new JsonArray([.. lines.OfType<JsonObject>()]),
        };

    private JsonObject ToJson(TimeGrid whole)
    {
        var (cars, lanes) = CarTimeline.Of(_record);
        var bucketNote =
            _bucketSteps > 1
                ? $" Each {Text.Span(_time.Step * _bucketSteps)} is drawn as its lowest and highest step; timeseries.csv has every step."
                : "";
        return new()
        {
            ["offsets"] = Json.Array(whole.Zone.GetZoneIntervals(whole.Start, whole.End), interval => new JsonArray(
                (interval.HasStart ? Instant.Max(interval.Start, whole.Start) : whole.Start).ToUnixTimeSeconds(),
                interval.WallOffset.Seconds
            )),
            ["times"] = Json.Array(Times(), time => time.ToUnixTimeSeconds()),
            ["end"] = whole.End.ToUnixTimeSeconds(),
            ["cars"] = cars,
            ["lanes"] = lanes,
            ["groups"] = new JsonArray(
                Group(
                    "power",
                    "Power and price",
                    "What supplies the site is above zero, and what draws from it below. Drag to zoom; double-click to zoom out."
                        + bucketNote,
                    [Stack()]
                ),
                Group(
                    "compared",
                    "Planned against realised",
                    "The dashed line is the plan that was in force when each step began.",
                    _record.Realised is null ? [] : _record.Site.Assets.Select(PowerChart)
                ),
                Group(
                    "others",
                    "Other flows",
                    "Converters, gas, heat and reserve, which the chart above does not show.",
                    _record.Realised is null ? OtherAssets().Select(OwnChart) : []
                ),
                Group(
                    "cars",
                    "Cars",
                    "A bar is a stay: blue was served, red left short, yellow was turned away, and grey is still parked.",
                    lanes == 0 ? [] : [Chart("", "cars", [], "cars")]
                ),
                Group(
                    "states",
                    "States of charge",
                    "At the end of each step.",
                    _record.Site.Assets.SelectMany(LevelCharts)
                )
            ),
        };
    }

    /// <summary>All layers take the same steps of a bucket, those of the least and the most import, so that the stack still balances.</summary>
    private JsonObject Stack()
    {
        var (site, trace) = (_record.Site, _record.Outcome.Trace);
        var steps = Extremes(trace.PowerKw((site.Grid ?? site.Assets[0]).Id));
        var network = new Network(site.Assets);
        double[] LossKw(Asset asset) =>
            [
                .. Enumerable
                    .Range(0, _time.Count)
                    .Select(step => (trace[asset.Id].Find(Quantity.ConnectionLossKwh)?[step] ?? 0) / _time.StepHours),
            ];

        // Heat and gas are not electricity. A converter passes power on, and a chiller or heat pump shows as what it takes.
        var electric = site
            .Assets.Where(asset => asset.DrawSign != 0 && network.IsElectric(asset))
            .ToLookup(asset => asset is Converter { Type: not Converter.Electric });
        var lossy = electric[false].Where(asset => asset.Connection is not null).ToList();
        var layers = electric[false]
            .Where(asset => asset is not Converter)
            .Select(asset =>
                Line(
                    asset.Id,
                    asset,
                    [.. trace.PowerKw(asset.Id).Select(kw => -asset.DrawSign * kw)],
                    "kW",
                    "stacked",
                    steps: steps
                )
            )
            .Concat(
                electric[true]
                    .Select(asset =>
                        Line(
                            asset.Id,
                            asset,
                            [.. trace.PowerKw(asset.Id).Zip(LossKw(asset), (kw, lossKw) => -kw - lossKw)],
                            "kW",
                            "stacked",
                            steps: steps
                        )
                    )
            )
            .Append(
                lossy.Count == 0
                    ? null
                    : Losses(
                        lossy.Select(LossKw).Aggregate((sum, kw) => [.. sum.Zip(kw, (a, b) => a + b)]),
                        lossy[0],
                        steps
                    )
            );
        var price = site.Grid is { } grid
            ? Line("buy price", grid, trace[grid.Id][Quantity.BuyPrice], $"{site.Currency}/kWh", "price")
            : null;
        return Chart("", "kW", layers.Append(price), "stack");
    }

    private JsonObject? Losses(double[] kw, Asset any, List<int> steps)
    {
        var line = Line("losses", any, [.. kw.Select(loss => -loss)], "kW", "stacked", steps: steps);
        if (line is not null)
            (line["colour"], line["shade"]) = (Colours[Converter.Electric], 0);
        return line;
    }

    private JsonObject PowerChart(Asset asset)
    {
        var realised = _record.Outcome.Trace.PowerKw(asset.Id);

        // A limit far above the flow would flatten the chart.
        var limitKw =
            (asset as Grid)?.ImportLimitKw.Means(_time) is { } limit && limit.Max() < 2 * realised.Max() ? limit : null;
        return Chart(
            asset.Id,
            "kW",
            [
                Line("realised", asset, realised, "kW"),
                Line("planned", asset, _record.Planned.Trace.PowerKw(asset.Id), "kW", "planned"),
                Line("limit", asset, limitKw, "kW", "limit"),
            ]
        );
    }

    private IEnumerable<Asset> OtherAssets() =>
        _record.Site.Assets.Where(asset =>
            asset is Feeder or Reserve || !new Network(_record.Site.Assets).IsElectric(asset)
        );

    private JsonObject OwnChart(Asset asset) =>
        Chart(asset.Id, "kW", [Line("planned", asset, _record.Planned.Trace.PowerKw(asset.Id), "kW")]);

    private IEnumerable<JsonObject> LevelCharts(Asset asset)
    {
        (Quantity Quantity, string Title, string Unit, double Scale)[] levels =
        [
            (Quantity.Soc, "charge", "%", 100),
            (Quantity.PressureBar, "tank pressure", "bar", 1),
            (Quantity.Health, "health", "%", 100),
        ];
        foreach (
            var (quantity, title, unit, scale) in levels.Where(level =>
                _record.Outcome.Trace[asset.Id].Find(level.Quantity) is not null
            )
        )
        {
            double[]? Scaled(Ledger? ledger) =>
                ledger?.Trace[asset.Id].Find(quantity)?.Select(value => value * scale).ToArray();
            yield return Chart(
                $"{asset.Id}: {title}",
                unit,
                [
                    Line("realised", asset, Scaled(_record.Realised), unit, isLevel: true),
                    Line(
                        "planned",
                        asset,
                        Scaled(_record.Planned),
                        unit,
                        _record.Realised is null ? "solid" : "planned",
                        isLevel: true
                    ),
                ]
            );
        }
    }

    private JsonObject? Line(
        string label,
        Asset asset,
        double[]? values,
        string unit,
        string style = "solid",
        bool isLevel = false,
        List<int>? steps = null
    )
    {
        if (values is null)
            return null;

        var points = (steps ?? Extremes(values)).ConvertAll(step =>
            (double?)(Math.Round(values[step], unit == "kW" ? 2 : 4) + 0.0)
        );
        return new()
        {
            ["label"] = label,
            ["unit"] = unit,
            ["colour"] = Colours.GetValueOrDefault(asset.Type, "#888888"),
            ["shade"] = _record
                .Site.Assets.Where(other => other.Type == asset.Type)
                .TakeWhile(other => other.Id != asset.Id)
                .Count(),
            ["style"] = style,
            ["stepped"] = !isLevel,
            ["values"] = Json.Array(isLevel ? points.Prepend(null) : points.Append(points[^1]), value => value),
        };
    }

    private List<int> Extremes(double[] values) =>
        [
            .. Enumerable
                .Range(0, _time.Count)
                .Chunk(_bucketSteps)
                .SelectMany(bucket =>
                    _bucketSteps == 1
                        ? bucket
                        : new[] { bucket.MinBy(step => values[step]), bucket.MaxBy(step => values[step]) }
                            .Order()
                            .ToArray()
                ),
        ];

    private IEnumerable<Instant> Times() =>
        Enumerable
            .Range(0, _time.Count)
            .Chunk(_bucketSteps)
            .SelectMany(bucket =>
                _bucketSteps == 1
                    ? [_time.At(bucket[0])]
                    : new[] { _time.At(bucket[0]), _time.At(bucket[0]) + (_time.Step * bucket.Length / 2) }
            )
            .Append(_time.End);
}
