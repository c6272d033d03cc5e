namespace GridTwin.Simulation;

/// <summary>The set-points sent to stores, generators and cars, as schedule rows: one for each change.</summary>
internal sealed class CommandLog
{
    private readonly List<ScheduleRow> _rows = [];
    private readonly Dictionary<string, int> _lastRow = [];

    public IEnumerable<ScheduleRow> Rows => _rows;

    public static bool Covers(Asset asset) => asset is not (Grid or Load or Renewable or Gas);

    public void Note(Device device, AssetReading reading, Instant now)
    {
        if (!Covers(device.Asset) || device.TakesTheRest)
            return;

        // A schedule cannot say "until the target", so it gets a row of 0 when the target is reached.
        var hasStopped = reading.IsGone || (device.SetPoint is { UntilTarget: true } && reading.HasReachedTarget);
        var askedKw =
            device.SetPoint is { UntilTarget: true } && device.Asset is Vehicle
                ? reading.PowerKw
                : device.SetPoint?.PowerKw ?? 0;
        var row = new ScheduleRow(now, device.Id, hasStopped ? 0 : askedKw);
        var hasRow = _lastRow.TryGetValue(device.Id, out var last);
        if (hasRow && _rows[last].Time == now)
        {
            _rows[last] = row;
        }
        else if (hasRow ? Math.Abs(row.PowerKw - _rows[last].PowerKw) > 1e-7 : row.PowerKw != 0)
        {
            _lastRow[device.Id] = _rows.Count;
            _rows.Add(row);
        }
    }
}
