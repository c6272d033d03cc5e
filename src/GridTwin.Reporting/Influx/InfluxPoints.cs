using System.Globalization;
using System.Text.Json.Nodes;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;
using static GridTwin.Reporting.StoredRun;

namespace GridTwin.Reporting;

/// <summary>
/// The schema, as lines of line protocol, for whatever of a run is new or may have changed since an instant. A car is a
/// field and never a tag. For InfluxDB 3, each measurement always has the same tags, and no field shares a tag's name.
/// </summary>
internal sealed class InfluxPoints(StoredRun run, Instant since)
{
    private static readonly string[] Sides = ["planned", "realised"];
    private static readonly string[] SessionTexts =
    [
        "asset",
        "id",
        "arrival",
        "departure",
        "stated_departure",
        "outcome",
    ];
    private readonly Dictionary<(string, Instant), int> _atOneInstant = [];

    public IEnumerable<string> Lines() =>
        (
            run.IsCampaign ? Campaign()
            : run.IsReplay ? Series("replay", ReplayFolder.SeriesFile).Concat(Drifts())
            : Totals()
                .Concat(Series("asset", "timeseries.csv"))
                .Concat(Sessions())
                .Concat(Violations())
                .Concat(Events())
        ).Select(point => point.ToPointData().ToLineProtocol());

    // Line protocol has no way to escape a backslash in a tag, or a line break anywhere, that all versions read alike.
    private static string Plain(string text) =>
        text.Length == 0
            ? "-"
            : string.Concat(
                text.Select(letter =>
                    letter == '\\' ? '/'
                    : char.IsControl(letter) ? ' '
                    : letter
                )
            );

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static IEnumerable<JsonNode> Items(JsonNode? array) => array?.AsArray().OfType<JsonNode>() ?? [];

    private static IEnumerable<(string Key, double Value)> Numbers(JsonNode? map) =>
        map?.AsObject()
            .Where(member => member.Value?.GetValueKind() == System.Text.Json.JsonValueKind.Number)
            .Select(member => (member.Key, (double?)member.Value ?? 0))
        ?? [];

    private static PointData.Builder With(PointData.Builder point, IEnumerable<(string Key, double Value)> fields) =>
        fields.Aggregate(point, (built, field) => built.Field(field.Key, field.Value));

    private IEnumerable<PointData.Builder> Series(string measurement, string file) =>
        run.Rows(file)
            .Where(row => TimeOf(row["time"]) >= since)
            .Select(row =>
                With(
                    Point(
                        measurement,
                        TimeOf(row["time"]),
                        ("asset", row["asset"]),
                        ("type", TextOf(run.Manifest["assets"]?[row["asset"]]))
                    ),
                    row.Where(cell => cell.Key is not ("time" or "asset"))
                        .Select(cell => (cell.Key, Number(cell.Value)))
                )
            );

    private IEnumerable<PointData.Builder> Totals()
    {
        var summary = run.Summary;
        var totals = Sides
            .SelectMany(side => Numbers(summary[side]).Select(total => ($"{side}_{total.Key}", total.Value)))
            .Append(("violations", Items(summary["violations"]).Count()));
        yield return With(
            Point("totals", run.Start)
                .Field("status", TextOf(summary["status"]))
                .Field("currency", Plain(TextOf(summary["currency"]))),
            totals
        );

        foreach (var (key, kind) in ((string, string)[])[("costs", "cost"), ("penalties", "penalty")])
        {
            foreach (
                var line in Sides
                    .SelectMany(side =>
                        Numbers(summary[side]?[key]).Select(amount => (Line: amount.Key, Field: (side, amount.Value)))
                    )
                    .GroupBy(amount => amount.Line, amount => amount.Field)
            )
            {
                yield return With(Point("ledger", run.Start, ("kind", kind), ("line", line.Key)), line);
            }
        }
    }

    private IEnumerable<PointData.Builder> Sessions() =>
        run.Rows("sessions.csv")
            .Select(row => (Row: row, Point: Happening("session", TimeOf(row["arrival"]), row["asset"], null)))
            .Where(session => TimeOf(session.Row["departure"]) >= since)
            .Select(session =>
                With(
                    session.Point.Field("car", Plain(session.Row["id"])).Field("outcome", session.Row["outcome"]),
                    session.Row.ExceptBy(SessionTexts, cell => cell.Key).Select(cell => (cell.Key, Number(cell.Value)))
                )
            );

