namespace GridTwin.Files;

internal static class SessionInspection
{
    public static Inspection Of(DataRequest request, bool refusesSwappedDates)
    {
        var (log, sessions) = request.Read<Tuple<SessionLog, List<Session>>>(section =>
        {
            var open = SessionLog.Prepare(section, request.Context);
            return () =>
            {
                var opened = open();
                return Tuple.Create(opened, opened.Read(Instant.MinValue, Instant.MaxValue, _ => false));
            };
        });

        var table = log.Table;
        foreach (var warning in LoggedSessions.Warnings(table, log.Skipped))
            request.Context.Problems.Add(warning);
        if (sessions.Count == 0)
        {
            throw new InputException([
                .. request.Context.Problems.ToList(),
                new(table.At(table.Header), "No row is a session that can be true.", "Check which columns are read."),
            ]);
        }

        if (refusesSwappedDates && log.Format.SwappedDates(table, log.Arrivals) is { } swapped)
            throw new InputException([swapped]);
        Inspector.WarnOfSwappedDates(log.Format, table, log.Arrivals, request);
        if (log.EnergyUnit is null)
        {
            request.Warn(
                table.At(table.Header),
                $"The unit of energy {Inspector.CannotBeTold}, and is taken as kWh.",
                "unit",
                "kWh",
                ", or whichever it is"
            );
        }

        var period = new Interval(sessions.Min(session => session.Arrival), sessions.Max(session => session.Departure));
        var kwhByDay = new double[(int)period.Duration.TotalDays + 1];
        foreach (var session in sessions)
            kwhByDay[(int)(session.Arrival - period.Start).TotalDays] += session.NeededKwh;

        var columns = new MapNode(
            default,
            [.. log.Columns.Select(column => new Entry(column.Key, default, ScalarNode.Of(column.Column)))]
        );
        return new(
            DataKind.Sessions,
            table.Rows.Count,
            sessions.Count,
            period,
            "sessions",
            request.KeysWith(("columns", columns))
        )
        {
            Zone = Inspector.ZoneOf(log.Arrivals, table, request),
            Unit = log.EnergyUnit,
            Columns = [.. log.Columns],
            Figures =
            [
                ("energy_kwh", sessions.Sum(session => session.NeededKwh)),
                ("mean_stay_h", sessions.Average(session => session.Arrival.HoursUntil(session.Departure))),
                ("most_parked", Session.MostParked(sessions)),
            ],
            Skipped = Inspection.ByReason(log.Skipped.Select(skip => (skip.Reason, skip.Row))),
            Shape = kwhByDay,
            Sessions = sessions,
        };
    }
}
