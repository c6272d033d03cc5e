namespace GridTwin.Files;

/// <summary>Inspects a log of charging sessions: its columns, period and totals, and its skipped rows.</summary>
internal static class SessionInspection
{
    public static Inspection Of(DataRequest request, bool refusesSwappedDates)
    {
        var totals = request.Read<LogTotals>(section =>
        {
            var openLog = SessionLog.Prepare(section, request.Context);
            return () => new LogTotals(openLog());
        });
        var log = totals.Log;
        Check(log, totals.Count, request, refusesSwappedDates);

        var period = new Interval(totals.FirstArrival, totals.LastDeparture);
        var twinKeys = request.KeysWith(("columns", ColumnsKey(log)));
        var skipped = log
            .Skipped.Select(skip => (skip.Reason, skip.Row))
            .Concat(log.Repeats.Select(row => (RepeatedRows.Reason, Row: row)));
        return new Inspection(DataKind.Sessions, log.Table.Rows.Count, totals.Count, period, "sessions", twinKeys)
        {
            Zone = Inspector.ZoneOf(log.Arrivals, log.Table, request),
            Unit = log.EnergyUnit,
            Columns = [.. log.UsedColumns],
            Figures =
            [
                ("energy_kwh", totals.EnergyKwh),
                ("mean_stay_h", totals.StayHours / totals.Count),
                ("most_parked", totals.MostParked),
            ],
            Skipped = Inspection.ByReason(skipped.Select(skip => (skip.Reason, log.Table.Rows[skip.Row].Line))),
            PlotValues = totals.KwhByDay(),
            Log = totals,
        };
    }

    private static void Check(SessionLog log, int sessionCount, DataRequest request, bool refusesSwappedDates)
    {
        var problems = request.Context.Problems;
        var header = log.Table.At(log.Table.Header);
        LoggedSessions.WarnOfSkippedRows(log.Table, log.Skipped, problems);
        if (sessionCount == 0)
        {
            var empty = new Problem(header, "No row holds a valid session.", "Check which columns are read.");
            throw new InputException([.. problems.ToList(), empty]);
        }

        if (refusesSwappedDates)
            SwappedDates.ThrowIfFound(log.Table, log.Arrivals, log.Format);
        else
            Inspector.WarnOfSwappedDates(log.Table, log.Arrivals, log.Format, request);

        if (log.EnergyUnit is null)
        {
            request.SuggestKey(
                header,
                $"The unit of energy {Inspector.CannotBeDetermined}, and is taken as kWh.",
                key: "unit",
                value: "kWh",
                fixEnding: ", or whichever unit the file uses"
            );
        }
    }

    private static MapNode ColumnsKey(SessionLog log)
    {
        var entries = log.UsedColumns.Select(used => new Entry(used.Key, Place: default, ScalarNode.Of(used.Header)));
        return new MapNode(place: default, [.. entries]);
    }
}
