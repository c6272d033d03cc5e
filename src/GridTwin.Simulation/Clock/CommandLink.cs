namespace GridTwin.Simulation;

/// <summary>Carries set-points from the controller to the devices. A fault may lose or delay them.</summary>
internal sealed class CommandLink(Site site, Seeds seeds)
{
    private readonly List<DelayedCommand> _delayed = [];

    public Instant NextDelivery => _delayed.Count == 0 ? Instant.MaxValue : _delayed.Min(command => command.DueAt);

    /// <summary>Whether a command has been lost since this was last cleared.</summary>
    public bool HasLostCommands { get; set; }

    public void Revise(Site truth) => site = truth;

    /// <summary>
    /// Returns whether the device's set-point has changed. A lost command is sent again with the next decision.
    /// </summary>
    public bool Send(Device device, SetPoint? setPoint, Instant now)
    {
        if (setPoint == device.LastSent)
            return false;
        if (IsLost(device, now))
        {
            HasLostCommands = true;
            return false;
        }

        device.LastSent = setPoint;
        var delayHours = site.ActiveFault(FaultKind.DelayedCommands, now, device.Asset.Id)?.Size ?? 0;
        var delay = Durations.WholeSeconds(delayHours);

        // A command that overtakes older ones cancels them.
        if (_delayed.Count > 0)
            _delayed.RemoveAll(command => command.Device == device && command.DueAt >= now + delay);

        if (delay > Duration.Zero)
            _delayed.Add(new DelayedCommand(now + delay, device, setPoint));
        else
            device.SetPoint = setPoint;
        return delay == Duration.Zero;
    }

    /// <summary>Returns the devices, still on the site, that a delayed command has just reached.</summary>
    public List<Device> Deliver(Instant now)
    {
        if (_delayed.Count == 0)
            return [];

        var due = _delayed.FindAll(command => command.DueAt <= now && !command.Device.Reading.IsGone);
        _delayed.RemoveAll(command => command.DueAt <= now);
        foreach (var command in due)
            command.Device.SetPoint = command.SetPoint;
        return [.. due.Select(command => command.Device).Distinct().OrderBy(device => device.Number)];
    }

    private bool IsLost(Device device, Instant now)
    {
        if (site.ActiveFault(FaultKind.LostCommands, now, device.Asset.Id) is not { } fault)
            return false;

        // A command is sent just after the instant's observation, so it belongs to a future that begins there.
        var random = new RandomStream(seeds.At(now + Duration.Epsilon), device.Id, $"lost {now.ToUnixTimeSeconds()}");
        return random.Happens(fault.Size);
    }

    private readonly record struct DelayedCommand(Instant DueAt, Device Device, SetPoint? SetPoint);
}
