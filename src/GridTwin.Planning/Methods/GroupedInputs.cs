namespace GridTwin.Planning;

/// <summary>
/// A site's forecast errors as the independent inputs of a <see cref="TwoPointEstimate"/>. All steps of a profile move
/// together, which keeps the inputs few and so the runs near the mean. A profile that is correlated with others is
/// moved by their inputs too, and one that they determine wholly has no input of its own.
/// </summary>
internal sealed class GroupedInputs
{
    // A profile whose own noise has no more weight than this is determined by the others.
    private const double NegligibleMixingWeight = 1e-6;

    private const double ClippingTolerance = 1e-9;

    private readonly Site _site;

    // For each input, the index of its profile among the site's uncertain profiles.
    private readonly List<int> _profileIndices;

    public GroupedInputs(Site site)
    {
        _site = site;
        _profileIndices = [.. Enumerable.Range(0, site.Uncertainty.Profiles.Count).Where(HasOwnInput)];
        if (_profileIndices.Count == 0)
        {
            throw new InputException(
                new SourceLocation(site.Name, 0),
                "The twin states no forecast error for any profile, and the point estimate method needs one.",
                "Under 'reality:', add an 'error' above zero to a price, a load or the weather."
            );
        }

        Profiles = _profileIndices.ConvertAll(index => site.Uncertainty.Profiles[index]);
    }

    /// <summary>The profile of each input.</summary>
    public IReadOnlyList<UncertainProfile> Profiles { get; }

    public List<Concentration> Concentrations() =>
        TwoPointEstimate.Concentrations([.. Profiles.Select(profile => profile.Error?.Skewness ?? 0)]);

    /// <summary>The runs of the two-point estimate as scenarios.</summary>
    public List<Scenario> Points() => Concentrations().ConvertAll(At);

    public Scenario At(Concentration point)
    {
        var side = point.StandardDeviations > 0 ? "high" : "low";
        return new Scenario($"{Profiles[point.Input].Key} {side}", SiteAt(InputsAt(point)), point.Weight);
    }

    /// <summary>The site of one Monte Carlo run, with every input drawn at random.</summary>
    public Site Draw(int seed, int number)
    {
        double DrawInput(UncertainProfile profile)
        {
            var random = new RandomStream(seed, $"{profile.Key}", $"monte carlo {number}");
            return profile.Error?.Skewed(random.StandardNormal()) ?? 0;
        }

        return SiteAt([.. Profiles.Select(DrawInput)]);
    }

    /// <summary>Counts the steps in which a profile would have left its range, or gone below zero, in a run.</summary>
    public int ClippedSteps(Concentration point)
    {
        var inputs = InputsAt(point);
        var expectedProfiles = _site.Profiles();
        var movedProfiles = SiteAt(inputs).Profiles();
        var clippedSteps = 0;
        foreach (var (index, uncertain) in _site.Uncertainty.Profiles.Index())
        {
            var expected = expectedProfiles[uncertain.Key];
            var deviations = DeviationsOf(index, inputs);
            var unclipped = expected
                .WithFloor(double.NegativeInfinity)
                .Select(value => uncertain.Error?.Apply(value, deviations, expected.Floor) ?? value)
                .Means(_site.Time);
            var clipped = movedProfiles[uncertain.Key].Means(_site.Time);
            var differences = unclipped.Zip(clipped, (free, held) => Math.Abs(free - held));
            clippedSteps += differences.Count(difference => difference > ClippingTolerance);
        }

        return clippedSteps;
    }

    private bool HasOwnInput(int profileIndex)
    {
        var error = _site.Uncertainty.Profiles[profileIndex].Error;
        var hasSpread = error is not null && error.Relative + error.Absolute > 0;
        return hasSpread && _site.Uncertainty.CholeskyFactor[profileIndex][^1] > NegligibleMixingWeight;
    }

    /// <summary>The value of each input in a run, in standard deviations.</summary>
    private double[] InputsAt(Concentration point)
    {
        var inputs = new double[Profiles.Count];
        inputs[point.Input] = point.StandardDeviations;
        return inputs;
    }

    /// <summary>By how many standard deviations the inputs move a profile.</summary>
    private double DeviationsOf(int profileIndex, double[] inputs)
    {
        // The mixing matrix is lower triangular: a profile is moved only by its own input and by earlier ones.
        var weights = _site.Uncertainty.CholeskyFactor[profileIndex];
        var deviations = 0.0;
        foreach (var (input, sourceIndex) in _profileIndices.Index())
        {
            if (sourceIndex <= profileIndex)
                deviations += weights[sourceIndex] * inputs[input];
        }

        return deviations;
    }

    private Site SiteAt(double[] inputs) =>
        _site.Uncertainty.MapUncertainProfiles(_site, (index, uncertain, profile) =>
            uncertain.ShiftedBy(profile, DeviationsOf(index, inputs))
        );
}
