namespace GridTwin.Model;

/// <summary>Joins each asset's back-to-back breaches of one kind into one violation.</summary>
internal sealed class ViolationLog
{
    private readonly Dictionary<(string Asset, string Kind), (Violation Violation, double Kwh)> _open = [];
    private readonly List<Violation> _closed = [];

    public void Add(Violation violation) => _closed.Add(violation);

    /// <summary>Call in order of time for each asset.</summary>
    public void Add(string asset, Breach? breach, Instant from, Instant to)
    {
        if (breach is null || to <= from)
            return;

        var key = (asset, breach.Kind);
        if (!_open.TryGetValue(key, out var open) || open.Violation.End != from)
        {
            if (open.Kwh > Tolerance.Kwh)
                _closed.Add(open.Violation);
            open = (new(asset, breach.Kind, from, to, 0, breach.Unit, breach.Cause), 0);
        }

        var kwh = breach.ExcessKw * from.HoursUntil(to);
        var worst = breach.UnitsPerKwh is { } perKwh
            ? open.Violation.Worst + (kwh * perKwh)
            : Math.Max(open.Violation.Worst, breach.ExcessKw);
        _open[key] = (open.Violation with { End = to, Worst = worst }, open.Kwh + kwh);
    }

    public List<Violation> ToList() =>
        Violation.Sorted(
            _closed.Concat(_open.Values.Where(open => open.Kwh > Tolerance.Kwh).Select(open => open.Violation))
        );
}
