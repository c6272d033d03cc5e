namespace GridTwin.Simulation;

/// <summary>The set-points sent to stores, generators and cars, as schedule rows: one for each change.</summary>
internal sealed class CommandLog
{
    private const double NegligibleChangeKw = 1e-7;

    private readonly GrowingList<ScheduleRow> _rows = new();

    public static bool Covers(Asset asset) => asset is not (Grid or Panel or Cabinet or Load or Renewable or Gas);

    /// <summary>In order of time. Only the rows of the present instant can still change.</summary>
    public IReadOnlyList<ScheduleRow> RowsBefore(Instant end)
    {
        var count = _rows.Count;
        while (count > 0 && _rows[count - 1].Time >= end)
            count--;
        return _rows.First(count);
    }

    public void Note(Device device, AssetReading reading, Instant now)
    {
        if (!Covers(device.Asset) || device.IsSlack)
            return;

        var row = new ScheduleRow(now, device.Id, ScheduledKw(device, reading));
        if (device.LastCommandRow is not { } last)
        {
            if (row.PowerKw != 0)
                Add(device, row);
        }
        else if (_rows[last].Time == now)
        {
            _rows[last] = row;
        }
        else if (Math.Abs(row.PowerKw - _rows[last].PowerKw) > NegligibleChangeKw)
        {
            Add(device, row);
        }
    }

    private void Add(Device device, ScheduleRow row)
    {
        device.LastCommandRow = _rows.Count;
        _rows.Add(row);
    }

    /// <summary>A schedule cannot say "until the target", so it gets a row of 0 when the target is reached.</summary>
    private static double ScheduledKw(Device device, AssetReading reading)
    {
        var isUntilTarget = device.SetPoint is { UntilTarget: true };
        if (reading.IsGone || (isUntilTarget && reading.HasReachedTarget))
            return 0;

        // Nor can it say "whatever the cabinet has".
        var isHeldBack = reading.CabinetRequest is { } request && request.Kw != reading.PowerKw;
        if (isUntilTarget && (device.Asset is Vehicle || isHeldBack))
            return reading.PowerKw;
        return device.SetPoint?.PowerKw ?? 0;
    }
}
