namespace GridTwin.Files;

/// <summary>Reads telemetry: rows of time, asset and quantities; or a time, and columns named like <c>battery.soc</c>.</summary>
internal static class TelemetryFile
{
    public static Measurements Read(DataRequest request, Site site) =>
        request.Read<Measurements>(section =>
        {
            request.Context.SiteZone = site.Time.Zone;
            var source = DataFile.Read(section, request.Context);
            return () => Read(source, site, request.Context);
        });

    private static Measurements Read(DataFile source, Site site, ReadContext context)
    {
        var (table, measurements) = (source.Open(context), new Measurements(site));
        var timeColumns = SeriesColumns.FindTimes(table, source.Format, source.File, stampsEnd: false)
            ?? throw new InputException(
                table.At(table.Header),
                "No column holds dates and times.",
                "Write times like 2026-06-15 08:30."
            );
        var (times, assetColumn) = (new TimeColumn(table, timeColumns, source.Format), table.Find("asset"));
        if (source.Format.SwappedDates(table, times) is { } swapped)
            throw new InputException([swapped]);

        var columns = Columns(table, assetColumn is null ? site.Assets.Select(asset => asset.Id) : [])
            .Select(column =>
                (column.Asset, column.Feed, Numbers: new NumberColumn(table, column.Index, source.Format), column.Index)
            )
            .ToList();
        if (columns.Count == 0)
        {
            throw new InputException(
                table.At(table.Header),
                "No column is named as telemetry.",
                $"Name them like {site.Assets[0].Id}.power_kw, or add a column 'asset'. The quantities are: {Measurements.Names}."
            );
        }

        if (
            !columns.Exists(column => column.Feed.Name == "realised_kw")
            && table.Columns(index =>
                table.Header[index].Length > 0
                && !times.Uses(index)
                && index != assetColumn
                && !columns.Exists(column => column.Index == index)
            )
                is [_, ..] unread
        )
        {
            context.Problems.Warn(
                table.At(table.Header),
                $"Not read: {string.Join(", ", unread.Take(20).Select(index => Spelling.Quote(table.Header[index])))}.",
                $"The quantities are: {Measurements.Names}."
            );
        }

        foreach (var rows in table.Rows.GroupBy(row => assetColumn is { } column ? Unguarded(row[column]) : ""))
        {
            List<(TableRow, ClockTime)> timed =
            [
                .. rows.SelectMany(row =>
                    times.Read(row, context.Problems) is { } time ? [(row, time)] : Array.Empty<(TableRow, ClockTime)>()
                ),
            ];
            foreach (var (row, time, exists) in ClockChanges.Settle(timed, stampsEnd: false))
            {
                if (!exists)
                {
                    context.Problems.Error(
                        table.At(row),
                        $"The clocks skip {times.TextOf(row)}.",
                        $"Name the file's zone with {source.Format.HowToState("zone", "UTC")}."
                    );
                }

                foreach (var (asset, feed, numbers, index) in columns)
                {
                    if (
                        numbers.Read(row, context.Problems) is { } value
                        && measurements.Add(asset ?? rows.Key, feed, time + source.Shift, value, table.At(row))
                            is { } other
                    )
                    {
                        context.Problems.Error(
                            table.At(row),
                            $"{table.Header[index]} is also given as {Text.Number(other)} at {times.TextOf(row)}.",
                            $"Remove one, or choose rows with {source.Format.HowToState("where", "{column: value}")}."
                        );
                    }
                }
            }
        }

        return measurements;
    }

    // A run's own CSV files put an apostrophe before a name that a spreadsheet would run.
    private static string Unguarded(string cell) => cell.StartsWith('\'') ? cell[1..] : cell;

    /// <summary>With no ids, the asset is null and comes from the row.</summary>
    private static IEnumerable<(int Index, string? Asset, TelemetryField Feed)> Columns(
        Table table,
        IEnumerable<string> ids
    )
    {
        var owners = ids.ToList<string?>() is [_, ..] named ? named : [null];
        var byName = Measurements
            .Feeds.SelectMany(feed =>
                feed.IsWeather
                    ? [(Name: feed.Name, Asset: null, Feed: feed), ("weather" + feed.Name, null, feed)]
                    : owners.Select(id => (Name: id + feed.Name, Asset: id, Feed: feed))
            )
            .ToLookup(each => Table.Bare(each.Name));
        return table
            .Header.Cells.Select(
                (name, index) =>
                    byName[Table.Bare(name.Replace("%", "percent", StringComparison.Ordinal))].ToList() switch
                    {
                        [] => default((int, string?, TelemetryField)?),
                        [var only] => (index, only.Asset, only.Feed),
                        _ => throw new InputException(
                            table.At(table.Header),
                            $"{Spelling.Quote(name)} fits more than one asset.",
                            "Give the file a column 'asset'."
                        ),
                    }
            )
            .OfType<(int, string?, TelemetryField)>();
    }
}
