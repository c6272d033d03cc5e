namespace GridTwin.Studies;

/// <summary>A twin's site, moved onto the period of its telemetry and into the measured weather.</summary>
internal sealed class MeasuredSite
{
    private const int MaxSteps = 2_000_000;

    private readonly Measurements _measurements;
    private readonly TimeGrid _twinTime;

    public MeasuredSite(Site expected, Measurements measurements, Interval period)
    {
        _measurements = measurements;
        _twinTime = expected.Time;

        var steps = StepsCovering(period);
        var withoutPrograms = expected.MapAssets<Asset>(asset => asset.WithoutEffects(PlantEffects.Programs));
        Site = withoutPrograms with { Time = steps, Weather = MeasuredWeather(expected.Weather, steps) };
    }

    public Site Site { get; }

    public TimeGrid Steps => Site.Time;

    public Profile? PowerKw(Asset asset) => _measurements.Of(asset, Measurements.PowerKw)?.ToProfile();

    public Profile? SetPointKw(Asset asset) =>
        _measurements.Of(asset, Measurements.SetPointKw)?.ToProfile(isCommand: true);

    /// <summary>The measured levels of a store: its usual one, such as the SoC, and then its stored energy.</summary>
    public List<(Quantity Quantity, TelemetrySeries Signal)> Levels(Asset asset)
    {
        if (asset.Storage is not { } storage)
            return [];

        Quantity[] quantities = [storage.Level, Quantity.StoredKwh];
        var levels = new List<(Quantity, TelemetrySeries)>();
        foreach (var quantity in quantities)
        {
            if (_measurements.Of(asset, quantity.Name) is { } signal)
                levels.Add((quantity, signal));
        }

        return levels;
    }

    /// <summary>The weather that drives a source. Null if it has no model, or that weather is not measured.</summary>
    public Profile? WeatherOf(Asset asset) =>
        asset is Renewable { PowerKw: null } source ? _measurements.OfWeather(source.WeatherKey)?.ToProfile() : null;

    /// <summary>
    /// Sets to NaN the steps in which an asset's input is not known. The input is the measured weather if there is any,
    /// and otherwise the twin's profiles, which cover only the twin's own period.
    /// </summary>
    public double[] WhereKnown(Asset asset, double[] values)
    {
        var weather = WeatherOf(asset)?.Means(Steps);
        bool IsKnown(int step) => weather is null ? IsInTwinPeriod(Steps.At(step)) : !double.IsNaN(weather[step]);
        return [.. values.Select((value, step) => IsKnown(step) ? value : double.NaN)];
    }

    private bool IsInTwinPeriod(Instant time) => time >= _twinTime.Start && time < _twinTime.End;

    /// <summary>Steps of the twin's length, in line with the twin's own.</summary>
    private TimeGrid StepsCovering(Interval period)
    {
        var step = _twinTime.Step;
        var stepsFromTwinStart = Math.Floor((period.Start - _twinTime.Start) / step);
        var start = _twinTime.Start + (step * stepsFromTwinStart);
        var count = Math.Max(1, Math.Ceiling((period.End - start) / step));
        if (count > MaxSteps)
        {
            throw new InputException(
                new SourceLocation("--measured", 0),
                $"The telemetry runs from {Text.Utc(period.Start)} to {Text.Utc(period.End)}, "
                    + $"which is more than {MaxSteps:N0} steps.",
                "Check its timestamps, or use --last to take only its most recent part."
            );
        }

        return new TimeGrid(start, step, (int)count, _twinTime.Zone);
    }

    private Weather MeasuredWeather(Weather stated, TimeGrid steps)
    {
        var weather = stated.For(steps, isLevel: false).MapProfiles(MeasuredProfile);

        // The twin's diffuse fraction belongs to the twin's irradiance, and not to the measured one.
        if (weather.SolarGeometry is { } sky && _measurements.OfWeather(Weather.IrradianceKey) is not null)
            weather = weather with { SolarGeometry = sky with { DiffuseFraction = null } };
        return weather;
    }

    /// <summary>Gaps in the measurements are filled with the twin's mean.</summary>
    private Profile MeasuredProfile(ProfileKey key, Profile stated)
    {
        if (_measurements.OfWeather(key.Name) is not { } signal)
            return stated;

        var measured = signal.ToProfile().WithFloor(stated.Floor);
        var filler = stated.IsConstant ? stated : Profile.Constant(stated.Mean(_twinTime.Start, _twinTime.End));
        return Profile.Combine(measured, filler, (value, mean) => double.IsNaN(value) ? mean : value);
    }
}
