namespace GridTwin.Model;

/// <summary>Joins each asset's back-to-back breaches of one kind into one violation.</summary>
internal sealed class ViolationLog
{
    private readonly Dictionary<(string Asset, string Kind), OpenViolation> _open = [];
    private readonly List<Violation> _closed = [];
    private ViolationLog? _recent;

    /// <summary>Those that can no longer change. The list only ever grows at its end.</summary>
    public IReadOnlyList<Violation> Closed => _closed;

    /// <summary>Each asset's last violation of each kind, which the next breach may still extend.</summary>
    public IEnumerable<Violation> Open => _open.Values.Where(open => open.IsSignificant).Select(open => open.Violation);

    public void Add(Violation violation)
    {
        _closed.Add(violation);
        _recent?.Add(violation);
    }

    /// <summary>Call in order of time for each asset.</summary>
    public void Add(string asset, Breach? breach, Instant from, Instant to)
    {
        if (breach is null || to <= from)
            return;

        _recent?.Add(asset, breach, from, to);
        var key = (asset, breach.Kind);
        var continuesOpenOne = _open.TryGetValue(key, out var open) && open.Violation.End == from;
        if (!continuesOpenOne)
        {
            if (open.IsSignificant)
                _closed.Add(open.Violation);
            var started = new Violation(asset, breach.Kind, from, to, Worst: 0, breach.Unit, breach.Cause);
            open = new OpenViolation(started, ExcessKwh: 0);
        }

        // The excess over a limit on a store adds up, while that over a limit on power is its peak.
        var excessKwh = breach.Excess * from.HoursUntil(to);
        var worst = breach.UnitsPerKwh is { } unitsPerKwh
            ? open.Violation.Worst + (excessKwh * unitsPerKwh)
            : Math.Max(open.Violation.Worst, breach.Excess);
        var cause = breach.IsNamedAtWorst && worst > open.Violation.Worst ? breach.Cause : open.Violation.Cause;
        var extended = open.Violation with { End = to, Worst = worst, Cause = cause };
        _open[key] = new OpenViolation(extended, open.ExcessKwh + excessKwh);
    }

    public List<Violation> ToList() => Violation.Sorted(_closed.Concat(Open));

    /// <summary>The violations, and the parts of violations, that have been added since the last call.</summary>
    public List<Violation> TakeRecent()
    {
        var recent = (_recent ?? this).ToList();
        _recent = new ViolationLog();
        return recent;
    }

    /// <summary>A violation that the next breach may still extend.</summary>
    private readonly record struct OpenViolation(Violation Violation, double ExcessKwh)
    {
        public bool IsSignificant => ExcessKwh > Tolerance.Kwh;
    }
}
