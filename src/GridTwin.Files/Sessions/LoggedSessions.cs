namespace GridTwin.Files;

/// <summary>Gives a car park the sessions of a log: those of the run, and those of the days before it.</summary>
internal static class LoggedSessions
{
    // If most sessions take more than this, the file must count in Wh.
    private const double MaxPlausibleKwh = 1000;

    public static CarPark Read(CarPark park, Section section, StationRouter router, ReadContext context)
    {
        var openLog = SessionLog.Prepare(section, context, router);
        var stationIds = string.Join('\n', park.Hardware.Stations?.All.Select(station => station.Id) ?? []);
        var purpose = (park.CountsParkedAtStart, stationIds, router.IsSilent);
        var logged = context.ReadOnce(section, purpose, () => WithSessions(park, openLog(), section.Self, context));
        return logged is null ? park : park with { Sessions = logged.Sessions, HistoryStart = logged.HistoryStart };
    }

    /// <summary>Adds one warning for each reason why rows were skipped.</summary>
    public static void WarnOfSkippedRows(Table table, IEnumerable<SkippedRow> skipped, ProblemList problems)
    {
        foreach (var group in skipped.GroupBy(skip => skip.Reason, skip => skip.Row))
        {
            var rows = group.ToList();
            var lines = LineList.Of(rows.Select(row => table.Rows[row].Line));
            var fix = "Fix or remove them.";
            if (rows.Count > LineList.MaxLines)
                fix += " 'gridtwin inspect --json' lists them all.";

            var cause = $"{Text.Count(rows.Count, "row")} skipped for having {group.Key}: {lines}.";
            problems.Warn(table.At(rows[0]), cause, fix);
        }
    }

    private static CarPark WithSessions(CarPark park, SessionLog log, Field field, ReadContext context)
    {
        SwappedDates.ThrowIfFound(log.Table, log.Arrivals, log.Format);
        var run = context.Time;
        var keptFrom = run.Start - Duration.FromDays(LocalDays.HistoryDays + 1);
        var ids = new SessionIds(log.HasGuessedIds);
        var logged = log.Read(keptFrom, run.End, isInRun: context.IsInRun).Take(InputLimits.MaxSessions + 1);
        var sessions = logged.Select(each => ids.Name(each.Session, each.Line)).ToList();
        if (sessions.Count > InputLimits.MaxSessions)
            throw new InputException([SessionLimit.Exceeded(field.Place, "too many")]);

        var skippedInRun = log.Skipped.Where(skip => MayBeInRun(skip, park, context));
        WarnOfSkippedRows(log.Table, skippedInRun, context.Problems);
        if (log.EnergyUnit is null)
            WarnIfProbablyWh(sessions, field);

        if (park.CountsParkedAtStart)
            sessions = ParkedAtStart.AddedProRata(sessions, run);

        if (log.ArrivalRange is not var (first, last))
            return park;
        if (context.HasTime && !sessions.Exists(session => session.Arrival >= run.Start))
        {
            field.Warn(
                $"has no arrival within the run: {log.Table.File.Name} "
                    + $"runs from {Text.Local(first, run.Zone)} to {Text.Local(last, run.Zone)}.",
                "Change time.start, or move the file with 'shift'."
            );
        }

        var startOfFirstDay = first.InZone(run.Zone).Date.AtStartOfDayInZone(run.Zone).ToInstant();
        return park with { Sessions = sessions, HistoryStart = Instant.Max(keptFrom, startOfFirstDay) };
    }

    private static bool MayBeInRun(SkippedRow skip, CarPark park, ReadContext context)
    {
        if (skip.Arrival is not { } arrival || context.IsInRun(arrival))
            return true;

        var hasLeftBeforeRun = skip.Departure <= context.Time.Start;
        return park.CountsParkedAtStart && !hasLeftBeforeRun;
    }

    private static void WarnIfProbablyWh(List<Session> sessions, Field field)
    {
        var implausible = sessions.Count(session => session.CapacityKwh > MaxPlausibleKwh);
        if (implausible * 2 > sessions.Count)
        {
            field.Warn(
                $"has no unit of energy, and is read in kWh although most values are above {MaxPlausibleKwh}.",
                "Add 'unit: Wh' or 'unit: kWh' beside 'file'."
            );
        }
    }
}
