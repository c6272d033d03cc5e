namespace GridTwin.Simulation;

/// <summary>
/// Tells the devices when they lose their supply. A trip acts as a fault that the run itself has caused: that of a
/// panel as its failure, which leaves all behind it dark, and that of the grid connection as an outage.
/// </summary>
internal sealed class Blackouts(Site site, Network network, List<Device> devices)
{
    private readonly List<Device> _protected = devices.FindAll(device =>
        Incomer.Of(device.Asset)?.Protection is not null
    );

    // The trips that are not yet reset, and the panels' failures that are not yet over.
    private readonly List<Fault> _faults = [.. site.Faults.Where(fault => fault.DarkZone is not null)];

    /// <summary>The failures that are already over are dropped again at the next instant.</summary>
    public void Revise(Site truth)
    {
        _faults.RemoveAll(fault => !fault.IsTrip);
        _faults.InsertRange(0, truth.Faults.Where(fault => fault.DarkZone is not null));
    }

    /// <summary>Call it before the devices are updated, while they still show the draws that cause a trip.</summary>
    public IEnumerable<(ProtectionTrip Trip, Fault Fault)> TripsAt(Instant now)
    {
        foreach (var device in _protected)
        {
            if (device.Reading.Protection?.ComingTrip is not { } trip || trip.At != now)
                continue;

            var fault = FaultOf(trip, device.Asset);
            _faults.Add(fault);
            yield return (trip with { DrawnBy = DrawsThrough(device, trip.Line) }, fault);
        }
    }

    /// <summary>Returns the devices that have lost or regained their supply.</summary>
    public List<Device> Spread(Instant now)
    {
        if (_faults.Count == 0)
            return [];

        _faults.RemoveAll(fault => fault.End <= now);
        var active = _faults.FindAll(fault => fault.IsActiveAt(now));
        var isGridTripped = active.Exists(fault => fault.Kind == FaultKind.Outage);
        var changed = new List<Device>();
        foreach (var device in devices)
        {
            var isDark = active.Exists(device.IsDarkenedBy);
            if (isDark != device.IsDark || isGridTripped != device.IsGridTripped)
                changed.Add(device);
            device.IsDark = isDark;
            device.IsGridTripped = isGridTripped;
        }
        return changed;
    }

    public bool IsDark(string parkId, int charger, Instant now) =>
        _faults.Exists(fault => fault.IsActiveAt(now) && fault.DarkZone?.Contains(parkId, charger) == true);

    private Fault FaultOf(ProtectionTrip trip, Asset asset)
    {
        var outage = new Fault(FaultKind.Outage, trip.At, trip.ResetAt, Size: 0) { IsTrip = true };
        return asset is Grid
            ? outage
            : (outage with { Kind = FaultKind.Failure, AssetId = asset.Id }).WithDarkZone(site);
    }

    private List<(string, double)> DrawsThrough(Device incomer, int line)
    {
        var branch = network.Circuit?.Branches.First(each => each.Asset.Id == incomer.Id);
        if (branch is null || incomer.Reading.Loading is not { } loading)
            return [];

        return [.. Contributors.Ranked(loading.PartsA(branch, line, PlantFlows.CircuitDraws(devices, network)))];
    }
}
