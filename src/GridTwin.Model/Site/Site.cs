namespace GridTwin.Model;

/// <summary>One consistent picture of a site over a run: as expected, as forecast, or as it really is.</summary>
internal sealed record Site(
    string Name,
    string Currency,
    TimeGrid Time,
    Duration Tick,
    Weather Weather,
    EmissionPrices EmissionPrices,
    IReadOnlyList<Asset> Assets
)
{
    public Penalties Penalties { get; init; } = Penalties.For(Assets, Time, EmissionPrices);

    /// <summary>The faults that happen in this picture. Their effect on its profiles is already in them.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>What is known ahead of how far the profiles may be off.</summary>
    public Uncertainty Uncertainty { get; init; } = Uncertainty.None;

    /// <summary>Null where a plan is solved once, at nameplate efficiencies.</summary>
    public IterationSettings? Iteration { get; init; }

    /// <summary>Whether the planner ignores all <see cref="PlantEffects"/>, and sees only each step's means.</summary>
    public bool HasNaivePlanner { get; init; }

    /// <summary>The effects that the planner leaves to the plant.</summary>
    public PlantEffects UnplannedEffects => HasNaivePlanner ? PlantEffects.All : PlantEffects.Unplanned;

    public Reserve? Reserve => Assets.OfType<Reserve>().FirstOrDefault();

    /// <summary>Whether the seed decides which cars come.</summary>
    public bool DrawsSessions => Assets.OfType<CarPark>().Any(park => park.Pattern is not null);

    /// <summary>Whether a program or an FMU simulates any of its assets.</summary>
    public bool HasOutsideModels => Assets.Any(asset => asset.PlantProgram is not null || asset.Fmu is not null);

    /// <summary>Null on an island.</summary>
    public Grid? Grid => Assets.OfType<Grid>().FirstOrDefault();

    /// <summary>Ticks count from the start of each step, so that all assets tick together.</summary>
    public Instant NextTickAfter(Instant now)
    {
        var step = Time.IndexOf(now);
        var ticks = new TimeGrid(Time.At(step), Tick, Count: 0, Time.Zone);
        return Instant.Min(Time.At(step + 1), ticks.NextBoundaryAfter(now));
    }

    /// <summary>An asset of another picture of the site, as it is in this one.</summary>
    public T VersionOf<T>(T asset)
        where T : Asset => Assets.OfType<T>().First(own => own.Id == asset.Id);

    public Site MapAssets<T>(Func<T, Asset> change)
        where T : Asset => this with { Assets = [.. Assets.Select(asset => asset is T match ? change(match) : asset)] };

    public Site MapProfiles(ProfileChange change) =>
        MapAssets<Asset>(asset => asset.MapProfiles(change)) with
        {
            Weather = Weather.MapProfiles(change),
        };

    public Dictionary<ProfileKey, Profile> Profiles()
    {
        var profiles = new Dictionary<ProfileKey, Profile>();
        Profile Collect(ProfileKey key, Profile profile)
        {
            profiles[key] = profile;
            return profile;
        }

        MapProfiles(Collect);
        return profiles;
    }

    /// <summary>The site as the planner models it over these steps.</summary>
    public Site Idealised(TimeGrid steps)
    {
        var linear = MapAssets<Asset>(asset => asset.WithoutEffects(UnplannedEffects));
        return HasNaivePlanner ? linear.AveragedOver(steps) : linear;
    }

    /// <summary>The site with each profile replaced by its mean over each of these steps.</summary>
    public Site AveragedOver(TimeGrid steps)
    {
        var site = this with { Weather = Weather.For(steps, isLevel: true) };
        return site.MapProfiles((_, profile) => profile.Resampled(steps));
    }
}
