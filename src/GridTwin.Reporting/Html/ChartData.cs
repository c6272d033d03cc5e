using System.Text.Json.Nodes;
using GridTwin.Simulation;
using NodaTime.TimeZones;

namespace GridTwin.Reporting;

/// <summary>
/// The charts of a run's report, as data for <c>report.js</c>. All share one time axis, with a point at each step's
/// start and one at the last step's end.
/// </summary>
internal sealed class ChartData
{
    private const string Kw = ChartLine.Kw;
    private const string DefaultColour = "#888888";

    private static readonly Level[] Levels =
    [
        new(Quantity.Soc, "state of charge", "%", Scale: 100),
        new(Quantity.PressureBar, "tank pressure", "bar", Scale: 1),
        new(Quantity.Health, "state of health", "%", Scale: 100),
    ];

    private readonly RunRecord _record;
    private readonly Site _site;
    private readonly Network _network;
    private readonly MinMaxSampler _sampler;

    private ChartData(RunRecord record)
    {
        _record = record;
        _site = record.Site;
        _network = new Network(_site.Assets);
        _sampler = new MinMaxSampler(_site.Time);
    }

    /// <summary>One colour for each asset type, here and in the Grafana dashboards.</summary>
    public static IReadOnlyDictionary<string, string> Colours { get; } =
        new Dictionary<string, string>
        {
            ["grid"] = "#7b8798",
            ["load"] = "#b09a80",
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

    private bool IsPlanOnly => _record.Realised is null;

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

    private static JsonObject Chart(string kind, string title, string unit, IEnumerable<JsonObject> lines) =>
        new()
        {
            ["title"] = title,
            ["unit"] = unit,
            ["kind"] = kind,
            ["lines"] = new JsonArray([.. lines]),
        };

    /// <summary>The time from which a UTC offset holds, and that offset, both in seconds.</summary>
    private static JsonArray UtcOffset(ZoneInterval interval, Instant runStart)
    {
        var from = interval.HasStart ? Instant.Max(interval.Start, runStart) : runStart;
        return new JsonArray(from.ToUnixTimeSeconds(), interval.WallOffset.Seconds);
    }

    private static JsonObject CarsGroup(int lanes)
    {
        const string Note =
            "Each bar is a charging session. Blue cars were fully served, red ones left short of their target, "
            + "yellow ones were turned away, and grey ones are still parked.";
        JsonObject[] charts = lanes == 0 ? [] : [Chart(kind: "cars", title: "", unit: "cars", lines: [])];
        return Group("cars", "Cars", Note, charts);
    }

    /// <summary>A heat pump or chiller, say: a converter that takes electricity and gives something else.</summary>
    private static bool IsThermalConverter(Asset asset) => asset is Converter { Type: not Converter.Electric };

    private JsonObject ToJson(TimeGrid whole)
    {
        var (cars, lanes) = CarTimeline.Of(_record);
        var zoneIntervals = whole.Zone.GetZoneIntervals(whole.Start, whole.End);
        return new JsonObject
        {
            ["offsets"] = Json.Array(zoneIntervals, interval => UtcOffset(interval, whole.Start)),
            ["times"] = Json.Array(_sampler.Times(), time => time.ToUnixTimeSeconds()),
            ["end"] = whole.End.ToUnixTimeSeconds(),
            ["cars"] = cars,
            ["lanes"] = lanes,
            ["groups"] = new JsonArray(
                PowerGroup(),
                CurrentsGroup(),
                HeatGroup(),
                VoltagesGroup(),
                ComparedGroup(),
                OthersGroup(),
                CarsGroup(lanes),
                StatesGroup()
            ),
        };
    }

    private JsonObject PowerGroup()
    {
        var note = "Supply is drawn above zero, and demand below. ";
        if (_site.Grid is not null)
            note += "The dashed limit holds for the grid's layer. ";
        if (_record.Violations.Count > 0)
            note += "Violations are marked along the top: ✖ failure, ▲ warning, ● info. ";
        note += "Drag to zoom; double-click or press Esc to zoom out.";
        if (!_sampler.KeepsEveryStep)
        {
            note +=
                $" Each {Text.Span(_sampler.BucketWidth)} is drawn as its lowest and highest step; "
                + "timeseries.csv has every step.";
        }

        return Group("power", "Power and price", note, [StackChart()]);
    }

    private JsonObject CurrentsGroup()
    {
        var currents = new CurrentCharts(_record);
        var charts = currents.Ids.Select(id =>
        {
            var chart = LineChart(id, ChartLine.Amps, currents.LinesOf(id));
            chart["caption"] = currents.RatingOf(id);
            return chart;
        });
        return Group("currents", "Currents", currents.Note, charts);
    }

    private JsonObject HeatGroup()
    {
        var charts = HeatCharts.Of(_record).Select(chart => LineChart(chart.Title, chart.Unit, chart.Lines));
        return Group("heat", "Heat", HeatCharts.Note, charts);
    }

    private JsonObject VoltagesGroup()
    {
        var parts = VoltageCharts.Of(_record, _network.Circuit);
        var charts = parts.Select(part => LineChart(part.Title, VoltageCharts.Unit, part.Lines));
        return Group("voltages", "Voltages", VoltageCharts.Note, charts);
    }

    private JsonObject ComparedGroup()
    {
        const string Note = "The dashed line is the plan that was in force when each step began.";
        return Group(
            "compared",
            "Planned against realised",
            Note,
            IsPlanOnly ? [] : _site.Assets.Where(asset => asset is not Panel).Select(ComparedChart)
        );
    }

    private JsonObject OthersGroup()
    {
        const string Note = "Converters, cabinets, gas, heat and reserve, which the chart above does not show.";
        var others = _site.Assets.Where(asset => asset is Feeder or Cabinet or Reserve || !_network.IsElectric(asset));
        return Group("others", "Other flows", Note, IsPlanOnly ? others.Select(PlannedChart) : []);
    }

    private JsonObject StatesGroup() =>
        Group(
            "states",
            "States of charge",
            "Values are those at the end of each step.",
            _site.Assets.SelectMany(LevelCharts)
        );

    private JsonObject StackChart()
    {
        // All layers are sampled at the steps of the lowest and highest import, so that the stack still balances.
        var steps = _sampler.Steps(PowerKw(_site.Grid ?? _site.Assets[0])).ToList();
        var lines = StackLayers().Select(layer => layer.ToJson(steps)).ToList();
        if (_site.Grid is { } grid)
        {
            var prices = _record.Outcome.Trace[grid.Id][Quantity.BuyPrice];
            lines.Add(
                Sampled(new ChartLine("buy price", prices, $"{_site.Currency}/kWh", ColourOf(grid), LineStyle.Price))
            );
            lines.AddRange(LimitLines(grid).Select(line => line.ToJson(steps)));
        }

        return Chart(kind: "stack", title: "", Kw, lines);
    }

    /// <summary>The grid is the first layer on either side of zero, so these limits can be read against it.</summary>
    private IEnumerable<ChartLine> LimitLines(Grid grid)
    {
        ChartLine Line(string name, Profile limitKw, int sign)
        {
            var label = limitKw.IsConstant ? $"{name} {Wording.Amount(limitKw.At(_site.Time.Start))} kW" : name;
            var signedKw = Array.ConvertAll(limitKw.Means(_site.Time), kw => sign * kw);
            return new ChartLine(label, signedKw, Kw, ColourOf(grid), LineStyle.Limit);
        }

        var isImplied = grid.ImpliedImportLimitKw is not null;
        yield return Line(isImplied ? "limit on equal phases" : "import limit", grid.ImportLimitKw, sign: 1);

        // An export limit that is never near would only seem to cut through the loads.
        var exportLimitsKw = grid.ExportLimitKw.Means(_site.Time);
        if (PowerKw(grid).Where((kw, step) => -kw > (exportLimitsKw[step] / 2) + Tolerance.Kw).Any())
            yield return Line("export limit", grid.ExportLimitKw, sign: -1);
    }

    /// <summary>The electric power that each asset supplies. What an asset draws is negative.</summary>
    private IEnumerable<ChartLine> StackLayers()
    {
        var electric = _site.Assets.Where(asset => asset.DrawSign != 0 && _network.IsElectric(asset)).ToList();

        // An electric converter only passes power on, so it has no layer.
        foreach (var asset in electric.Where(asset => asset is not Converter).OrderBy(asset => asset is not Grid))
        {
            var suppliedKw = PowerKw(asset).Select(kw => -asset.DrawSign * kw);
            yield return new ChartLine(asset.Id, [.. suppliedKw], Kw, ColourOf(asset), LineStyle.Stacked);
        }

        // A thermal converter is shown as the electricity that it takes, which includes its loss.
        foreach (var asset in electric.Where(IsThermalConverter))
        {
            var suppliedKw = PowerKw(asset).Zip(LossKw(asset), (kw, lossKw) => -kw - lossKw);
            yield return new ChartLine(asset.Id, [.. suppliedKw], Kw, ColourOf(asset), LineStyle.Stacked);
        }

        var lossy = electric.FindAll(asset => !IsThermalConverter(asset) && asset.Connection is not null);
        var lossesKw = lossy.ConvertAll(LossKw);
        if (_record.Outcome.LineLossKwh > 0)
            lossesKw.AddRange(_site.Assets.Select(asset => MeanKw(asset, Quantity.LineLossKwh)));
        if (lossesKw.Count > 0)
            yield return LossLayer(lossesKw);
    }

    private ChartLine LossLayer(List<double[]> lossesKw)
    {
        var suppliedKw = new double[_site.Time.Count];
        foreach (var lossKw in lossesKw)
        {
            for (var step = 0; step < suppliedKw.Length; step++)
                suppliedKw[step] -= lossKw[step];
        }

        var colour = new ChartColour(Colours[Converter.Electric], Shade: 0);
        return new ChartLine("losses", suppliedKw, Kw, colour, LineStyle.Stacked);
    }

    private JsonObject ComparedChart(Asset asset)
    {
        var colour = ColourOf(asset);
        var realisedKw = PowerKw(asset);
        List<ChartLine> lines =
        [
            new("realised", realisedKw, Kw, colour),
            new("planned", _record.Planned.Trace.PowerKw(asset.Id), Kw, colour, LineStyle.Planned),
        ];
        if (asset is Grid grid)
        {
            // A limit far above the flow would flatten the chart.
            var limitKw = grid.ImportLimitKw.Means(_site.Time);
            if (limitKw.Max() < 2 * realisedKw.Max())
                lines.Add(new ChartLine("limit", limitKw, Kw, colour, LineStyle.Limit));
        }

        return LineChart(asset.Id, Kw, lines);
    }

    private JsonObject PlannedChart(Asset asset)
    {
        var line = new ChartLine("planned", _record.Planned.Trace.PowerKw(asset.Id), Kw, ColourOf(asset));
        return LineChart(asset.Id, Kw, [line]);
    }

    private IEnumerable<JsonObject> LevelCharts(Asset asset) =>
        Levels
            .Where(level => _record.Outcome.Trace[asset.Id].Find(level.Quantity) is not null)
            .Select(level => LevelChart(asset, level));

    private JsonObject LevelChart(Asset asset, Level level)
    {
        var chart = LineChart($"{asset.Id}: {level.Title}", level.Unit, LevelLines(asset, level));

        // On an axis that is fitted to the values, an idle battery would seem to run empty.
        if (level.Quantity == Quantity.Soc)
            chart["range"] = new JsonArray(0, level.Scale);
        return chart;
    }

    private IEnumerable<ChartLine> LevelLines(Asset asset, Level level)
    {
        ChartLine Line(string label, double[] values, LineStyle style)
        {
            var scaled = Array.ConvertAll(values, value => value * level.Scale);
            return new ChartLine(label, scaled, level.Unit, ColourOf(asset), style) { IsLevel = true };
        }

        if (_record.Realised?.Trace[asset.Id].Find(level.Quantity) is { } realised)
            yield return Line("realised", realised, LineStyle.Solid);
        if (_record.Planned.Trace[asset.Id].Find(level.Quantity) is { } planned)
            yield return Line("planned", planned, IsPlanOnly ? LineStyle.Solid : LineStyle.Planned);
    }

    private JsonObject LineChart(string title, string unit, IEnumerable<ChartLine> lines) =>
        Chart(kind: "lines", title, unit, lines.Select(Sampled));

    private JsonObject Sampled(ChartLine line) => line.ToJson(_sampler.Steps(line.Values));

    private double[] PowerKw(Asset asset) => _record.Outcome.Trace.PowerKw(asset.Id);

    private double[] LossKw(Asset asset) => MeanKw(asset, Quantity.ConnectionLossKwh);

    private double[] MeanKw(Asset asset, Quantity energy)
    {
        var energiesKwh = _record.Outcome.Trace[asset.Id].Find(energy) ?? new double[_site.Time.Count];
        return Array.ConvertAll(energiesKwh, kwh => kwh / _site.Time.StepHours);
    }

    private ChartColour ColourOf(Asset asset)
    {
        var earlierOfItsType = _site
            .Assets.TakeWhile(other => other.Id != asset.Id)
            .Count(other => other.Type == asset.Type);
        return new ChartColour(Colours.GetValueOrDefault(asset.Type, DefaultColour), Shade: earlierOfItsType);
    }

    private sealed record Level(Quantity Quantity, string Title, string Unit, double Scale);
}
