namespace GridTwin.Model;

/// <summary>All that a controller learns of reality. States are keyed by asset id, or <c>park/car</c> for a parked car.</summary>
internal sealed record Observation(Instant Now, IReadOnlyDictionary<string, AssetState> States, Meters Meters)
{
    public IEnumerable<CarState> Cars => States.Values.OfType<CarState>();
}

/// <summary>The true profiles, readable up to the present and no further.</summary>
internal sealed class Meters(IReadOnlyDictionary<ProfileKey, Profile> truth, Instant now)
{
    public double Present(ProfileKey key) => truth[key].At(now);

    /// <summary>Null unless all of the interval has been measured.</summary>
    public double? Mean(ProfileKey key, Instant from, Instant to) =>
        to <= now && from >= truth[key].Start ? truth[key].Mean(from, to) : null;
}
