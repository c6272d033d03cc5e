namespace GridTwin.Planning;

/// <summary>One way in which the run's profiles may turn out.</summary>
internal sealed record Scenario(string Name, Site Site, double Probability);

/// <summary>Makes scenarios from what the twin knows of its uncertainty, and reduces them to a few.</summary>
internal static class Scenarios
{
    public const int DefaultDrawn = 200;
    public const int DefaultKept = 10;
    public const int DefaultSeed = 1;
    public const int MaxDrawn = 3000;
    public const int MaxKept = 200;

    // A profile that varies no more than this among the scenarios does not tell them apart.
    private const double NegligibleSpread = 1e-12;

    /// <summary>
    /// Equally likely scenarios: the days of the twin's history that may be planned on or, if it has no history, this
    /// many random draws.
    /// </summary>
    public static List<Scenario> Of(Site site, int draws, int seed)
    {
        var uncertainty = Require(site);
        var sources = uncertainty.PastDays.Count > 0 ? DaysOfHistory(site) : RandomDraws(draws);
        var probability = 1.0 / sources.Count;
        return sources.ConvertAll(source =>
        {
            var drawn = uncertainty.Draw(site, seed, $"scenario {source.Name}", source.DayOffset);
            return new Scenario(source.Name, drawn, probability);
        });
    }

    /// <summary>Returns the site's uncertainty, or throws if scenarios cannot be made from it.</summary>
    public static Uncertainty Require(Site site)
    {
        if (site.Uncertainty.Profiles.Any(profile => profile.Error is not null || profile.History is not null))
            return site.Uncertainty;
        throw new InputException(
            new SourceLocation(site.Name, 0),
            "The twin states no uncertainty for any profile, so no scenarios can be made.",
            "Under 'reality:', add an 'error' or a 'history' to a price, a load or the weather."
        );
    }

    /// <summary>Keeps the scenarios that best stand for all of them, by <see cref="FastForward"/>.</summary>
    public static List<Scenario> Reduce(IReadOnlyList<Scenario> all, int kept)
    {
        var probabilities = all.Select(scenario => scenario.Probability).ToArray();
        var selection = FastForward(AsPoints(all), probabilities, kept);
        return selection.ConvertAll(selected => all[selected.Index] with { Probability = selected.Probability });
    }

    /// <summary>
    /// Fast forward selection. Each round keeps the point that most lowers the expected distance from all points to
    /// their nearest kept one. At the end, every point gives its probability to the nearest kept one.
    /// </summary>
    public static List<(int Index, double Probability)> FastForward(
        IReadOnlyList<double[]> points,
        double[] probabilities,
        int kept
    )
    {
        var indices = Enumerable.Range(0, points.Count).ToList();
        var distances = points.Select(from => DistancesFrom(from, points)).ToArray();
        var distanceToKept = indices.ConvertAll(_ => double.PositiveInfinity);
        double ExpectedDistanceWith(int candidate) =>
            indices.Sum(index => probabilities[index] * Math.Min(distanceToKept[index], distances[candidate][index]));

        var selected = new List<int>();
        while (selected.Count < kept && distanceToKept.Exists(distance => distance > 0))
        {
            var best = indices.Where(index => distanceToKept[index] > 0).MinBy(ExpectedDistanceWith);
            selected.Add(best);
            foreach (var index in indices)
                distanceToKept[index] = Math.Min(distanceToKept[index], distances[best][index]);
        }

        int NearestKept(int index) => selected.MinBy(keptIndex => distances[keptIndex][index]);
        var probabilitiesByKept = indices.ToLookup(NearestKept, index => probabilities[index]);
        return selected.ConvertAll(index => (index, probabilitiesByKept[index].Sum()));
    }

    public static Scenario Likeliest(IEnumerable<Scenario> scenarios) =>
        scenarios.OrderByDescending(scenario => scenario.Probability).First();

    /// <summary>The site with each uncertain profile at its mean over the scenarios.</summary>
    public static Site Mean(Site site, IReadOnlyList<Scenario> scenarios)
    {
        IEnumerable<double> MeanByStep(ProfileKey key)
        {
            var series = scenarios.Select(scenario => scenario.Site.Profiles()[key].Means(site.Time)).ToList();
            for (var step = 0; step < site.Time.Count; step++)
                yield return scenarios.Zip(series, (scenario, values) => scenario.Probability * values[step]).Sum();
        }

        return site.Uncertainty.MapUncertainProfiles(site, (_, uncertain, profile) =>
            profile.WithSteps(site.Time, MeanByStep(uncertain.Key))
        );
    }

    private static List<Source> DaysOfHistory(Site site)
    {
        var firstDate = site.Time.DateOf(0);
        return
        [
            .. site.Uncertainty.DaysToPlanOn.Select(days => new Source($"{firstDate.PlusDays(days):uuuu-MM-dd}", days)),
        ];
    }

    private static List<Source> RandomDraws(int count) =>
        [.. Enumerable.Range(1, count).Select(number => new Source($"draw {number}", DayOffset: null))];

    private static double[] DistancesFrom(double[] point, IReadOnlyList<double[]> points) =>
        [.. points.Select(other => MathNet.Numerics.Distance.Euclidean(point, other))];

    /// <summary>Each scenario as one vector: the scaled values of all its uncertain profiles in all steps.</summary>
    private static List<double[]> AsPoints(IReadOnlyList<Scenario> scenarios)
    {
        var site = scenarios[0].Site;
        var profilesByScenario = scenarios.Select(scenario => scenario.Site.Profiles()).ToList();
        var points = profilesByScenario.ConvertAll(_ => new List<double>());
        foreach (var uncertain in site.Uncertainty.Profiles)
        {
            // Each profile is divided by its own spread, so that kW do not drown out prices.
            var series = profilesByScenario.ConvertAll(profiles => profiles[uncertain.Key].Means(site.Time));
            var spread = Spread(series);
            foreach (var (point, values) in points.Zip(series))
                point.AddRange(values.Select(value => spread > NegligibleSpread ? value / spread : 0));
        }

        return points.ConvertAll(point => point.ToArray());
    }

    /// <summary>The root mean square distance of some series from their mean.</summary>
    private static double Spread(List<double[]> series)
    {
        var steps = Enumerable.Range(0, series[0].Length);
        var means = steps.Select(step => series.Average(values => values[step])).ToArray();
        double SquaredDistance(double[] values) =>
            values.Zip(means, (value, mean) => (value - mean) * (value - mean)).Sum();

        return Math.Sqrt(series.Average(SquaredDistance));
    }

    /// <summary>Where a scenario comes from: the history this many days from the run, or with null, a draw.</summary>
    private sealed record Source(string Name, int? DayOffset);
}
