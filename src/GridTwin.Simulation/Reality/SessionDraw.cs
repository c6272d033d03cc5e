using System.Globalization;

namespace GridTwin.Simulation;

/// <summary>
/// Draws sessions from a statistical description. Each day has its own random stream, so a longer run starts with the
/// same days.
/// </summary>
internal static class SessionDraw
{
    private static readonly Duration MinStay = Duration.FromMinutes(1);

    /// <summary>The sessions from a first day to the run's last, in order of arrival.</summary>
    public static IEnumerable<Session> Between(
        LocalDate firstDay,
        TimeGrid run,
        SessionPattern pattern,
        int seed,
        string parkId,
        string idPrefix
    ) =>
        new DateInterval(firstDay, run.Dates.End)
            .SelectMany(day => DrawDay(day, run.Zone, pattern, seed, parkId, idPrefix))
            .OrderBy(session => session.Arrival);

    /// <summary>The sessions that arrive while their seed is in force. A future's get ids of their own.</summary>
    public static IEnumerable<Session> Splice(Seeds seeds, Func<Seeds, IEnumerable<Session>> draw)
    {
        IEnumerable<Session> DrawNumbered(Seeds own, int future) =>
            draw(own).Select(session => future == 0 ? session : session with { Id = $"{session.Id}-future{future}" });
        return seeds.Splice(DrawNumbered, session => session.Arrival);
    }

    private static List<Session> DrawDay(
        LocalDate day,
        DateTimeZone zone,
        SessionPattern pattern,
        int seed,
        string parkId,
        string idPrefix
    )
    {
        var date = day.ToString("uuuuMMdd", CultureInfo.InvariantCulture);
        var random = new RandomStream(seed, parkId, $"{idPrefix} {date}");
        var count = DrawCount(day, pattern, random);
        var groupChoice = GroupChoice(day, pattern);

        var sessions = new List<Session>();
        for (var number = 1; number <= count; number++)
        {
            var groupIndex = pattern.Groups.Count > 1 ? (int)random.Draw(groupChoice) : 0;
            var group = pattern.Groups[groupIndex];
            var session = DrawSession($"{idPrefix}{number}-{date}", day, zone, group, random);
            if (group.Details.Count > 0)
                session = session with { Details = DrawDetails(group, seed, $"{parkId}/{session.Id}") };
            if (group.Curve is not null)
                session = session with { Details = session.Details with { Curve = group.Curve } };
            sessions.Add(session);
        }

        return sessions;
    }

    private static int DrawCount(LocalDate day, SessionPattern pattern, RandomStream random)
    {
        var cars = pattern.Scale * random.Draw(day.IsWeekend() ? pattern.PerWeekendDay : pattern.PerWeekday);

        // The fractional part is the probability of one more car.
        var hasExtraCar = random.Happens(cars % 1);
        return (int)cars + (hasExtraCar ? 1 : 0);
    }

    /// <summary>The distribution of the index of a driver's group.</summary>
    private static Distribution.Choice GroupChoice(LocalDate day, SessionPattern pattern)
    {
        var indices = pattern.Groups.Select((_, index) => (double)index);
        var weights = pattern.Groups.Select(group => day.IsWeekend() ? group.WeekendWeight : group.Weight);
        return new Distribution.Choice([.. indices], [.. weights]);
    }

    private static Session DrawSession(
        string id,
        LocalDate day,
        DateTimeZone zone,
        DriverGroup group,
        RandomStream random
    )
    {
        var arrival = day.AtLocalTime(Durations.WholeSeconds(random.Draw(group.ArrivalHour)), zone);
        var stay = Duration.Max(MinStay, Durations.WholeSeconds(random.Draw(group.StayHours)));
        var departure = arrival + stay;
        if (group.Batteries is not { } batteries)
        {
            var energyKwh = random.Draw(group.EnergyKwh ?? Distribution.Exactly(0));
            return Session.Metered(id, arrival, departure, energyKwh);
        }

        var capacityKwh = random.Draw(batteries.CapacityKwh);
        var arrivalKwh = capacityKwh * random.Draw(batteries.SocArrival);
        var targetKwh = capacityKwh * random.Draw(batteries.SocTarget);
        var allowsV2g = random.Happens(batteries.V2gShare);
        return new Session(id, arrival, departure, capacityKwh, arrivalKwh, targetKwh, allowsV2g);
    }

    private static CarDetails DrawDetails(DriverGroup group, int seed, string carId) =>
        CarDetails.From(key =>
            group.Details.TryGetValue(key, out var distribution)
                ? new RandomStream(seed, carId, key).Draw(distribution)
                : null
        );
}
