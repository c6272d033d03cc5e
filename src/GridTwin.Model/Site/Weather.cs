namespace GridTwin.Model;

/// <summary>
/// The weather at the site. The irradiance is global horizontal. A profile is null if it is not given.
/// </summary>
internal sealed record Weather(Profile? IrradianceWm2, Profile? TemperatureC, Profile? WindMs)
{
    public const string IrradianceKey = "irradiance_w_m2";
    public const string TemperatureKey = "temperature_c";
    public const string WindKey = "wind_m_s";

    public const double DefaultWindHeightM = 10;

    public static Weather None { get; } = new(IrradianceWm2: null, TemperatureC: null, WindMs: null);

    /// <summary>Null where the site's latitude and longitude are not known.</summary>
    public SolarGeometry? SolarGeometry { get; init; }

    /// <summary>The height at which the wind speed is given.</summary>
    public double WindHeightM { get; init; } = DefaultWindHeightM;

    /// <summary>The weather for use over these steps only.</summary>
    public Weather For(TimeGrid steps, bool isLevel) =>
        SolarGeometry is null
            ? this
            : this with
            {
                SolarGeometry = SolarGeometry with { Steps = steps, IsAveraged = isLevel },
            };

    public Weather MapProfiles(ProfileChange change)
    {
        Profile? Map(string name, Profile? profile) =>
            profile is null ? null : change(new ProfileKey(AssetId: null, name), profile);
        return this with
        {
            IrradianceWm2 = Map(IrradianceKey, IrradianceWm2),
            TemperatureC = Map(TemperatureKey, TemperatureC),
            WindMs = Map(WindKey, WindMs),
        };
    }
}
