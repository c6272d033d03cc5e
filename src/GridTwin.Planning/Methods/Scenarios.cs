namespace GridTwin.Planning;

/// <summary>One way in which the run's profiles may turn out.</summary>
internal sealed record Scenario(string Name, Site Site, double Probability);

/// <summary>Makes scenarios from what the twin knows of its uncertainty, and reduces them to a few.</summary>
internal static class Scenarios
{
    public const int DefaultDrawn = 200;
    public const int DefaultKept = 10;
    public const int DefaultSeed = 1;
    public const int MostDrawn = 3000;
    public const int MostKept = 200;

    /// <summary>The days of history that may be planned on where there is a history, and otherwise so many draws. All are equally likely.</summary>
    public static List<Scenario> Of(Site site, int draws, int seed)
    {
        var uncertainty = Require(site);
        List<(string Name, int? Day)> sources =
            uncertainty.PastDays.Count > 0
                ?
                [
                    .. uncertainty.DaysToPlanOn.Select(days =>
                        ($"{site.Time.DateOf(0).PlusDays(days):uuuu-MM-dd}", (int?)days)
                    ),
                ]
                : [.. Enumerable.Range(1, draws).Select(number => ($"draw {number}", (int?)null))];
        return sources.ConvertAll(source => new Scenario(
            source.Name,
            uncertainty.Draw(site, seed, $"scenario {source.Name}", source.Day),
            1.0 / sources.Count
        ));
    }

    public static Uncertainty Require(Site site) =>
        site.Uncertainty.Profiles.Any(profile => profile is { Error: not null } or { History: not null })
            ? site.Uncertainty
            : throw new InputException(
                new(site.Name, 0),
                "The twin does not say how far any profile may be off.",
                "Give a price, a load or the weather an 'error' or a 'history' under 'reality:'."
            );

    /// <summary>Each profile counts by its own spread, so that kW do not drown out prices.</summary>
    public static List<Scenario> Reduce(IReadOnlyList<Scenario> all, int kept)
    {
        var site = all[0].Site;
        var profiles = all.Select(scenario => scenario.Site.Profiles()).ToList();
        var scaled = site
            .Uncertainty.Profiles.Select(uncertain =>
            {
                var values = profiles.ConvertAll(own => own[uncertain.Key].Means(site.Time));
                var means = Enumerable
                    .Range(0, site.Time.Count)
                    .Select(step => values.Average(own => own[step]))
                    .ToArray();
                var spread = Math.Sqrt(
                    values.Average(own => own.Zip(means, (value, mean) => (value - mean) * (value - mean)).Sum())
                );
                return values.ConvertAll(own => own.Select(value => spread > 1e-12 ? value / spread : 0));
            })
            .ToList();
        var points = all.Select((_, index) => scaled.SelectMany(profile => profile[index]).ToArray()).ToList();
        return
        [
            .. FastForward(points, [.. all.Select(scenario => scenario.Probability)], kept)
                .Select(chosen => all[chosen.Index] with { Probability = chosen.Probability }),
        ];
    }

    /// <summary>
    /// Fast forward selection: each round keeps the point that most lowers the expected distance from all points to the
    /// nearest kept one. Every point then gives its probability to that one.
    /// </summary>
    public static List<(int Index, double Probability)> FastForward(
        IReadOnlyList<double[]> points,
        double[] probabilities,
        int kept
    )
    {
        var indices = Enumerable.Range(0, points.Count).ToList();
        var distances = indices.ConvertAll(from =>
            indices.ConvertAll(to => MathNet.Numerics.Distance.Euclidean(points[from], points[to]))
        );
        var (chosen, nearest) = (new List<int>(), indices.Select(_ => double.PositiveInfinity).ToArray());
        while (chosen.Count < kept && nearest.Any(distance => distance > 0))
        {
            chosen.Add(
                indices
                    .Where(index => nearest[index] > 0)
                    .MinBy(candidate =>
                        indices.Sum(index =>
                            probabilities[index] * Math.Min(nearest[index], distances[candidate][index])
                        )
                    )
            );
            foreach (var index in indices)
                nearest[index] = Math.Min(nearest[index], distances[chosen[^1]][index]);
        }

        var owners = indices.ToLookup(
            index => chosen.MinBy(keeper => distances[keeper][index]),
            index => probabilities[index]
        );
        return chosen.ConvertAll(index => (index, owners[index].Sum()));
    }

    public static Scenario Likeliest(IEnumerable<Scenario> scenarios) =>
        scenarios.OrderByDescending(scenario => scenario.Probability).First();

    /// <summary>The site with each uncertain profile at its mean over the scenarios.</summary>
    public static Site Mean(Site site, IReadOnlyList<Scenario> scenarios) =>
        site.Uncertainty.Change(site, (_, uncertain, profile) =>
        {
            var weighted = scenarios
                .Select(scenario =>
                    (scenario.Probability, Values: scenario.Site.Profiles()[uncertain.Key].Means(site.Time))
                )
                .ToList();
            return profile.WithSteps(
                site.Time,
                Enumerable
                    .Range(0, site.Time.Count)
                    .Select(step => weighted.Sum(own => own.Probability * own.Values[step]))
            );
        });
}
