using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>
/// Reads telemetry from one measurement, with the tag <c>asset</c> and a field for each quantity. It reads in pages,
/// and halves a period that the server finds too long, so that no limit of the server's leaves readings out.
/// </summary>
internal sealed class InfluxSource(
    InfluxTarget target,
    string measurement,
    IReadOnlyList<(string Tag, string Value)> where
)
{
    private const int PageRows = 50_000;

    // InfluxDB 3 starts a file every 10 minutes by default, and at most every minute.
    private static readonly Duration ShortestPeriod = Duration.FromMinutes(1);

    private SourceLocation Location => new($"{target.Url} {target.Bucket}.{measurement}", Line: 0);

    /// <summary>The time of the newest reading, or null while there is none.</summary>
    public async Task<Instant?> NewestAsync(CancellationToken cancellation)
    {
        using var queries = new InfluxQueries(target, cancellation);
        return await NewestInAsync(new Interval(start: null, end: null), queries).ConfigureAwait(false);
    }

    public async Task ReadAsync(Measurements into, Instant? since, CancellationToken cancellation)
    {
        using var queries = new InfluxQueries(target, cancellation);
        await ReadPeriodAsync(new Interval(since, end: null), into, queries).ConfigureAwait(false);
    }

    /// <summary>An open end stays open, and is counted as 1970 or 2100 to find the middle.</summary>
    private static (Interval Earlier, Interval Later) Halves(Interval period, InfluxQueries queries)
    {
        var start = StartOf(period) ?? NodaConstants.UnixEpoch;
        var length = (EndOf(period) ?? Instant.FromUtc(2100, 1, 1, 0, 0)) - start;
        if (length < ShortestPeriod)
        {
            throw queries.Failure(
                $"the readings around {Text.Utc(start)} are in more files than it reads for one query",
                "Raise the server's --query-file-limit."
            );
        }

        var middle = start + (length / 2);
        return (new Interval(StartOf(period), middle), new Interval(middle, EndOf(period)));
    }

    private static Instant? StartOf(Interval period) => period.HasStart ? period.Start : null;

    private static Instant? EndOf(Interval period) => period.HasEnd ? period.End : null;

    private static string Nanoseconds(Instant time) =>
        (time - NodaConstants.UnixEpoch).ToInt64Nanoseconds().ToString(CultureInfo.InvariantCulture);

    private static Instant TimeOf(JsonArray row) =>
        NodaConstants.UnixEpoch + Duration.FromNanoseconds((long?)row[0] ?? 0);

    private static string Quoted(string text, char quote)
    {
        var escaped = text.Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace($"{quote}", $"\\{quote}", StringComparison.Ordinal)
            .Replace("\n", "\\n", StringComparison.Ordinal);
        return quote + escaped + quote;
    }

    private async Task<Instant?> NewestInAsync(Interval period, InfluxQueries queries)
    {
        var newest = await queries.AskAsync($"{SelectAll(period)} ORDER BY time DESC LIMIT 1").ConfigureAwait(false);
        if (newest is not null)
            return newest.Rows is [var row] ? TimeOf(row) : null;

        var (earlier, later) = Halves(period, queries);
        return await NewestInAsync(later, queries).ConfigureAwait(false)
            ?? await NewestInAsync(earlier, queries).ConfigureAwait(false);
    }

    private async Task ReadPeriodAsync(Interval period, Measurements into, InfluxQueries queries)
    {
        while (
            await queries.AskAsync($"{SelectAll(period)} ORDER BY time LIMIT {PageRows}").ConfigureAwait(false)
                is { } page
        )
        {
            AddReadings(page, into);
            if (!page.IsTruncated && page.Rows.Count < PageRows)
                return;

            // The next page starts at this one's last instant, whose rows may not all have fitted.
            if (page.Rows.Count == 0 || TimeOf(page.Rows[^1]) == StartOf(period))
            {
                throw queries.Failure(
                    $"its replies stop after {Text.Count(page.Rows.Count, "row")}, too few for one instant",
                    "Raise the server's max-row-limit, or choose fewer series with --where tag=value."
                );
            }

            period = new Interval(TimeOf(page.Rows[^1]), EndOf(period));
        }

        var (earlier, later) = Halves(period, queries);
        await ReadPeriodAsync(earlier, into, queries).ConfigureAwait(false);
        await ReadPeriodAsync(later, into, queries).ConfigureAwait(false);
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

    private string SelectAll(Interval period)
    {
        var conditions = where.Select(filter => $"{Quoted(filter.Tag, '"')} = {Quoted(filter.Value, '\'')}").ToList();
        if (period.HasStart)
            conditions.Add($"time >= {Nanoseconds(period.Start)}");
        if (period.HasEnd)
            conditions.Add($"time < {Nanoseconds(period.End)}");

        var whereClause = conditions.Count > 0 ? "WHERE " + string.Join(" AND ", conditions) : "";
        return $"SELECT * FROM {Quoted(measurement, '"')} {whereClause}";
    }
}
