namespace GridTwin.Planning;

/// <summary>One of the two-point method's runs: one input so many deviations from its mean, with this weight.</summary>
internal readonly record struct Concentration(int Input, double Deviations, double Weight);

/// <summary>Hong's two-point estimate: a function's mean and deviation from two runs for each uncertain input.</summary>
internal static class TwoPointEstimate
{
    public static List<Concentration> Concentrations(IReadOnlyList<double> skewness) =>
        [
            .. skewness.SelectMany(
                (skew, input) =>
                {
                    var reach = Math.Sqrt(skewness.Count + (skew * skew / 4));
                    var (high, low) = ((skew / 2) + reach, (skew / 2) - reach);
                    return new Concentration[]
                    {
                        new(input, high, -low / (skewness.Count * (high - low))),
                        new(input, low, high / (skewness.Count * (high - low))),
                    };
                }
            ),
        ];

    public static (double Mean, double Deviation) Moments(IEnumerable<(double Weight, double Value)> runs)
    {
        var all = runs.ToList();
        var mean = all.Sum(run => run.Weight * run.Value);
        return (mean, Math.Sqrt(all.Sum(run => run.Weight * (run.Value - mean) * (run.Value - mean))));
    }
}

/// <summary>
/// A site's errors as independent inputs. All hours of a profile move together, which keeps the inputs few and so the points
/// near the mean. A profile that goes with others is moved by their inputs too, and one that they decide wholly has none.
/// </summary>
internal sealed class GroupedInputs
{
    private readonly Site _site;
    private readonly List<int> _own;

    public GroupedInputs(Site site)
    {
        _site = site;
        _own =
        [
            .. site
                .Uncertainty.Profiles.Index()
                .Where(profile =>
                    profile.Item.Error is { } error
                    && error.Relative + error.Absolute > 0
                    && site.Uncertainty.Mixing[profile.Index][^1] > 1e-6
                )
                .Select(profile => profile.Index),
        ];
        if (_own.Count == 0)
        {
            throw new InputException(
                new(site.Name, 0),
                "No profile of the twin has a stated spread.",
                "Give a price, a load or the weather an 'error' under 'reality:'."
            );
        }
    }

    public IReadOnlyList<UncertainProfile> Profiles => _own.ConvertAll(index => _site.Uncertainty.Profiles[index]);

    public List<Concentration> Concentrations() =>
        TwoPointEstimate.Concentrations([.. Profiles.Select(profile => profile.Error?.Skewness ?? 0)]);

    public List<Scenario> Points() => Concentrations().ConvertAll(At);

    public Scenario At(Concentration point) =>
        new(
            $"{Profiles[point.Input].Key} {(point.Deviations > 0 ? "high" : "low")}",
            Moved(input => input == point.Input ? point.Deviations : 0),
            point.Weight
        );

    public Site Draw(int seed, int number) =>
        Moved(input =>
            Profiles[input]
                .Error?.Skewed(
                    new RandomStream(seed, $"{Profiles[input].Key}", $"monte carlo {number}").StandardNormal()
                )
            ?? 0
        );

    /// <summary>The steps in which a profile would have left its range, or gone below zero, at this point.</summary>
    public int ClippedSteps(Concentration point)
    {
        var (expected, moved) = (_site.Profiles(), At(point).Site.Profiles());
        return _site
            .Uncertainty.Profiles.Index()
            .Sum(profile =>
            {
                var (own, z) = (
                    expected[profile.Item.Key],
                    Deviations(profile.Index, input => input == point.Input ? point.Deviations : 0)
                );
                var unclipped = own.WithFloor(double.NegativeInfinity)
                    .Select(value => profile.Item.Error?.Apply(value, z, own.Floor) ?? value);
                return unclipped
                    .Means(_site.Time)
                    .Zip(moved[profile.Item.Key].Means(_site.Time))
                    .Count(pair => Math.Abs(pair.First - pair.Second) > 1e-9);
            });
    }

    private double Deviations(int profile, Func<int, double> inputs) =>
        _own.Select((own, input) => own <= profile ? _site.Uncertainty.Mixing[profile][own] * inputs(input) : 0).Sum();

    private Site Moved(Func<int, double> inputs) =>
        _site.Uncertainty.Change(_site, (index, uncertain, profile) =>
            uncertain.Moved(profile, Deviations(index, inputs))
        );
}
