namespace GridTwin.Simulation;

/// <summary>
/// The devices in the order in which they have asked to be woken: by time, and then by number. A car that is paused
/// again and again mostly asks for later times, so its entry is moved only when it comes up.
/// </summary>
internal sealed class WakeUpQueue
{
    private readonly PriorityQueue<Device, WakeUp> _queue = new();

    /// <summary>Call it whenever a device has a new reading.</summary>
    public void Update(Device device)
    {
        var time = device.Reading.NextChange;
        if (time >= device.QueuedFor)
            return;

        device.QueuedFor = time;
        _queue.Enqueue(device, new WakeUp(time, device.Number));
    }

    /// <summary>The first time for which a device still asks.</summary>
    public Instant NextTime()
    {
        while (_queue.TryPeek(out var device, out var wakeUp))
        {
            var isLatestEntry = device.QueuedFor == wakeUp.Time;
            if (isLatestEntry && device.Reading.NextChange == wakeUp.Time)
                return wakeUp.Time;

            _queue.Dequeue();
            if (isLatestEntry)
            {
                device.QueuedFor = Instant.MaxValue;
                Update(device);
            }
        }

        return Instant.MaxValue;
    }

    public List<Device> TakeDue(Instant now)
    {
        var due = new List<Device>();
        while (NextTime() <= now)
        {
            var device = _queue.Dequeue();
            device.QueuedFor = Instant.MaxValue;
            due.Add(device);
        }

        return due;
    }

    private readonly record struct WakeUp(Instant Time, int Number) : IComparable<WakeUp>
    {
        public int CompareTo(WakeUp other) => Time == other.Time ? Number - other.Number : Time.CompareTo(other.Time);
    }
}
