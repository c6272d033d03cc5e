namespace GridTwin.Simulation;

/// <summary>Carries set-points from the controller to the devices, losing or delaying them where a fault says so.</summary>
internal sealed class CommandLink(Site site, int seed)
{
    private readonly List<(Instant At, Device Device, SetPoint? SetPoint)> _delayed = [];

    public Instant NextDelivery => _delayed.Count == 0 ? Instant.MaxValue : _delayed.Min(command => command.At);

    /// <summary>Returns whether the device's set-point has changed. A lost command is sent again with the next decision.</summary>
    public bool Send(Device device, SetPoint? setPoint, Instant now)
    {
        if (setPoint == device.LastSent)
            return false;
        if (
            site.Active(FaultKind.LostCommands, now, device.Asset.Id) is { } loss
            && new RandomStream(seed, device.Id, $"lost {now.ToUnixTimeSeconds()}").Happens(loss.Size)
        )
        {
            return false;
        }

        device.LastSent = setPoint;
        var delay = Durations.WholeSeconds(site.Active(FaultKind.DelayedCommands, now, device.Asset.Id)?.Size ?? 0);

        // A command that overtakes older ones makes them void.
        if (_delayed.Count > 0)
            _delayed.RemoveAll(command => command.Device == device && command.At >= now + delay);
        if (delay > Duration.Zero)
            _delayed.Add((now + delay, device, setPoint));
        else
            device.SetPoint = setPoint;
        return delay == Duration.Zero;
    }

    /// <summary>Returns the devices, still on the site, that a delayed command has just reached.</summary>
    public List<Device> Deliver(Instant now)
    {
        if (_delayed.Count == 0)
            return [];

        var due = _delayed.FindAll(command => command.At <= now && !command.Device.Reading.IsGone);
        _delayed.RemoveAll(command => command.At <= now);
        foreach (var command in due)
            command.Device.SetPoint = command.SetPoint;
        return [.. due.Select(command => command.Device).Distinct().OrderBy(device => device.Number)];
    }
}
