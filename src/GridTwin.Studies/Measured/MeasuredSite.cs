namespace GridTwin.Studies;

/// <summary>A twin's site, moved onto the period of its telemetry and into the measured weather.</summary>
internal sealed class MeasuredSite
{
    private const int MostSteps = 2_000_000;
    private readonly Measurements _measurements;
    private readonly TimeGrid _ownTime;

    public MeasuredSite(Site expected, Measurements measurements, Interval period)
    {
        (_measurements, _ownTime) = (measurements, expected.Time);
        var start = _ownTime.Start + (_ownTime.Step * Math.Floor((period.Start - _ownTime.Start) / _ownTime.Step));
        var count = Math.Max(1, Math.Ceiling((period.End - start) / _ownTime.Step));
        if (count > MostSteps)
        {
            throw new InputException(
                new("--measured", 0),
                $"The telemetry runs from {Text.Utc(period.Start)} to {Text.Utc(period.End)}, which is more than {MostSteps:N0} steps.",
                "Check its times, or take its end with --last."
            );
        }

        var steps = new TimeGrid(start, _ownTime.Step, (int)count, _ownTime.Zone);
        var weather = expected
            .Weather.For(steps, isLevel: false)
            .MapProfiles(
                (key, own) =>
                    measurements.OfWeather(key.Name)?.Held().WithFloor(own.Floor) is { } measured
                        ? Profile.Combine(
                            measured,
                            own.IsConstant ? own : Profile.Constant(own.Mean(_ownTime.Start, _ownTime.End)),
                            (value, usual) => double.IsNaN(value) ? usual : value
                        )
                        : own
            );
        if (weather.Sky is { } sky && measurements.OfWeather(Weather.IrradianceKey) is not null)
            weather = weather with { Sky = sky with { DiffuseFraction = null } };
        Site = expected.MapAssets<Asset>(asset => asset.Without(PlantEffects.Programs)) with
        {
            Time = steps,
            Weather = weather,
        };
    }

    public Site Site { get; }

    public TimeGrid Steps => Site.Time;

    public Profile? PowerKw(Asset asset) => _measurements.Of(asset, Measurements.PowerKw)?.Held();

    public Profile? SetPointKw(Asset asset) => _measurements.Of(asset, Measurements.SetPointKw)?.Held(isCommand: true);

    /// <summary>The usual one first.</summary>
    public List<(Quantity Quantity, TelemetrySeries Signal)> Levels(Asset asset) =>
        [
            .. (asset.Storage is { } storage ? new[] { storage.Level, Quantity.StoredKwh } : []).SelectMany(quantity =>
                _measurements.Of(asset, quantity.Name) is { } signal
                    ? [(quantity, signal)]
                    : Array.Empty<(Quantity, TelemetrySeries)>()
            ),
        ];

    /// <summary>Null for a source that has no model, or whose weather is not measured.</summary>
    public Profile? WeatherOf(Asset asset) =>
        asset is Renewable { PowerKw: null }
            ? _measurements.OfWeather(asset is Wind ? Weather.WindKey : Weather.IrradianceKey)?.Held()
            : null;

    /// <summary>Leaves only the steps for which the weather is measured, or else the twin has its own profiles.</summary>
    public double[] WhereKnown(Asset asset, double[] values) =>
        WeatherOf(asset)?.Means(Steps) is { } weather
            ? [.. values.Select((value, step) => double.IsNaN(weather[step]) ? double.NaN : value)]
            :
            [
                .. values.Select(
                    (value, step) =>
                        Steps.At(step) >= _ownTime.Start && Steps.At(step) < _ownTime.End ? value : double.NaN
                ),
            ];
}
