using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>Reads telemetry with InfluxQL, which all versions answer: one measurement, with the tag <c>asset</c> and a field for each quantity.</summary>
internal sealed class InfluxSource(
    InfluxTarget target,
    string measurement,
    IReadOnlyList<(string Tag, string Value)> where
)
{
    private const int PageRows = 50_000;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(30);

    private SourceLocation Place => new($"{target.Url} {target.Bucket}.{measurement}", 0);

    /// <summary>Null while it has none.</summary>
    public async Task<Instant?> NewestAsync(CancellationToken cancellation) =>
        (await QueryAsync(null, "ORDER BY time DESC LIMIT 1", cancellation).ConfigureAwait(false)).Rows is [var row]
            ? TimeOf(row)
            : null;

    public async Task ReadAsync(Measurements into, Instant? since, CancellationToken cancellation)
    {
        for (var hasMore = true; hasMore; )
        {
            var (columns, rows) = await QueryAsync(since, $"ORDER BY time LIMIT {PageRows}", cancellation)
                .ConfigureAwait(false);
            var (assetColumn, seen) = (columns.IndexOf("asset"), new HashSet<(string, Instant, TelemetryField)>());
            var feeds = Measurements
                .Feeds.Select(feed => (Feed: feed, Column: columns.IndexOf(feed.Name)))
                .Where(each => each.Column >= 0)
                .ToList();
            if (rows.Count > 0 && feeds.Count == 0)
            {
                throw new InputException(
                    Place,
                    "No field is named as telemetry.",
                    $"The quantities are: {Measurements.Names}."
                );
            }

            foreach (var row in rows)
            {
                var (asset, time) = (assetColumn < 0 ? "" : row[assetColumn]?.ToString() ?? "", TimeOf(row));
                foreach (
                    var (feed, column) in feeds.Where(each => row[each.Column]?.GetValueKind() == JsonValueKind.Number)
                )
                {
                    var differs = into.Add(asset, feed, time, (double?)row[column] ?? 0, Place) is not null;
                    if (!seen.Add((asset, time, feed)) && differs)
                    {
                        throw new InputException(
                            Place,
                            $"{Spelling.Quote(asset)} has two values of {feed.Name} at {Text.Utc(time)}.",
                            "Choose one series with --where tag=value."
                        );
                    }
                }
            }

            // The next page starts at this one's last instant, whose rows may not all have fitted.
            hasMore = rows.Count == PageRows && TimeOf(rows[^1]) != since;
            if (hasMore)
                since = TimeOf(rows[^1]);
        }
    }

    private static Instant TimeOf(JsonArray row) =>
        NodaConstants.UnixEpoch + Duration.FromNanoseconds((long?)row[0] ?? 0);

    private static string Quoted(string text, char quote) =>
        $"{quote}{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace($"{quote}", $"\\{quote}", StringComparison.Ordinal).Replace("\n", "\\n", StringComparison.Ordinal)}{quote}";

    private async Task<(List<string> Columns, List<JsonArray> Rows)> QueryAsync(
        Instant? since,
        string ending,
        CancellationToken cancellation
    )
    {
        List<string> conditions =
        [
            .. where.Select(filter => $"{Quoted(filter.Tag, '"')} = {Quoted(filter.Value, '\'')}"),
        ];
        if (since is { } from)
        {
            conditions.Add(
                $"time >= {(from - NodaConstants.UnixEpoch).ToInt64Nanoseconds().ToString(CultureInfo.InvariantCulture)}"
            );
        }

        var query =
            $"SELECT * FROM {Quoted(measurement, '"')} {(conditions.Count > 0 ? "WHERE " : "")}{string.Join(" AND ", conditions)} {ending}";
        try
        {
            using var handler = new InfluxVersionHandler(target);
            using var http = new HttpClient(handler) { Timeout = RequestTimeout };
            await handler.AskVersionAsync(http, cancellation).ConfigureAwait(false);
            using var response = await http.GetAsync(
                    new Uri(
                        target.Url,
                        $"query?epoch=ns&db={Uri.EscapeDataString(target.Bucket)}&q={Uri.EscapeDataString(query)}"
                    ),
                    cancellation
                )
                .ConfigureAwait(false);
            var result = JsonNode
                .Parse(
                    await response
                        .EnsureSuccessStatusCode()
                        .Content.ReadAsStringAsync(cancellation)
                        .ConfigureAwait(false)
                )
                ?["results"]?[0];
            if (result?["error"] is { } error)
                throw new HttpRequestException(error.ToString(), null, System.Net.HttpStatusCode.NotFound);
            var series = result?["series"]?[0];
            return (
                [.. series?["columns"]?.AsArray().Select(name => (string?)name ?? "") ?? []],
                [.. series?["values"]?.AsArray().OfType<JsonArray>() ?? []]
            );
        }
        catch (Exception exception)
            when (exception is HttpRequestException or JsonException or InvalidOperationException or IOException
                || (exception is OperationCanceledException && !cancellation.IsCancellationRequested)
            )
        {
            throw new OutsideFailureException(
                $"InfluxDB at {target.Url} could not be read: {exception.Message.TrimEnd('.')}. {InfluxQueue.FixFor(exception, "--measured-bucket")}",
                exception
            );
        }
    }
}
