namespace GridTwin.Files;

/// <summary>Inspects a log of charging sessions: its columns, period and totals, and its skipped rows.</summary>
internal static class SessionInspection
{
    public static Inspection Of(DataRequest request, bool refusesSwappedDates)
    {
        var (log, sessions) = request.Read<WholeLog>(section =>
        {
            var openLog = SessionLog.Prepare(section, request.Context);
            return () => ReadWhole(openLog());
        });
        Check(log, sessions, request, refusesSwappedDates);

        var period = new Interval(sessions.Min(session => session.Arrival), sessions.Max(session => session.Departure));
        var twinKeys = request.KeysWith(("columns", ColumnsKey(log)));
        return new Inspection(DataKind.Sessions, log.Table.Rows.Count, sessions.Count, period, "sessions", twinKeys)
        {
            Zone = Inspector.ZoneOf(log.Arrivals, log.Table, request),
            Unit = log.EnergyUnit,
            Columns = [.. log.UsedColumns],
            Figures =
            [
                ("energy_kwh", sessions.Sum(session => session.NeededKwh)),
                ("mean_stay_h", sessions.Average(session => session.Arrival.HoursUntil(session.Departure))),
                ("most_parked", Session.MaxParkedAtOnce(sessions)),
            ],
            Skipped = Inspection.ByReason(log.Skipped.Select(skip => (skip.Reason, skip.Row))),
            PlotValues = KwhByDay(sessions, period),
            Sessions = sessions,
        };
    }

    private static WholeLog ReadWhole(SessionLog log) =>
        new(log, log.Read(Instant.MinValue, Instant.MaxValue, warnsOfClockChange: _ => false));

    private static void Check(SessionLog log, List<Session> sessions, DataRequest request, bool refusesSwappedDates)
    {
        var problems = request.Context.Problems;
        var header = log.Table.At(log.Table.Header);
        LoggedSessions.WarnOfSkippedRows(log.Table, log.Skipped, problems);
        if (sessions.Count == 0)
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

    private static double[] KwhByDay(List<Session> sessions, Interval period)
    {
        var kwhByDay = new double[(int)period.Duration.TotalDays + 1];
        foreach (var session in sessions)
        {
            var day = (int)(session.Arrival - period.Start).TotalDays;
            kwhByDay[day] += session.NeededKwh;
        }

        return kwhByDay;
    }

    private sealed record WholeLog(SessionLog Log, List<Session> Sessions);
}
