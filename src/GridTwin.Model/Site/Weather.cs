namespace GridTwin.Model;

internal sealed record Weather(Profile? IrradianceWm2, Profile? TemperatureC, Profile? WindMs)
{
    public const string IrradianceKey = "irradiance_w_m2";
    public const string TemperatureKey = "temperature_c";
    public const string WindKey = "wind_m_s";

    public static Weather None { get; } = new(null, null, null);

    public Weather MapProfiles(ProfileChange change)
    {
        Profile? Map(string name, Profile? profile) => profile is null ? null : change(new(null, name), profile);
        return new(Map(IrradianceKey, IrradianceWm2), Map(TemperatureKey, TemperatureC), Map(WindKey, WindMs));
    }
}
