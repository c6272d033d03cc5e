namespace GridTwin.Files;

/// <summary>Reads a twin's <c>weather</c>: a weather file, separate profiles, or both.</summary>
internal static class WeatherReader
{
    private const double DegreesLongitudePerHour = 15;
    private const double MaxHoursFromSolarTime = 3.5;

    /// <summary>A profile that is given beside the file replaces the file's own.</summary>
    public static Weather Read(Field? field, ReadContext context) =>
        field?.AsSection(section => ReadSection(section, context)) ?? Weather.None;

    /// <summary>Reports an error at the key that needs a weather profile, if that profile is missing.</summary>
    public static void Require(Field user, Profile? profile, string key)
    {
        if (profile is null)
        {
            user.Error(
                $"needs the weather's {key}.",
                "Add 'weather: {file: site.epw}' with a file that has it, "
                    + $"or 'weather: {{{key}: …}}', at the top level."
            );
        }
    }

    private static Weather ReadSection(Section section, ReadContext context)
    {
        var fromFile = ReadFileKeys(section, context);
        var irradianceField = section.Optional(Weather.IrradianceKey);
        var windField = section.Optional(Weather.WindKey);
        var sky = ReadSky(section, fromFile.SolarGeometry, context.Time);

        Profile? ReadProfile(Field? field, PhysicalDimension dimension, bool mayBeNegative) =>
            ProfileReader.ReadOptional(field, context, dimension, mayBeNegative);

        var irradiance = ReadProfile(irradianceField, PhysicalDimension.Irradiance, mayBeNegative: false);
        var temperatureField = section.Optional(Weather.TemperatureKey);
        var temperature = ReadProfile(temperatureField, PhysicalDimension.Temperature, mayBeNegative: true);
        var wind = ReadProfile(windField, PhysicalDimension.Speed, mayBeNegative: false);
        var statedWindHeightM = section.Optional("wind_height_m")?.AsNumber(Bounds.Between(1, 500));

        // The file's diffuse fraction and wind height apply only to the file's own irradiance and wind.
        if (irradiance is not null && sky is not null)
            sky = sky with { DiffuseFraction = null };
        var defaultWindHeightM = wind is null ? fromFile.WindHeightM : Weather.DefaultWindHeightM;
        return new Weather(
            irradiance ?? fromFile.IrradianceWm2,
            temperature ?? fromFile.TemperatureC,
            wind ?? fromFile.WindMs
        )
        {
            SolarGeometry = sky,
            WindHeightM = statedWindHeightM ?? defaultWindHeightM,
        };
    }

    private static Weather ReadFileKeys(Section section, ReadContext context)
    {
        var isTypical = section.Optional("typical")?.AsBool();
        var shift = section.Optional("shift")?.AsSignedDuration() ?? Duration.Zero;
        if (section.Optional("file") is not { } path)
            return Weather.None;
        var weather = context.ReadOnce(section, purpose: nameof(Weather), () =>
            ReadFile(path, isTypical, shift, context)
        );
        return weather ?? Placeholder(context.Time);
    }

    private static SolarGeometry? ReadSky(Section section, SolarGeometry? fromFile, TimeGrid run)
    {
        if (section.Optional("latitude") is null && section.Optional("longitude") is null)
            return fromFile;

        var latitude = section.Number("latitude", Bounds.Between(-90, 90));
        var longitude = section.Number("longitude", Bounds.Between(-180, 180));
        return new SolarGeometry(latitude, longitude, fromFile?.DiffuseFraction, run);
    }

    /// <summary>Stands in for an unusable file, so that the assets do not also report missing weather.</summary>
    private static Weather Placeholder(TimeGrid run)
    {
        var zero = Profile.Constant(0);
        var sky = new SolarGeometry(LatitudeDeg: 0, LongitudeDeg: 0, DiffuseFraction: null, run);
        return new Weather(zero, zero, zero) { SolarGeometry = sky };
    }

    private static Weather ReadFile(Field field, bool? isTypical, Duration shift, ReadContext context)
    {
        var file = WeatherFormats.Read(context.Open(field));
        var run = context.Time;
        if (!context.HasTime)
            return Placeholder(run);

        WarnIfFarFromZone(file, run, field);
        var intervals = file.IntervalsFor(run, isTypical ?? file.IsTypical, shift, field);

        Profile? ProfileOf(WeatherColumn? column) =>
            column is null ? null : Average(intervals, row => column.Read(row, file.File), floor: column.Min);

        var diffuseFraction = DiffuseFraction(file, intervals);
        return new Weather(ProfileOf(file.Irradiance), ProfileOf(file.Temperature), ProfileOf(file.Wind))
        {
            SolarGeometry = file.Location is { } at
                ? new SolarGeometry(at.Latitude, at.Longitude, diffuseFraction, run)
                : null,
            WindHeightM = file.WindHeightM,
        };
    }

    private static void WarnIfFarFromZone(WeatherFile file, TimeGrid run, Field field)
    {
        static double HoursOf(Offset offset) => offset.Seconds / (double)NodaConstants.SecondsPerHour;

        var solarHours = (file.Location?.Longitude / DegreesLongitudePerHour) ?? HoursOf(file.Offset);
        var clockHours = HoursOf(run.Zone.GetUtcOffset(run.Start));
        var hoursApart = Math.Abs(Math.IEEERemainder(clockHours - solarHours, NodaConstants.HoursPerDay));
        if (hoursApart > MaxHoursFromSolarTime)
        {
            field.Warn(
                $"is for a place far from the twin's zone {run.Zone.Id}, so daylight falls at the wrong local hours.",
                "Check time.zone and the file."
            );
        }
    }

    /// <summary>Null if any row lacks a diffuse part. It is then estimated from the clearness index.</summary>
    private static Profile? DiffuseFraction(WeatherFile file, List<(Instant Start, List<TableRow> Rows)> intervals)
    {
        if (file is not { Irradiance: { } global, Diffuse: { } diffuse })
            return null;
        if (intervals.SelectMany(interval => interval.Rows).Any(row => diffuse.TryRead(row) is null))
            return null;

        double FractionIn(TableRow row)
        {
            var globalWm2 = global.TryRead(row) ?? 0;
            return globalWm2 > 0 ? Math.Min(1, diffuse.Read(row, file.File) / globalWm2) : 1;
        }

        return Average(intervals, FractionIn, floor: 0);
    }

    private static Profile Average(
        List<(Instant Start, List<TableRow> Rows)> intervals,
        Func<TableRow, double> valueOf,
        double floor
    )
    {
        var starts = intervals.Select(interval => interval.Start);
        var means = intervals.Select(interval => interval.Rows.Average(valueOf));
        return new Profile(starts, means, floor);
    }
}
