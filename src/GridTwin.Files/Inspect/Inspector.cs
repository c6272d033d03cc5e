namespace GridTwin.Files;

/// <summary>Works out what kind of data a file holds, and reads it as a twin would.</summary>
internal static class Inspector
{
    /// <summary>The words that mark a warning about a guess. Loading a twin does not repeat these warnings.</summary>
    public const string CannotBeDetermined = "cannot be determined";

    private const int SampleRows = 5000;

    public static Inspection Inspect(
        DataRequest request,
        DataKind? kind,
        params IReadOnlyList<PhysicalDimension> wanted
    )
    {
        request.Context.RefusesLikeLists = true;
        return (kind ?? DetectKind(request)) switch
        {
            DataKind.Weather => WeatherInspection.Of(request),
            DataKind.Sessions => SessionInspection.Of(request, refusesSwappedDates: false),
            _ => SeriesInspection.Of(request, wanted.Count > 0 ? wanted : PhysicalDimension.All),
        };
    }

    /// <summary>The zone of the times, if known. Warns if the file gives none, or may give the wrong one.</summary>
    public static DateTimeZone? ZoneOf(TimeColumn times, Table table, DataRequest request)
    {
        var place = table.At(table.Header);
        var column = Spelling.Quote(times.Names[0]);
        if (times is { HasOffsets: false, StatedZone: null } && request.Context.SiteZone is null)
        {
            request.SuggestKey(
                place,
                $"The zone of {column} {CannotBeDetermined}. "
                    + "Its times are read as UTC here, but a twin reads them in the twin's time zone.",
                key: "zone",
                value: "Area/City"
            );
        }
        else if (!request.Has("shift") && MayBeLocalButMarkedUtc(times, table))
        {
            request.SuggestKey(
                place,
                $"The zone of {column} {CannotBeDetermined} with certainty: "
                    + "its times are marked as UTC, but its name suggests local time.",
                key: "shift",
                value: "7h",
                fixEnding: " if they are local times, giving the hours by which local time is behind UTC"
            );
        }

        return times.StatedZone ?? (times.HasOffsets ? DateTimeZone.Utc : null);
    }

    public static void WarnOfSwappedDates(Table table, TimeColumn times, TableFormat format, DataRequest request)
    {
        if (SwappedDates.Find(table, times, format) is { } swapped)
        {
            request.Context.Problems.Warn(
                swapped.Location,
                $"{swapped.Cause} The figures here use the dates as written. "
                    + "A twin refuses the file unless date_order is given.",
                swapped.Fix
            );
        }
    }

    private static bool MayBeLocalButMarkedUtc(TimeColumn times, Table table) =>
        times.HasOffsets
        && Zones.HintsAtLocalTime(times.Names[0])
        && times.TryRead(table.Rows[0])?.Zone.MaxOffset == Offset.Zero;

    private static DataKind DetectKind(DataRequest request)
    {
        if (request.Has("columns"))
            return DataKind.Sessions;
        if (request.Has("column") || request.Has("time_column"))
            return DataKind.Series;

        var choice = request.TableChoice();
        if (WeatherFormats.IsWeather(request.Context.Open(request.File, choice.Sheet)))
            return DataKind.Weather;
        return HoldsSessions(request.Context.OpenTable(request.File, choice)) ? DataKind.Sessions : DataKind.Series;
    }

    /// <summary>A session has two times, but so has a row of a series that gives both ends of its interval.</summary>
    private static bool HoldsSessions(Table table)
    {
        var arrival = SessionColumns.Find(table, SessionColumns.Arrival);
        var departure = SessionColumns.Find(table, SessionColumns.Departure);

        var timeColumns =
            arrival is null || departure is null
                ? table.TimeColumns().FindAll(column => !SplitTimestamps.HoldsOnlyDates(table, column))
                : [arrival.Value, departure.Value];
        if (timeColumns is not [var startColumn, var endColumn, ..] || table.Market is not null)
            return false;

        var sample = table with { Rows = table.Rows.At([.. table.Rows.Indices.Take(SampleRows)]) };
        var spans = ReadSpans(sample, startColumn, endColumn);
        return !AreConsecutiveIntervals(spans);
    }

    /// <summary>The start and end of each row that has both, with the clock taken as UTC.</summary>
    private static List<(Instant Start, Instant End)> ReadSpans(Table table, int startColumn, int endColumn)
    {
        var format = TableFormat.Unstated(howToState: (_, _) => "") with { PublisherDateOrder = DateOrder.DayFirst };
        var starts = new TimeColumn(table, [startColumn], format);
        var ends = new TimeColumn(table, [endColumn], format);
        var spans = new List<(Instant Start, Instant End)>();
        foreach (var row in table.Rows)
        {
            if (starts.TryRead(row) is { } start && ends.TryRead(row) is { } end)
                spans.Add((start.Local.InUtc().ToInstant(), end.Local.InUtc().ToInstant()));
        }

        return spans;
    }

    /// <summary>
    /// In a series, over a third of the intervals have one length, and at least half end where another starts. The
    /// stays of cars do neither.
    /// </summary>
    private static bool AreConsecutiveIntervals(List<(Instant Start, Instant End)> spans)
    {
        if (spans.Count == 0)
            return true;

        var withUsualLength = spans.CountBy(span => span.End - span.Start).Max(group => group.Value);
        var starts = spans.Select(span => span.Start).ToHashSet();
        var ends = spans.Select(span => span.End).ToHashSet();
        return withUsualLength * 3 > spans.Count && ends.Count(starts.Contains) * 2 >= ends.Count;
    }
}
