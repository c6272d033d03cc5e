namespace GridTwin.Model;

/// <summary>
/// The telemetry of a real site. A power is the mean from its timestamp to the next, in the asset's own sign. A level,
/// such as a state of charge, is the value at its timestamp.
/// </summary>
internal sealed class Measurements(Site site)
{
    public const string SetPointKw = "set_point_kw";
    public const string PowerKw = "power_kw";

    // Noise can lift a full battery's reading above 1, but not this far.
    private const double MaxPlausibleSoc = 1.5;

    // The weather's readings belong to no asset.
    private const string NoAsset = "";

    private static readonly string[] Levels = [Quantity.Soc.Name, Quantity.StoredKwh.Name, Quantity.PressureBar.Name];

    private static readonly string[] Quantities =
    [
        SetPointKw,
        PowerKw,
        .. Levels,
        Weather.IrradianceKey,
        Weather.TemperatureKey,
        Weather.WindKey,
    ];

    private static readonly TelemetryField[] SiteFields =
    [
        .. Quantities.Select(name => new TelemetryField(name, name)),
        new TelemetryField("soc_percent", Quantity.Soc.Name, Factor: 0.01),
    ];

    // With these, a run's own results can be read back as telemetry.
    private static readonly TelemetryField[] RunResultFields =
    [
        new TelemetryField("realised_kw", PowerKw),
        .. Levels.Select(name => new TelemetryField($"realised_{name}", name, IsAtStepEnd: true)),
    ];

    private readonly Dictionary<(string Asset, string Quantity), SortedDictionary<Instant, double>> _readings = [];
    private readonly ILookup<string, string> _idsIgnoringCase = site.Assets.ToLookup(
        asset => asset.Id,
        asset => asset.Id,
        StringComparer.OrdinalIgnoreCase
    );

    public static IReadOnlyList<TelemetryField> Fields { get; } = [.. SiteFields, .. RunResultFields];

    /// <summary>The fields that a site's telemetry may have, listed for a message.</summary>
    public static string FieldNames => string.Join(", ", SiteFields.Select(siteField => siteField.Name));

    /// <summary>The assets that the telemetry names and the twin does not have.</summary>
    public SortedSet<string> UnknownAssets { get; } = new(StringComparer.Ordinal);

    /// <summary>Counts the readings that were new or changed.</summary>
    public long Changes { get; private set; }

    /// <summary>From the first reading to the last. Null while there is none.</summary>
    public Interval? Period
    {
        get
        {
            if (_readings.Count == 0)
                return null;

            var first = _readings.Values.Min(readings => readings.Keys.First());
            var last = _readings.Values.Max(readings => readings.Keys.Last());
            return new Interval(first, last);
        }
    }

    /// <summary>Records a reading. If it replaces a different value for the same time, returns that value.</summary>
    public double? Add(string asset, TelemetryField field, Instant time, double value, SourceLocation location)
    {
        var assetId = field.IsWeather ? NoAsset : FindAssetId(asset);
        if (assetId is null)
        {
            UnknownAssets.Add(asset);
            return null;
        }

        var converted = value * field.Factor;
        if (field.Quantity == Quantity.Soc.Name && converted > MaxPlausibleSoc)
        {
            throw new InputException(
                location,
                $"The soc of {Spelling.Quote(assetId)} is {Text.Number(converted)}, but must be from 0 to 1.",
                "If it is in percent, call it soc_percent."
            );
        }

        var measuredAt = field.IsAtStepEnd ? time + site.Time.Step : time;
        return Store((assetId, field.Quantity), measuredAt, converted);
    }

    public TelemetrySeries? Of(Asset asset, string quantity) => SeriesOf(asset.Id, quantity);

    public TelemetrySeries? OfWeather(string quantity) => SeriesOf(NoAsset, quantity);

    /// <summary>
    /// Drops the readings before the last <paramref name="span"/>, but for set-points that still hold.
    /// </summary>
    public void KeepLast(Duration span)
    {
        if (Period is not { } period)
            return;

        var from = period.End - span;
        foreach (var (key, readings) in _readings.ToList())
        {
            var expired = readings.TakeWhile(reading => reading.Key < from).ToList();
            foreach (var reading in expired)
                readings.Remove(reading.Key);
            if (key.Quantity == SetPointKw && expired.Count > 0)
                readings.TryAdd(from, expired[^1].Value);
            if (readings.Count == 0)
                _readings.Remove(key);
        }
    }

    /// <summary>Letter case matters only where it tells two assets apart.</summary>
    private string? FindAssetId(string name)
    {
        var candidates = _idsIgnoringCase[name];
        if (candidates.Count() == 1)
            return candidates.First();
        return candidates.Contains(name) ? name : null;
    }

    private double? Store((string Asset, string Quantity) key, Instant time, double value)
    {
        if (!_readings.TryGetValue(key, out var readings))
        {
            readings = [];
            _readings[key] = readings;
        }

        var hadValue = readings.TryGetValue(time, out var previous);
        if (hadValue && previous.Equals(value))
            return null;

        readings[time] = value;
        Changes++;
        return hadValue ? previous : null;
    }

    private TelemetrySeries? SeriesOf(string assetId, string quantity) =>
        _readings.TryGetValue((assetId, quantity), out var readings) ? new TelemetrySeries(readings) : null;
}
