namespace GridTwin.Model;

/// <summary>A name under which telemetry gives a quantity. A run's own levels are those at the end of the step that their time starts.</summary>
internal sealed record TelemetryField(string Name, string Quantity, double Factor = 1, bool IsAtStepEnd = false)
{
    public bool IsWeather => Quantity is Weather.IrradianceKey or Weather.TemperatureKey or Weather.WindKey;
}

/// <summary>Telemetry of a real site. A power is the mean from its time to the next, in the asset's own sign; a level is that at its time.</summary>
internal sealed class Measurements(Site site)
{
    public const string SetPointKw = "set_point_kw";
    public const string PowerKw = "power_kw";

    // Some noise may lie on a full battery's reading, but not this much.
    private const double HighestSoc = 1.5;

    private static readonly string[] Levels = [Quantity.Soc.Name, Quantity.StoredKwh.Name, Quantity.PressureBar.Name];
    private readonly Dictionary<(string Asset, string Quantity), SortedDictionary<Instant, double>> _readings = [];
    private readonly ILookup<string, string> _ids = site.Assets.ToLookup(
        asset => asset.Id,
        asset => asset.Id,
        StringComparer.OrdinalIgnoreCase
    );

    public static IReadOnlyList<TelemetryField> Feeds { get; } =
    [
        .. (
            (string[])[SetPointKw, PowerKw, .. Levels, Weather.IrradianceKey, Weather.TemperatureKey, Weather.WindKey]
        ).Select(name => new TelemetryField(name, name)),
        new("soc_percent", Quantity.Soc.Name, 0.01),
        new("realised_kw", PowerKw),
        .. Levels.Select(name => new TelemetryField($"realised_{name}", name, IsAtStepEnd: true)),
    ];

    public static string Names => string.Join(", ", Feeds.Take(9).Select(feed => feed.Name));

    /// <summary>Named in the telemetry, and not in the twin.</summary>
    public SortedSet<string> Strangers { get; } = new(StringComparer.Ordinal);

    /// <summary>Counts the readings that were new or changed.</summary>
    public long Changes { get; private set; }

    /// <summary>From the first reading to the last. Null while there is none.</summary>
    public Interval? Period =>
        _readings.Count == 0
            ? null
            : new(
                _readings.Values.Min(readings => readings.Keys.First()),
                _readings.Values.Max(readings => readings.Keys.Last())
            );

    /// <summary>Returns what this takes the place of, if that differs.</summary>
    public double? Add(string asset, TelemetryField feed, Instant time, double value, SourceLocation place)
    {
        // Letter case matters only where it tells two assets apart.
        if (_ids[asset].Count() == 1)
        {
            asset = _ids[asset].First();
        }
        else if (!feed.IsWeather && !_ids[asset].Contains(asset))
        {
            Strangers.Add(asset);
            return null;
        }

        (time, value) = (feed.IsAtStepEnd ? time + site.Time.Step : time, value * feed.Factor);
        if (feed.Quantity == Quantity.Soc.Name && value > HighestSoc)
        {
            throw new InputException(
                place,
                $"The soc of {Spelling.Quote(asset)} is {Text.Number(value)}, and so is not a fraction.",
                "If it is in percent, call it soc_percent."
            );
        }

        var key = (feed.IsWeather ? "" : asset, feed.Quantity);
        var readings = _readings.GetValueOrDefault(key) ?? (_readings[key] = []);
        var wasThere = readings.TryGetValue(time, out var old);
        if (wasThere && old.Equals(value))
            return null;
        (readings[time], Changes) = (value, Changes + 1);
        return wasThere ? old : null;
    }

    public TelemetrySeries? Of(Asset asset, string quantity) =>
        _readings.TryGetValue((asset.Id, quantity), out var readings) ? new(readings) : null;

    public TelemetrySeries? OfWeather(string quantity) =>
        _readings.TryGetValue(("", quantity), out var readings) ? new(readings) : null;

    /// <summary>The last command before that time stays, since it still holds.</summary>
    public void KeepLast(Duration span)
    {
        if (Period?.End - span is not { } from)
            return;
        foreach (var (key, readings) in _readings.ToList())
        {
            var old = readings.TakeWhile(reading => reading.Key < from).ToList();
            foreach (var reading in old)
                readings.Remove(reading.Key);
            if (key.Quantity == SetPointKw && old.Count > 0)
                readings.TryAdd(from, old[^1].Value);
            if (readings.Count == 0)
                _readings.Remove(key);
        }
    }
}
