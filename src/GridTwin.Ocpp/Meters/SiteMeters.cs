using System.Diagnostics;

namespace GridTwin.Ocpp;

/// <summary>A site's SunSpec meters. Unit 1 is the grid connection, and the panels follow in order.</summary>
internal sealed class SiteMeters
{
    public const int MaxUnits = 247;

    private readonly Lock _lock = new();
    private readonly List<SunSpecMeter> _meters;
    private readonly TaskCompletionSource _measured = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _measuredAt;
    private double _validHours;
    private double _speed;

    public SiteMeters(Site site)
    {
        var incomers = site.Assets.OfType<Grid>().Concat<Asset>(site.Assets.OfType<Panel>()).Take(MaxUnits);
        _meters = [.. incomers.Select((asset, index) => new SunSpecMeter(asset, unit: index + 1, site))];
    }

    /// <summary>In the order of their units.</summary>
    public IEnumerable<string> AssetIds => _meters.Select(meter => meter.AssetId);

    /// <summary>Completes once there is something to read.</summary>
    public Task Measured => _measured.Task;

    /// <summary>The energy goes on counting with the wall clock, at this speed, until the next instant.</summary>
    public void Show(PlantMeasurement plant, Instant next, double speed)
    {
        lock (_lock)
        {
            foreach (var meter in _meters)
                meter.Measure(plant.Incomers.GetValueOrDefault(meter.AssetId) ?? new(0, HasSupply: false), plant.Now);
            _measuredAt = Stopwatch.GetTimestamp();
            _validHours = plant.Now.HoursUntil(next);
            _speed = speed;
        }

        _measured.TrySetResult();
    }

    /// <summary>Null if there is no such unit. Units 0 and 255, which mean the server itself, are the grid's.</summary>
    public ushort[]? RegistersOf(byte unit)
    {
        var index = unit is 0 or byte.MaxValue ? 0 : unit - 1;
        lock (_lock)
        {
            var hoursLater = Math.Min(_validHours, Stopwatch.GetElapsedTime(_measuredAt).TotalHours * _speed);
            return _meters.ElementAtOrDefault(index)?.Registers(hoursLater);
        }
    }
}
