namespace GridTwin.Files;

/// <summary>Gives a car park the sessions of a log: those of the run, and those of the days before it.</summary>
internal static class LoggedSessions
{
    private const int MostLinesListed = 20;

    // No car takes this much in most of its stays, so the file must count in Wh.
    private const double PlausibleKwh = 1000;

    public static CarPark Read(CarPark park, Section section, ReadContext context)
    {
        var open = SessionLog.Prepare(section, context);
        return context.Problems.Attempt(() => ReadInto(park, open(), section.Self, context)) ?? park;
    }

    public static IEnumerable<Problem> Warnings(Table table, IEnumerable<SkippedRow> skipped) =>
        skipped
            .GroupBy(skip => skip.Reason, skip => skip.Row)
            .Select(rows => new Problem(
                table.At(rows.First()),
                $"{Text.Count(rows.Count(), "row")} skipped for having {rows.Key}: line {string.Join(", ", rows.Take(MostLinesListed).Select(row => row.Line))}{(rows.Count() > MostLinesListed ? ", …" : "")}.",
                rows.Count() > MostLinesListed
                    ? "Mend or remove them. 'gridtwin inspect --json' lists them all."
                    : "Mend or remove them.",
                IsWarning: true
            ));

    private static CarPark ReadInto(CarPark park, SessionLog log, Field field, ReadContext context)
    {
        if (log.Format.SwappedDates(log.Table, log.Arrivals) is { } swapped)
            throw new InputException([swapped]);
        var run = context.Time;
        var keptFrom = run.Start - Duration.FromDays(LocalDays.OfHistory + 1);
        var sessions = log.Read(keptFrom, run.End, context.IsInRun);
        foreach (
            var warning in Warnings(
                log.Table,
                log.Skipped.Where(skip => skip.Arrival is not { } arrival || context.IsInRun(arrival))
            )
        )
        {
            context.Problems.Add(warning);
        }

        if (
            log.EnergyUnit is null
            && sessions.Count(session => session.CapacityKwh > PlausibleKwh) * 2 > sessions.Count
        )
        {
            field.Warn(
                $"has no unit of energy, and is read in kWh although most values are above {PlausibleKwh}.",
                "Add 'unit: Wh' or 'unit: kWh' beside 'file'."
            );
        }

        var (first, last) = log.Span;
        if (first > last)
            return park;
        if (context.HasTime && !sessions.Exists(session => session.Arrival >= run.Start))
        {
            field.Warn(
                $"has no arrival within the run: {log.Table.File.Name} runs from {Text.Local(first, run.Zone)} to {Text.Local(last, run.Zone)}.",
                "Change time.start, or move the file with 'shift'."
            );
        }

        return park with
        {
            Sessions = sessions,
            HistoryStart = Instant.Max(keptFrom, first.InZone(run.Zone).Date.AtStartOfDayInZone(run.Zone).ToInstant()),
        };
    }
}
