using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;
using static GridTwin.Reporting.StoredRun;

namespace GridTwin.Reporting;

/// <summary>
/// Turns a run into InfluxDB's line protocol, leaving out what cannot have changed since a given instant. A car is a
/// field and never a tag. As InfluxDB 3 requires, each measurement always has the same tags, and no field shares a
/// tag's name.
/// </summary>
internal sealed class InfluxPoints(StoredRun run, Instant since)
{
    private static readonly string[] Sides = ["planned", "realised"];
    private static readonly string[] SeriesTextColumns = ["time", "asset"];
    private static readonly string[] BillTextColumns = ["month", "ledger_line", "item", "unit"];
    private static readonly string[] SessionTextColumns =
    [
        "asset",
        "id",
        "arrival",
        "departure",
        "stated_departure",
        "outcome",
        "station",
    ];

    private readonly Dictionary<(string Series, Instant Timestamp), int> _eventCounts = [];

    public IEnumerable<string> Lines() => Points().Select(point => point.ToPointData().ToLineProtocol());

    /// <summary>Versions of InfluxDB disagree on how to escape backslashes and line breaks, so those go.</summary>
    private static string Sanitise(string text)
    {
        if (text.Length == 0)
            return "-";
        return string.Concat(text.Replace('\\', '/').Select(character => char.IsControl(character) ? ' ' : character));
    }

    private static PointData.Builder WithFields(PointData.Builder point, IEnumerable<NumberField> fields)
    {
        foreach (var field in fields)
            point = point.Field(field.Name, field.Value);
        return point;
    }

    private static (string Key, string Value) AssetTag(string assetOrCarId) =>
        ("asset", CarPark.AssetIdOf(assetOrCarId));

    private static long UnixNanoseconds(Instant time) => time.ToUnixTimeTicks() * NodaConstants.NanosecondsPerTick;

    private IEnumerable<PointData.Builder> Points()
    {
        if (run.IsCampaign)
            return CampaignRows();
        if (run.IsReplay)
            return Series("replay", ReplayFolder.SeriesFile).Concat(Drifts());

        return LedgerLines("costs", kind: "cost")
            .Concat(LedgerLines("penalties", kind: "penalty"))
            .Prepend(Totals())
            .Concat(Series("asset", RunFolder.TimeseriesFile))
            .Concat(Sessions())
            .Concat(Violations())
            .Concat(Events())
            .Concat(BillLines())
            .Concat(BackendProblems());
    }

    private IEnumerable<PointData.Builder> Series(string measurement, string file)
    {
        foreach (var row in run.Rows(file))
        {
            var time = TimeOf(row["time"]);
            if (time < since)
                continue;

            var asset = row["asset"];
            var type = TextOf(run.Manifest["assets"]?[asset]);
            var point = Point(measurement, time, ("asset", asset), ("type", type));
            yield return WithFields(point, NumberField.AllIn(row, SeriesTextColumns));
        }
    }

    private PointData.Builder Totals()
    {
        var totals = new RunTotals(run);
        var point = WithFields(Point("totals", run.Start), totals.Numbers());
        foreach (var (name, text) in totals.Texts())
            point = point.Field(name, Sanitise(text));
        return point;
    }

    /// <summary>A bill's lines come and go as the run grows, so only that of a finished run is written.</summary>
    private IEnumerable<PointData.Builder> BillLines()
    {
        if (TextOf(run.Summary["status"]) == "partial" || !run.Has(BillTable.FileName))
            yield break;

        foreach (var row in run.Rows(BillTable.FileName))
        {
            var point = EventPoint("bill", run.Start, ("line", row["ledger_line"]));
            foreach (var column in BillTextColumns.Where(column => column != "ledger_line"))
                point = point.Field(column, Sanitise(row.GetValueOrDefault(column, "")));
            yield return WithFields(point, NumberField.AllIn(row, BillTextColumns));
        }
    }

    private IEnumerable<PointData.Builder> BackendProblems() =>
        ItemsOf(run.Summary["backend"]?["problems"])
            .Select(problem =>
                EventPoint("backend_problem", TimeOf(problem["first"]), ("kind", TextOf(problem["kind"])))
                    .Field("text", Sanitise(TextOf(problem["text"])))
                    .Field("places", Sanitise(string.Join(", ", ItemsOf(problem["where"]).Select(TextOf))))
                    .Field("count", (double?)problem["count"] ?? 0)
            );

    /// <summary>A point for each line of the ledger, with the planned and the realised amount as its fields.</summary>
    private IEnumerable<PointData.Builder> LedgerLines(string summaryKey, string kind)
    {
        var lines =
            from side in Sides
            from amount in NumberField.AllIn(run.Summary[side]?[summaryKey])
            group new NumberField(side, amount.Value) by amount.Name;
        return lines.Select(line => WithFields(Point("ledger", run.Start, ("kind", kind), ("line", line.Key)), line));
    }