    private IEnumerable<PointData.Builder> Violations() =>
        Items(run.Summary["violations"])
            .Select(violation =>
                (
                    Json: violation,
                    End: TimeOf(violation["end"]),
                    Point: Happening(
                        "violation",
                        TimeOf(violation["start"]),
                        TextOf(violation["asset"]),
                        TextOf(violation["kind"])
                    )
                )
            )
            .Where(violation => violation.End >= since)
            .Select(violation =>
                violation
                    .Point.Field("worst", (double?)violation.Json["worst"] ?? 0)
                    .Field("unit", TextOf(violation.Json["unit"]))
                    .Field("text", Plain($"{TextOf(violation.Json["asset"])}: {TextOf(violation.Json["cause"])}"))
                    .Field("end_ms", run.Stamps.Of(violation.End).ToUnixTimeMilliseconds())
            );

    private IEnumerable<PointData.Builder> Events()
    {
        var violationKinds = Items(run.Summary["violations"])
            .Select(violation => TextOf(violation["kind"]))
            .ToHashSet();
        return run.Rows("events.csv")
            .Where(row => TimeOf(row["time"]) >= since && !violationKinds.Contains(row["event"]))
            .Select(row =>
                Happening("event", TimeOf(row["time"]), row["asset"], row["event"])
                    .Field("text", Plain($"{row["asset"]}: {row["event"]} {row.GetValueOrDefault("detail")}".Trim()))
            );
    }

    /// <summary>Stamped with the end of the telemetry, so that following a site leaves a history of its verdicts.</summary>
    private IEnumerable<PointData.Builder> Drifts() =>
        Items(run.Summary[ReplayFolder.DriftKey])
            .Select(drift =>
                With(
                    Point("drift", run.End, ("asset", TextOf(drift["asset"])), ("signal", TextOf(drift["signal"])))
                        .Field("status", TextOf(drift["status"]))
                        .Field("text", Plain(TextOf(drift["remark"])))
                        .Field("since_ms", drift["since"] is { } began ? TimeOf(began).ToUnixTimeMilliseconds() : 0),
                    Numbers(drift)
                )
            );

    private IEnumerable<PointData.Builder> Campaign() =>
        Items(run.Summary["results"])
            .Select(row =>
                With(
                    Point(
                        "stress",
                        run.Start,
                        ("controller", TextOf(row["controller"])),
                        ("sweep", string.Join(' ', Items(row["sweep"]).Select(TextOf)))
                    ),
                    [
                        .. Numbers(row),
                        .. row["metrics"]
                            ?.AsObject()
                            .SelectMany(metric =>
                                Numbers(metric.Value)
                                    .Select(statistic => ($"{metric.Key}_{statistic.Key}", statistic.Value))
                            )
                            ?? [],
                    ]
                )
            );

    /// <summary>Things that happen at one instant in one series would overwrite each other, so each is a nanosecond after the last.</summary>
    private PointData.Builder Happening(string measurement, Instant time, string id, string? kind)
    {
        var (asset, stamp) = (CarPark.AssetIdOf(id), run.Stamps.Of(time));
        var key = ($"{measurement} {kind} {asset}", stamp);
        var earlier = _atOneInstant.GetValueOrDefault(key);
        _atOneInstant[key] = earlier + 1;
        return Point(measurement, time, kind is null ? [("asset", asset)] : [("asset", asset), ("kind", kind)])
            .Timestamp((stamp.ToUnixTimeTicks() * 100) + earlier, WritePrecision.Ns);
    }

    private PointData.Builder Point(string measurement, Instant time, params (string Key, string Value)[] tags) =>
        (
            (IEnumerable<(string Key, string Value)>)
                [
                    ("twin", TextOf(run.Summary["twin"])),
                    ("run", run.Tag),
                    ("controller", (string?)run.Summary["controller"] ?? "plan"),
                    .. tags,
                ]
        )
            .Aggregate(PointData.Builder.Measurement(measurement), (point, tag) => point.Tag(tag.Key, Plain(tag.Value)))
            .Timestamp(run.Stamps.Of(time).ToUnixTimeTicks() * 100, WritePrecision.Ns);
}
