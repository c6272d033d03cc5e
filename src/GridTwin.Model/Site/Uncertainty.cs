namespace GridTwin.Model;

/// <summary>
/// How far the profiles may differ from what is expected. Reality and the planner's scenarios are both drawn from it,
/// with separate random streams.
/// </summary>
/// <param name="Profiles">In the file's order.</param>
/// <param name="CholeskyFactor">
/// The Cholesky factor of the errors' correlation matrix. Each row gives one profile's noise as a weighted sum of
/// independent noises.
/// </param>
/// <param name="PastDays">For each piece of history that has no gap, how many days from the run it lies.</param>
internal sealed record Uncertainty(
    IReadOnlyList<UncertainProfile> Profiles,
    IReadOnlyList<double[]> CholeskyFactor,
    IReadOnlyList<int> PastDays
)
{
    private const double VarianceTolerance = 1e-9;
    private const double PivotTolerance = 1e-6;

    public static Uncertainty None { get; } = new(Profiles: [], CholeskyFactor: [], PastDays: []);

    /// <summary>The planner may learn from every other day of history.</summary>
    public IReadOnlyList<int> DaysToPlanOn => [.. PastDays.Where((_, index) => index % 2 == 0)];

    /// <summary>The remaining days, which are kept for drawing reality.</summary>
    public IReadOnlyList<int> DaysHeldOut => [.. PastDays.Where((_, index) => index % 2 == 1)];

    /// <summary>What a controller may know: the spread of each error, and not its bias.</summary>
    public Uncertainty AsKnown() => this with { Profiles = [.. Profiles.Select(WithoutBias)] };

    public UncertainProfile? Of(ProfileKey key) => Profiles.FirstOrDefault(profile => profile.Key == key);

    /// <summary>
    /// The Cholesky factor of a correlation matrix, or null if the correlations contradict each other. Unlike the usual
    /// routines it accepts a singular matrix, and so a correlation of 1.
    /// </summary>
    public static List<double[]>? CholeskyFactorOf(int count, Func<int, int, double> correlation)
    {
        var rows = new List<double[]>();
        for (var i = 0; i < count; i++)
        {
            var row = new double[i + 1];
            for (var j = 0; j < i; j++)
            {
                var pivot = rows[j][j];
                var remainingCovariance = correlation(i, j) - DotProduct(row, rows[j], length: j);
                var isSingular = pivot < PivotTolerance;
                if (isSingular && Math.Abs(remainingCovariance) > PivotTolerance)
                    return null;
                row[j] = isSingular ? 0 : remainingCovariance / pivot;
            }

            var remainingVariance = 1 - DotProduct(row, row, length: i);
            if (remainingVariance < -VarianceTolerance)
                return null;
            row[i] = Math.Sqrt(Math.Max(0, remainingVariance));
            rows.Add(row);
        }

        return rows;
    }

    /// <summary>
    /// One random outcome of the site. If a past day is given, it replaces each profile that has a history. The
    /// forecast errors are added on top.
    /// </summary>
    public Site Draw(Site site, int seed, string purpose, int? pastDay) =>
        Draw(site, purpose, seedOf: (_, _) => seed, pastDayOf: _ => pastDay);

    /// <summary>
    /// The same, where each step of each profile may have another seed. An error then carries on from one seed's steps
    /// into the next one's, as it does from step to step.
    /// </summary>
    public Site Draw(Site site, string purpose, Func<ProfileKey, int, int> seedOf, Func<int, int?> pastDayOf)
    {
        if (Profiles.Count == 0)
            return site;

        var run = site.Time;
        var shocksBySeed = new Dictionary<int, List<double[]>>();
        List<double[]> IndependentShocks(int seed) =>
            shocksBySeed[seed] = shocksBySeed.GetValueOrDefault(seed)
                ?? [.. Profiles.Select(each => StandardNormals(new(seed, each.Key.ToString(), purpose), run.Count))];

        double CorrelatedShock(int index, int step, int seed)
        {
            var independentShocks = IndependentShocks(seed);
            return CholeskyFactor[index].Select((weight, other) => weight * independentShocks[other][step]).Sum();
        }

        double[]? PastValues(UncertainProfile uncertain, int seed) =>
            pastDayOf(seed) is { } days ? uncertain.OnPastDay(run, days) : null;

        Profile DrawProfile(int index, UncertainProfile uncertain, Profile expected)
        {
            var seeds = Enumerable.Range(0, run.Count).Select(step => seedOf(uncertain.Key, step)).ToList();
            var pastBySeed = seeds.Distinct().ToDictionary(seed => seed, seed => PastValues(uncertain, seed));
            var pastValues = seeds.Select((seed, step) => pastBySeed[seed]?[step]).OfType<double>().ToList();
            var baseline = pastValues.Count == 0 ? expected : expected.WithSteps(run, pastValues);
            var shocks = seeds.Select((seed, step) => CorrelatedShock(index, step, seed));
            return uncertain.WithNoise(baseline, run, shocks);
        }

        return MapUncertainProfiles(site, DrawProfile);
    }

    /// <summary>
    /// Replaces each uncertain profile of a site. The function gets its index in <see cref="Profiles"/>.
    /// </summary>
    public Site MapUncertainProfiles(Site site, Func<int, UncertainProfile, Profile, Profile> change)
    {
        var indices = Profiles.Index().ToDictionary(profile => profile.Item.Key, profile => profile.Index);
        Profile ChangeIfUncertain(ProfileKey key, Profile profile) =>
            indices.TryGetValue(key, out var index) ? change(index, Profiles[index], profile) : profile;

        return site.MapProfiles(ChangeIfUncertain);
    }

    private static UncertainProfile WithoutBias(UncertainProfile profile)
    {
        var unbiased = profile.Error is { } error ? error with { Bias = 0, Offset = 0 } : null;
        return profile with { Error = unbiased };
    }

    private static double DotProduct(double[] left, double[] right, int length) =>
        Enumerable.Range(0, length).Sum(k => left[k] * right[k]);

    private static double[] StandardNormals(RandomStream random, int count)
    {
        var values = new double[count];
        for (var index = 0; index < count; index++)
            values[index] = random.StandardNormal();
        return values;
    }
}
