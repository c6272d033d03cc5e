using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>
/// Reads telemetry with InfluxQL, which all versions of InfluxDB answer. It expects one measurement, with the tag
/// <c>asset</c> and a field for each quantity.
/// </summary>
internal sealed class InfluxSource(
    InfluxTarget target,
    string measurement,
    IReadOnlyList<(string Tag, string Value)> where
)
{
    private const int PageRows = 50_000;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(30);

    private SourceLocation Location => new($"{target.Url} {target.Bucket}.{measurement}", Line: 0);

    /// <summary>The time of the newest reading, or null while there is none.</summary>
    public async Task<Instant?> NewestAsync(CancellationToken cancellation)
    {
        var query = $"{SelectAll(since: null)} ORDER BY time DESC LIMIT 1";
        var newest = await QueryAsync(query, cancellation).ConfigureAwait(false);
        return newest.Rows is [var row] ? TimeOf(row) : null;
    }

    public async Task ReadAsync(Measurements into, Instant? since, CancellationToken cancellation)
    {
        while (true)
        {
            var query = $"{SelectAll(since)} ORDER BY time LIMIT {PageRows}";
            var page = await QueryAsync(query, cancellation).ConfigureAwait(false);
            AddReadings(page, into);

            var isLastPage = page.Rows.Count != PageRows || TimeOf(page.Rows[^1]) == since;
            if (isLastPage)
                return;

            // The next page starts at this one's last instant, whose rows may not all have fitted.
            since = TimeOf(page.Rows[^1]);
        }
    }

    private static Instant TimeOf(JsonArray row) =>
        NodaConstants.UnixEpoch + Duration.FromNanoseconds((long?)row[0] ?? 0);

    private static string Quoted(string text, char quote)
    {
        var escaped = text.Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace($"{quote}", $"\\{quote}", StringComparison.Ordinal)
            .Replace("\n", "\\n", StringComparison.Ordinal);
        return quote + escaped + quote;
    }

    private static QueryResult Parse(string json)
    {
        var result = JsonNode.Parse(json)?["results"]?[0];
        if (result?["error"] is { } error)
            throw new HttpRequestException(error.ToString(), inner: null, HttpStatusCode.NotFound);

        var series = result?["series"]?[0];
        var columns = series?["columns"]?.AsArray() ?? [];
        var rows = series?["values"]?.AsArray() ?? [];
        return new QueryResult([.. columns.Select(name => (string?)name ?? "")], [.. rows.OfType<JsonArray>()]);
    }

    private static bool IsReadFailure(Exception exception, CancellationToken cancellation)
    {
        var isTimeout = exception is OperationCanceledException && !cancellation.IsCancellationRequested;
        return isTimeout
            || exception is HttpRequestException or JsonException or InvalidOperationException or IOException;
    }

    private void AddReadings(QueryResult page, Measurements into)
    {
        var fields = FieldsOf(page);
        var assetColumn = page.Columns.IndexOf("asset");
        var seen = new HashSet<(string Asset, Instant Time, TelemetryField Field)>();
        foreach (var row in page.Rows)
        {
            var asset = assetColumn < 0 ? "" : row[assetColumn]?.ToString() ?? "";
            var time = TimeOf(row);
            foreach (var (field, column) in fields)
            {
                if (row[column] is not { } cell || cell.GetValueKind() != JsonValueKind.Number)
                    continue;

                var conflictingValue = into.Add(asset, field, time, (double)cell, Location);
                var isRepeatedInPage = !seen.Add((asset, time, field));
                if (isRepeatedInPage && conflictingValue is not null)
                {
                    throw new InputException(
                        Location,
                        $"{Spelling.Quote(asset)} has two values of {field.Name} at {Text.Utc(time)}.",
                        "Choose one series with --where tag=value."
                    );
                }
            }
        }
    }

    private List<(TelemetryField Field, int Column)> FieldsOf(QueryResult page)
    {
        var fields = Measurements
            .Fields.Where(field => page.Columns.Contains(field.Name))
            .Select(field => (field, page.Columns.IndexOf(field.Name)))
            .ToList();
        if (page.Rows.Count > 0 && fields.Count == 0)
        {
            throw new InputException(
                Location,
                "No field of this measurement has the name of a telemetry quantity.",
                $"The quantities are: {Measurements.FieldNames}."
            );
        }

        return fields;
    }

    private string SelectAll(Instant? since)
    {
        var conditions = where.Select(filter => $"{Quoted(filter.Tag, '"')} = {Quoted(filter.Value, '\'')}").ToList();
        if (since is { } start)
        {
            var nanoseconds = (start - NodaConstants.UnixEpoch).ToInt64Nanoseconds();
            conditions.Add($"time >= {nanoseconds.ToString(CultureInfo.InvariantCulture)}");
        }

        var whereClause = conditions.Count > 0 ? "WHERE " + string.Join(" AND ", conditions) : "";
        return $"SELECT * FROM {Quoted(measurement, '"')} {whereClause}";
    }

    private async Task<QueryResult> QueryAsync(string query, CancellationToken cancellation)
    {
        try
        {
            using var handler = new InfluxVersionHandler(target);
            using var http = new HttpClient(handler) { Timeout = RequestTimeout };
            await handler.AskVersionAsync(http, cancellation).ConfigureAwait(false);

            var path = $"query?epoch=ns&db={Uri.EscapeDataString(target.Bucket)}&q={Uri.EscapeDataString(query)}";
            using var response = await http.GetAsync(new Uri(target.Url, path), cancellation).ConfigureAwait(false);
            response.EnsureSuccessStatusCode();
            return Parse(await response.Content.ReadAsStringAsync(cancellation).ConfigureAwait(false));
        }
        catch (Exception exception) when (IsReadFailure(exception, cancellation))
        {
            var cause = exception.Message.TrimEnd('.');
            var fix = InfluxErrors.FixFor(exception, "--measured-bucket");
            throw new OutsideFailureException($"InfluxDB at {target.Url} could not be read: {cause}. {fix}", exception);
        }
    }

    private sealed record QueryResult(List<string> Columns, List<JsonArray> Rows);
}
