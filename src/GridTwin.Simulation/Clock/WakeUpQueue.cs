namespace GridTwin.Simulation;

/// <summary>
/// The devices in the order in which they have asked to be woken: by time, and then by number. A device that asks for
/// another time leaves its old entry behind, which is dropped when it comes up.
/// </summary>
internal sealed class WakeUpQueue
{
    private readonly PriorityQueue<Device, WakeUp> _queue = new();

    public void Add(Device device, Instant time) => _queue.Enqueue(device, new WakeUp(time, device.Number));

    /// <summary>The first time for which a device still asks.</summary>
    public Instant NextTime()
    {
        while (_queue.TryPeek(out var device, out var wakeUp))
        {
            if (device.Reading.NextChange == wakeUp.Time)
                return wakeUp.Time;
            _queue.Dequeue();
        }

        return Instant.MaxValue;
    }

    public List<Device> TakeDue(Instant now)
    {
        var due = new List<Device>();
        while (NextTime() <= now)
        {
            var device = _queue.Dequeue();
            var isDuplicate = due.Count > 0 && due[^1] == device;
            if (!isDuplicate)
                due.Add(device);
        }

        return due;
    }

    private readonly record struct WakeUp(Instant Time, int Number) : IComparable<WakeUp>
    {
        public int CompareTo(WakeUp other) => Time == other.Time ? Number - other.Number : Time.CompareTo(other.Time);
    }
}
