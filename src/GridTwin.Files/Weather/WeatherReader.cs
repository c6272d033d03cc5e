namespace GridTwin.Files;

internal static class WeatherReader
{
    /// <summary>A profile given beside the file takes the place of the file's.</summary>
    public static Weather Read(Field? field, ReadContext context) =>
        field?.AsSection(section =>
        {
            var zero = Profile.Constant(0);
            var (isTypical, shift) = (
                section.Optional("typical")?.AsBool(),
                section.Optional("shift")?.AsSignedDuration() ?? Duration.Zero
            );
            var standIn = new Weather(zero, zero, zero) { Sky = new(0, 0, null, context.Time) };
            var file = section.Optional("file") is { } path
                ? context.Problems.Attempt(() => FromFile(path, isTypical, shift, context) ?? standIn) ?? standIn
                : Weather.None;

            var (irradiance, wind) = (section.Optional(Weather.IrradianceKey), section.Optional(Weather.WindKey));
            var sky =
                section.Optional("latitude") is null && section.Optional("longitude") is null
                    ? file.Sky
                    : new(
                        section.Number("latitude", Bounds.Between(-90, 90)),
                        section.Number("longitude", Bounds.Between(-180, 180)),
                        file.Sky?.DiffuseFraction,
                        context.Time
                    );
            return new Weather(
                ProfileReader.ReadOptional(irradiance, context, PhysicalDimension.Irradiance, mayBeNegative: false)
                    ?? file.IrradianceWm2,
                ProfileReader.ReadOptional(
                    section.Optional(Weather.TemperatureKey),
                    context,
                    PhysicalDimension.Temperature
                ) ?? file.TemperatureC,
                ProfileReader.ReadOptional(wind, context, PhysicalDimension.Speed, mayBeNegative: false) ?? file.WindMs
            )
            {
                Sky = irradiance is null || sky is null ? sky : sky with { DiffuseFraction = null },
                WindHeightM = section.Optional("wind_height_m")?.AsNumber(Bounds.Between(1, 500))
                    ?? (wind is null ? file.WindHeightM : Weather.UsualWindHeightM),
            };
        })
        ?? Weather.None;

    public static void Require(Field user, Profile? profile, string key)
    {
        if (profile is null)
        {
            user.Error(
                $"needs the weather's {key}.",
                $"Add 'weather: {{file: site.epw}}' with a file that has it, or 'weather: {{{key}: …}}', at the top level."
            );
        }
    }

    /// <summary>Null where the twin's time is faulty.</summary>
    private static Weather? FromFile(Field field, bool? isTypical, Duration shift, ReadContext context)
    {
        var (file, run) = (WeatherFormats.Read(context.Open(field)), context.Time);
        if (!context.HasTime)
            return null;

        var solarHours = file.Location?.Longitude / 15 ?? (file.Offset.Seconds / 3600.0);
        if (Math.Abs(Math.IEEERemainder((run.Zone.GetUtcOffset(run.Start).Seconds / 3600.0) - solarHours, 24)) > 3.5)
        {
            field.Warn(
                $"is for a place far from the twin's zone {run.Zone.Id}, so the sun shines at odd local hours.",
                "Check time.zone and the file."
            );
        }

        var intervals = file.On(run, isTypical ?? file.IsTypical, shift, field);
        Profile Of(Func<TableRow, double> value, double floor) =>
            new(
                intervals.Select(interval => interval.Start),
                intervals.Select(interval => interval.Rows.Average(value)),
                floor
            );
        Profile? Column(WeatherColumn? column) =>
            column is null ? null : Of(row => column.Read(row, file.File), column.Min);

        // Without a usable diffuse part, it is estimated from the clearness of the sky.
        var diffuse =
            file is { Irradiance: { } global, Diffuse: { } part }
            && intervals.TrueForAll(interval => interval.Rows.TrueForAll(row => part.TryRead(row) is not null))
                ? Of(
                    row => global.TryRead(row) is > 0 and var wm2 ? Math.Min(1, part.Read(row, file.File) / wm2) : 1,
                    0
                )
                : null;
        return new(Column(file.Irradiance), Column(file.Temperature), Column(file.Wind))
        {
            Sky = file.Location is var (latitude, longitude) ? new(latitude, longitude, diffuse, run) : null,
            WindHeightM = file.WindHeightM,
        };
    }
}
