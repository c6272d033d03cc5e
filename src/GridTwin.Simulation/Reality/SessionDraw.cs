using System.Globalization;

namespace GridTwin.Simulation;

/// <summary>Draws sessions from a statistical description. Each day has its own stream, so a longer run starts with the same days.</summary>
internal static class SessionDraw
{
    private static readonly Duration ShortestStay = Duration.FromMinutes(1);

    public static IEnumerable<Session> Between(
        LocalDate firstDay,
        TimeGrid run,
        SessionPattern pattern,
        int seed,
        string parkId,
        string name
    ) =>
        new DateInterval(firstDay, run.Dates.End)
            .SelectMany(day =>
            {
                var date = day.ToString("uuuuMMdd", CultureInfo.InvariantCulture);
                var chance = new RandomStream(seed, parkId, $"{name} {date}");

                // A fractional count is a chance of one more car.
                var cars = pattern.Scale * chance.Draw(day.IsWeekend() ? pattern.PerWeekendDay : pattern.PerWeekday);
                var count = (int)cars + (chance.Happens(cars % 1) ? 1 : 0);
                var groups = new Distribution.Choice(
                    [.. pattern.Groups.Select((_, index) => (double)index)],
                    [.. pattern.Groups.Select(group => day.IsWeekend() ? group.WeekendWeight : group.Weight)]
                );
                return Enumerable
                    .Range(1, count)
                    .Select(number =>
                    {
                        var group = pattern.Groups[pattern.Groups.Count > 1 ? (int)chance.Draw(groups) : 0];
                        var session = DrawOne($"{name}{number}-{date}", day, run.Zone, group, chance);
                        return group.Details.Count == 0
                            ? session
                            : session with
                            {
                                Details = DrawDetails(group, seed, $"{parkId}/{session.Id}"),
                            };
                    })
                    .ToList();
            })
            .OrderBy(session => session.Arrival);

    private static CarDetails DrawDetails(DriverGroup pattern, int seed, string carId) =>
        CarDetails.From(key =>
            pattern.Details.TryGetValue(key, out var distribution)
                ? new RandomStream(seed, carId, key).Draw(distribution)
                : null
        );

    private static Session DrawOne(
        string id,
        LocalDate day,
        DateTimeZone zone,
        DriverGroup pattern,
        RandomStream chance
    )
    {
        var arrival = day.OnClock(Durations.WholeSeconds(chance.Draw(pattern.ArrivalHour)), zone);
        var departure = arrival + Duration.Max(ShortestStay, Durations.WholeSeconds(chance.Draw(pattern.StayHours)));
        if (pattern.Batteries is not { } batteries)
            return Session.Metered(id, arrival, departure, chance.Draw(pattern.EnergyKwh ?? Distribution.Exactly(0)));

        var capacityKwh = chance.Draw(batteries.CapacityKwh);
        return new(
            id,
            arrival,
            departure,
            capacityKwh,
            capacityKwh * chance.Draw(batteries.SocArrival),
            capacityKwh * chance.Draw(batteries.SocTarget),
            chance.Happens(batteries.V2gShare)
        );
    }
}
