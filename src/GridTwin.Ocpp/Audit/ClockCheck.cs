namespace GridTwin.Ocpp;

/// <summary>Finds profiles whose dates show that the backend keeps another time than the charge points.</summary>
internal static class ClockCheck
{
    private static readonly Duration SameClock = Duration.FromMinutes(1);
    private static readonly Duration Day = Duration.FromDays(1);

    /// <summary>Null if the profile's dates fit the charge points' clock.</summary>
    public static (string Topic, string Text)? Disagreement(ChargingProfile profile, ChargerClock clock, Instant wall)
    {
        var start = profile.Kind == ProfileKind.Absolute ? profile.StartSchedule : null;
        var begin = Instant.Max(start ?? Instant.MinValue, profile.ValidFrom);
        var now = $"the simulated clock shows {Text.Utc(clock.Now)}";

        var fromWall = Distance(begin, wall);
        var isOnWallClock = fromWall <= Day && fromWall + SameClock < Distance(begin, clock.Now);
        if (isOnWallClock)
        {
            return (
                "wall",
                $"A profile begins at {Text.Utc(begin)}, by the wall clock, while {now}. "
                    + "Run a backend that uses the wall clock at --speed 1, with present dates."
            );
        }

        const string Advice = "Have the backend take its time from the messages, or choose --ocpp-dates to suit it.";
        if (profile.IsOverAt(clock.Now))
            return ("past", $"A profile was over when it arrived, since {now}. {Advice}");
        if (begin > Instant.Max(clock.End, clock.Now + Day))
        {
            var when = begin.InUtc().Date.ToString("uuuu-MM-dd", null);
            return ("future", $"A profile begins on {when}, after the run, while {now}. {Advice}");
        }

        return null;
    }

    private static Duration Distance(Instant one, Instant other) => Duration.Max(one - other, other - one);
}
