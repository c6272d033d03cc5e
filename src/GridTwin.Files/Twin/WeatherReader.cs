namespace GridTwin.Files;

internal static class WeatherReader
{
    /// <summary>A profile given beside the file takes the place of the file's.</summary>
    public static Weather Read(Field? field, ReadContext context) => field?.AsSection(section =>
    {
        var zero = Profile.Constant(0);
        var file = section.Optional("file") is { } path ? context.Problems.Attempt(() => EpwFile.Read(path, context)) ?? new(zero, zero, zero) : Weather.None;
        return new Weather(
            ProfileReader.ReadOptional(section.Optional(Weather.IrradianceKey), context, Dimension.Irradiance, mayBeNegative: false) ?? file.IrradianceWm2,
            ProfileReader.ReadOptional(section.Optional(Weather.TemperatureKey), context, Dimension.Temperature) ?? file.TemperatureC,
            ProfileReader.ReadOptional(section.Optional(Weather.WindKey), context, Dimension.Speed, mayBeNegative: false) ?? file.WindMs);
    }) ?? Weather.None;

    public static void Require(Field user, Profile? profile, string key)
    {
        if (profile is null) user.Error($"needs the weather's {key}.", $"Add 'weather: {{file: site.epw}}' or 'weather: {{{key}: …}}' at the top level.");
    }
}
