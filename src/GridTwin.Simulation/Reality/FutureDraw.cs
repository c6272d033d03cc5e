namespace GridTwin.Simulation;

/// <summary>Draws a world with other futures, in which all that was seen before each of them is as it was.</summary>
internal static class FutureDraw
{
    public static World Of(Twin twin, Seeds seeds, bool ideal)
    {
        var world = World.Draw(twin, seeds, ideal);
        if (seeds.Futures.Count == 0)
            return world;

        var described = ideal ? twin.Expected : twin.Reality?.Site ?? twin.Expected;
        CarPark WithNewArrivals(CarPark park)
        {
            // Bookings have been seen from the start, however they were drawn.
            var areBooked = ParkIn(twin.Expected, park.Id) is { Pattern: not null, KnownAhead: true };
            if (areBooked || ParkIn(described, park.Id).Pattern is null)
                return park;

            var sessions = SessionDraw.Splice(seeds, own =>
                ParkIn(World.Draw(twin, own, ideal).Actual, park.Id).Sessions
            );
            return park with { Sessions = [.. sessions] };
        }

        var last = seeds.Futures[^1];
        var before = new Lazy<Site>(() =>
            Of(twin, seeds with { Futures = [.. seeds.Futures.SkipLast(1)] }, ideal).Truth()
        );
        var actual = world
            .Actual.MapAssets<CarPark>(WithNewArrivals)
            .MapAssets<CarPark>(park => WithStationsKept(park, before, last.After));
        return world with { Actual = actual };
    }

    private static CarPark ParkIn(Site site, string id) => site.Assets.OfType<CarPark>().Single(park => park.Id == id);

    /// <summary>
    /// A car leaves free the stations that later cars name, so another future could move it. It is therefore made to
    /// name the station that it got.
    /// </summary>
    private static CarPark WithStationsKept(CarPark park, Lazy<Site> before, Instant now)
    {
        if (park.Hardware.Stations is not { } stations || park.Sessions.All(session => session.Station is null))
            return park;

        var parkBefore = ParkIn(before.Value, park.Id);
        var chargers = new ChargerPool(parkBefore, before.Value);
        var stationOf = new Dictionary<(string Id, Instant Arrival), string>();
        foreach (var session in parkBefore.ArrivingIn(before.Value.Time).Where(session => session.Arrival <= now))
        {
            if (chargers.Admit(session) is { } charger)
                stationOf[(session.Id, session.Arrival)] = stations.All[charger].Id;
        }

        Session Kept(Session session) =>
            session with
            {
                Station = stationOf.GetValueOrDefault((session.Id, session.Arrival)) ?? session.Station,
            };
        return park with { Sessions = [.. park.Sessions.Select(Kept)] };
    }
}
