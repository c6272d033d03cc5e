namespace GridTwin.Model;

/// <summary>The true profiles, readable up to the present and no further.</summary>
internal sealed class MeteredProfiles(IReadOnlyDictionary<ProfileKey, Profile> truth, Instant now)
{
    public double Present(ProfileKey key) => truth[key].At(now);

    /// <summary>Null unless all of the interval has been measured.</summary>
    public double? Mean(ProfileKey key, Instant from, Instant to) =>
        to <= now && from >= truth[key].Start ? truth[key].Mean(from, to) : null;
}
