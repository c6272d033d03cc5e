namespace GridTwin.Model;

/// <summary>
/// Brings into a run the cars that were plugged in before it. Each gets a second session for the rest of its stay,
/// which arrives at the run's start. Its first session stays as it is, as history.
/// </summary>
internal static class ParkedAtStart
{
    public const string Key = "count_parked_at_start";

    public static bool Includes(Session session, TimeGrid run) =>
        session.Arrival < run.Start && session.Departure > run.Start;

    /// <summary>For sessions whose energies say how things stand at the run's start, as in a list.</summary>
    public static List<Session> AddedAsGiven(IReadOnlyList<Session> sessions, TimeGrid run) =>
        Added(sessions, run, withEnergyAtStart: session => session);

    /// <summary>For sessions whose energies are those of the whole stay, as in a log or a draw.</summary>
    public static List<Session> AddedProRata(IReadOnlyList<Session> sessions, TimeGrid run) =>
        Added(sessions, run, withEnergyAtStart: session => ChargedEvenlyUntil(run.Start, session));

    /// <summary>In order of arrival. The cars that were already there take their chargers first.</summary>
    public static List<Session> InOrder(IEnumerable<Session> sessions) =>
        [.. sessions.OrderBy(session => session.Arrival).ThenByDescending(session => session.WasParkedAtStart)];

    private static List<Session> Added(
        IReadOnlyList<Session> sessions,
        TimeGrid run,
        Func<Session, Session> withEnergyAtStart
    )
    {
        var rests = sessions
            .Where(session => Includes(session, run))
            .OrderBy(session => session.Arrival)
            .Select(session => RestOf(withEnergyAtStart(session), run));
        return InOrder(sessions.Concat(rests));
    }

    private static Session RestOf(Session session, TimeGrid run)
    {
        // A stated departure must follow the arrival, so a driver who is overdue is expected to leave after one step.
        var isOverdue = session.StatedDeparture <= run.Start;
        return session with
        {
            Arrival = run.Start,
            StatedDeparture = isOverdue ? run.At(1) : session.StatedDeparture,
            WasParkedAtStart = true,
        };
    }

    /// <summary>At an even rate, a need that could be met in the whole stay can still be met in the rest.</summary>
    private static Session ChargedEvenlyUntil(Instant time, Session session)
    {
        var remainingShare = (session.Departure - time) / (session.Departure - session.Arrival);
        var remainingKwh = session.NeededKwh * remainingShare;
        if (!session.IsMetered)
            return session with { ArrivalKwh = session.ArrivalKwh + session.NeededKwh - remainingKwh };

        return session with
        {
            CapacityKwh = remainingKwh,
            TargetKwh = remainingKwh,
            StatedKwh = session.StatedKwh * remainingShare,
        };
    }
}
