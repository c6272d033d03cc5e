namespace GridTwin.Model;

/// <summary>How far the profiles may turn out from what is expected. Reality and the planner's scenarios are both drawn from here, on streams of their own.</summary>
/// <param name="Profiles">In the file's order.</param>
/// <param name="Mixing">Lower triangular: each profile's noise as a sum of independent ones, which gives the stated correlations.</param>
/// <param name="PastDays">How many days from the run each stretch of history lies that has no gap.</param>
internal sealed record Uncertainty(
    IReadOnlyList<UncertainProfile> Profiles,
    IReadOnlyList<double[]> Mixing,
    IReadOnlyList<int> PastDays
)
{
    public static Uncertainty None { get; } = new([], [], []);

    /// <summary>The planner may learn from every other day of history. The rest are kept for reality.</summary>
    public IReadOnlyList<int> DaysToPlanOn => [.. PastDays.Where((_, index) => index % 2 == 0)];

    public IReadOnlyList<int> DaysHeldOut => [.. PastDays.Where((_, index) => index % 2 == 1)];

    /// <summary>What a controller may know: the spread of each error, and not its bias.</summary>
    public Uncertainty AsKnown() =>
        this with
        {
            Profiles =
            [
                .. Profiles.Select(profile =>
                    profile with
                    {
                        Error = profile.Error is { } error ? error with { Bias = 0, Offset = 0 } : null,
                    }
                ),
            ],
        };

    public UncertainProfile? Of(ProfileKey key) => Profiles.FirstOrDefault(profile => profile.Key == key);

    /// <summary>Null where the correlations contradict each other. Unlike a library's Cholesky it accepts a correlation of 1.</summary>
    public static List<double[]>? MixingFor(int count, Func<int, int, double> correlation)
    {
        var rows = new List<double[]>();
        for (var i = 0; i < count; i++)
        {
            rows.Add(new double[i + 1]);
            for (var j = 0; j <= i; j++)
            {
                var left = (i == j ? 1 : correlation(i, j)) - Enumerable.Range(0, j).Sum(k => rows[i][k] * rows[j][k]);
                if (i == j ? left < -1e-9 : rows[j][j] < 1e-6 && Math.Abs(left) > 1e-6)
                    return null;
                rows[i][j] =
                    i == j ? Math.Sqrt(Math.Max(0, left))
                    : rows[j][j] < 1e-6 ? 0
                    : left / rows[j][j];
            }
        }

        return rows;
    }

    /// <summary>The site with a day of history, if one is given, in place of each profile that has one, and noise on top.</summary>
    public Site Draw(Site site, int seed, string purpose, int? pastDay)
    {
        if (Profiles.Count == 0)
            return site;
        var run = site.Time;
        var independent = Profiles
            .Select(profile => new RandomStream(seed, profile.Key.ToString(), purpose))
            .Select(chance => Enumerable.Range(0, run.Count).Select(_ => chance.StandardNormal()).ToArray())
            .ToList();
        return Change(site, (index, uncertain, profile) =>
            uncertain.With(
                pastDay is { } days && uncertain.OnPastDay(run, days) is { } values
                    ? profile.WithSteps(run, values)
                    : profile,
                run,
                Enumerable
                    .Range(0, run.Count)
                    .Select(step => Mixing[index].Select((weight, other) => weight * independent[other][step]).Sum())
            )
        );
    }

    public Site Change(Site site, Func<int, UncertainProfile, Profile, Profile> change)
    {
        var indices = Profiles.Index().ToDictionary(profile => profile.Item.Key, profile => profile.Index);
        return site.MapProfiles(
            (key, profile) =>
                indices.TryGetValue(key, out var index) ? change(index, Profiles[index], profile) : profile
        );
    }
}