    private IEnumerable<PointData.Builder> Sessions()
    {
        foreach (var row in run.Rows(RunFolder.SessionsFile))
        {
            // Sessions that are left out must be counted too, or the others' timestamps would shift.
            var point = EventPoint("session", TimeOf(row["arrival"]), AssetTag(row["asset"]));
            if (TimeOf(row["departure"]) < since)
                continue;

            point = point.Field("car", Sanitise(row["id"])).Field("outcome", row["outcome"]);
            if (row.TryGetValue("station", out var station))
                point = point.Field("station", Sanitise(station));
            yield return WithFields(point, NumberField.AllIn(row, SessionTextColumns));
        }
    }

    private IEnumerable<PointData.Builder> Violations()
    {
        foreach (var violation in ItemsOf(run.Summary["violations"]))
        {
            var end = TimeOf(violation["end"]);
            var asset = TextOf(violation["asset"]);

            // As with sessions, those that are left out must be counted too.
            var point = EventPoint(
                "violation",
                TimeOf(violation["start"]),
                AssetTag(asset),
                ("kind", TextOf(violation["kind"]))
            );
            if (end < since)
                continue;

            yield return point
                .Field("worst", (double?)violation["worst"] ?? 0)
                .Field("unit", TextOf(violation["unit"]))
                .Field("text", Sanitise($"{asset}: {TextOf(violation["cause"])}"))
                .Field("end_ms", run.TimeAxis.Of(end).ToUnixTimeMilliseconds());
        }
    }

    private IEnumerable<PointData.Builder> Events()
    {
        // The file of events lists the violations too, which have a measurement of their own.
        var violationKinds = ItemsOf(run.Summary["violations"]).Select(item => TextOf(item["kind"])).ToHashSet();
        foreach (var row in run.Rows(RunFolder.EventsFile))
        {
            var time = TimeOf(row["time"]);
            if (time < since || violationKinds.Contains(row["event"]))
                continue;

            var text = $"{row["asset"]}: {row["event"]} {row.GetValueOrDefault("detail")}".Trim();
            yield return EventPoint("event", time, AssetTag(row["asset"]), ("kind", row["event"]))
                .Field("text", Sanitise(text));
        }
    }

    /// <summary>These are dated at the telemetry's end, so following a site leaves a history of verdicts.</summary>
    private IEnumerable<PointData.Builder> Drifts()
    {
        foreach (var drift in ItemsOf(run.Summary[ReplayFolder.DriftKey]))
        {
            var sinceMs = drift["since"] is { } onset ? TimeOf(onset).ToUnixTimeMilliseconds() : 0;
            var point = Point("drift", run.End, ("asset", TextOf(drift["asset"])), ("signal", TextOf(drift["signal"])))
                .Field("status", TextOf(drift["status"]))
                .Field("text", Sanitise(TextOf(drift["remark"])))
                .Field("since_ms", sinceMs);
            yield return WithFields(point, NumberField.AllIn(drift));
        }
    }

    private IEnumerable<PointData.Builder> CampaignRows()
    {
        foreach (var row in ItemsOf(run.Summary["results"]))
        {
            var sweep = string.Join(' ', ItemsOf(row["sweep"]).Select(TextOf));
            var point = Point("stress", run.Start, ("controller", TextOf(row["controller"])), ("sweep", sweep));
            var metrics = row["metrics"]?.AsObject() ?? [];
            var statistics = metrics.SelectMany(metric => NumberField.AllIn(metric.Value, prefix: $"{metric.Key}_"));
            yield return WithFields(point, NumberField.AllIn(row).Concat(statistics));
        }
    }

    /// <summary>
    /// Points of one series at one instant would overwrite each other, so each is set a nanosecond after the last.
    /// </summary>
    private PointData.Builder EventPoint(string measurement, Instant time, params (string Key, string Value)[] tags)
    {
        var timestamp = run.TimeAxis.Of(time);
        var key = ($"{measurement} {string.Join(' ', tags)}", timestamp);
        var earlierEvents = _eventCounts.GetValueOrDefault(key);
        _eventCounts[key] = earlierEvents + 1;
        return Point(measurement, time, tags).Timestamp(UnixNanoseconds(timestamp) + earlierEvents, WritePrecision.Ns);
    }

    private PointData.Builder Point(string measurement, Instant time, params (string Key, string Value)[] tags)
    {
        var point = PointData
            .Builder.Measurement(measurement)
            .Tag("twin", Sanitise(TextOf(run.Summary["twin"])))
            .Tag("run", Sanitise(run.Tag))
            .Tag("controller", Sanitise((string?)run.Summary["controller"] ?? "plan"));
        foreach (var (key, value) in tags)
            point = point.Tag(key, Sanitise(value));
        return point.Timestamp(UnixNanoseconds(run.TimeAxis.Of(time)), WritePrecision.Ns);
    }
}
