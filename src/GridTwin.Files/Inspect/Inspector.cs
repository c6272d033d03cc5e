namespace GridTwin.Files;

/// <summary>Tells what kind of data a file holds, and reads it as a twin would.</summary>
internal static class Inspector
{
    /// <summary>In each warning that only an inspection gives, and not the loading of a twin.</summary>
    public const string CannotBeTold = "cannot be told";

    private const int SampleRows = 5000;

    public static Inspection Inspect(
        DataRequest request,
        DataKind? kind,
        params IReadOnlyList<PhysicalDimension> wanted
    ) =>
        (kind ?? KindOf(request)) switch
        {
            DataKind.Weather => WeatherInspection.Of(request),
            DataKind.Sessions => SessionInspection.Of(request, refusesSwappedDates: false),
            _ => SeriesInspection.Of(request, wanted.Count > 0 ? wanted : PhysicalDimension.All),
        };

    /// <summary>Warns where the file leaves the zone open, or may name the wrong one.</summary>
    public static DateTimeZone? ZoneOf(TimeColumn times, Table table, DataRequest request)
    {
        var (place, name) = (table.At(table.Header), Spelling.Quote(times.Names[0]));
        if (times is { HasOffsets: false, StatedZone: null } && request.Context.SiteZone is null)
        {
            request.Warn(
                place,
                $"The zone of {name} {CannotBeTold}. It is read as UTC here, and a twin reads it in its own zone.",
                "zone",
                "Area/City"
            );
        }
        else if (
            times.HasOffsets
            && Zones.HintsAtLocalTime(times.Names[0])
            && request.Keys.Find("shift") is null
            && times.TryRead(table.Rows[0])?.Zone.MaxOffset == Offset.Zero
        )
        {
            request.Warn(
                place,
                $"The zone of {name} {CannotBeTold} for sure: its times are marked as UTC, but its name speaks of a local clock.",
                "shift",
                "7h",
                ", with the hours by which that clock is behind UTC, if the mark is wrong"
            );
        }

        return times.StatedZone ?? (times.HasOffsets ? DateTimeZone.Utc : null);
    }

    public static void WarnOfSwappedDates(TableFormat format, Table table, TimeColumn times, DataRequest request)
    {
        if (format.SwappedDates(table, times) is { } swapped)
        {
            request.Context.Problems.Add(
                swapped with
                {
                    Cause =
                        $"{swapped.Cause} The figures here take them as written; a twin refuses the file until it is told.",
                    IsWarning = true,
                }
            );
        }
    }

    private static DataKind KindOf(DataRequest request)
    {
        if (request.Keys.Find("columns") is not null)
            return DataKind.Sessions;
        if (request.Keys.Find("column") is not null || request.Keys.Find("time_column") is not null)
            return DataKind.Series;
        var sheet = (request.Keys.Find("sheet")?.Value as ScalarNode)?.Text;
        if (WeatherFormats.IsWeather(request.Context.Open(request.File, sheet)))
            return DataKind.Weather;

        var table = request.Context.OpenTable(request.File, sheet);
        var columns = (SessionColumns.Find(table, "arrival"), SessionColumns.Find(table, "departure"))
            is ({ } arrival, { } departure)
            ? [arrival, departure]
            : table.TimeColumns();
        return
            columns.Count > 1
            && MarketFormat.Of(table) is null
            && !IsChain(table with { Rows = [.. table.Rows.Take(SampleRows)] }, columns[0], columns[1])
            ? DataKind.Sessions
            : DataKind.Series;
    }

    /// <summary>The intervals of a series are alike, and one ends where another starts. Stays are not so.</summary>
    private static bool IsChain(Table table, int from, int to)
    {
        var format = new TableFormat(DateTimeZone.Utc, null, null, null, (_, _) => "")
        {
            PublishersOrder = DateOrder.DayFirst,
        };
        var (starts, ends) = (new TimeColumn(table, [from], format), new TimeColumn(table, [to], format));
        var spans = table
            .Rows.Select(row => (From: starts.TryRead(row)?.Local.InUtc(), To: ends.TryRead(row)?.Local.InUtc()))
            .Where(span => span is { From: not null, To: not null })
            .ToList();
        return spans.Count == 0
            || (
                spans.CountBy(span => span.To - span.From ?? default).Max(length => length.Value) * 3 > spans.Count
                && spans.IntersectBy(spans.Select(span => span.From), span => span.To).Count() * 2
                    >= spans.DistinctBy(span => span.To).Count()
            );
    }
}
