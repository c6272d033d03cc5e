namespace GridTwin.Files;

/// <summary>Keeps the sessions of all of a twin's car parks within <see cref="InputLimits.MaxSessions"/>.</summary>
internal static class SessionLimit
{
    private const int QuantilesInMean = 100;

    /// <summary>Sessions that are drawn count by their mean number.</summary>
    public static void Check(Site site, Field assets)
    {
        var count = site.Assets.OfType<CarPark>().Sum(park => park.Sessions.Count + MeanDrawn(park.Pattern, site.Time));
        if (count > InputLimits.MaxSessions)
            assets.Problems.Add(Exceeded(assets.Place, $"about {count:N0}"));
    }

    public static Problem Exceeded(SourceLocation place, string count) =>
        new(
            place,
            $"There are {count} sessions in the run and the {LocalDays.HistoryDays} days before it. "
                + $"The limit for all car parks together is {InputLimits.MaxSessions:N0}.",
            "Shorten the run, or lower the number of cars."
        );

    private static double MeanDrawn(SessionPattern? pattern, TimeGrid run)
    {
        if (pattern is null)
            return 0;

        var days = new DateInterval(run.DateOf(0).PlusDays(-LocalDays.HistoryDays), run.Dates.End);
        var weekendDays = days.Count(day => day.IsWeekend());
        var weekdays = days.Length - weekendDays;
        return pattern.Scale * ((weekdays * Mean(pattern.PerWeekday)) + (weekendDays * Mean(pattern.PerWeekendDay)));
    }

    private static double Mean(Distribution cars) =>
        Enumerable.Range(0, QuantilesInMean).Average(index => cars.Quantile((index + 0.5) / QuantilesInMean));
}
