namespace GridTwin.Model;

/// <summary>
/// How deep a battery's open cycles are. For each of a few depths, it holds how much further the state of charge can
/// rise and fall before the present swing is deeper than that. This is the play operator of hysteresis models: the
/// movement beyond a depth's play is the part of the rainflow half cycles that exceeds that depth.
/// </summary>
internal sealed class CycleMemory
{
    private readonly double[] _roomUp;
    private readonly double[] _roomDown;

    private CycleMemory(double[] roomUp, double[] roomDown)
    {
        _roomUp = roomUp;
        _roomDown = roomDown;
    }

    /// <summary>The depths, as shares of the capacity. Each starts one segment of the cost of a cycle.</summary>
    public static IReadOnlyList<double> Depths { get; } = [0, 0.1, 0.25, 0.45, 0.7];

    /// <summary>A battery that has not moved yet.</summary>
    public static CycleMemory Fresh { get; } = new([.. Depths], [.. Depths]);

    public double RoomUp(int segment) => _roomUp[segment];

    public double RoomDown(int segment) => _roomDown[segment];

    /// <summary>The part of a change in the state of charge that goes beyond a segment's depth.</summary>
    public double Beyond(int segment, double socChange)
    {
        var room = socChange > 0 ? _roomUp[segment] : _roomDown[segment];
        return Math.Max(0, Math.Abs(socChange) - room);
    }

    public CycleMemory After(double socChange)
    {
        if (socChange == 0)
            return this;

        var roomUp = new double[Depths.Count];
        var roomDown = new double[Depths.Count];
        foreach (var (segment, depth) in Depths.Index())
        {
            roomUp[segment] = Math.Clamp(_roomUp[segment] - socChange, 0, depth);
            roomDown[segment] = Math.Clamp(_roomDown[segment] + socChange, 0, depth);
        }

        return new CycleMemory(roomUp, roomDown);
    }
}
