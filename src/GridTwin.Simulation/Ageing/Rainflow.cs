namespace GridTwin.Simulation;

/// <summary>A counted cycle. Its count is 1 for a closed one, and 0.5 for a half.</summary>
internal readonly record struct Cycle(double Range, double Mean, double Count);

/// <summary>The three-point rainflow count of ASTM E1049, fed one value at a time.</summary>
internal sealed class Rainflow(double first)
{
    private readonly List<double> _reversals = [first];

    /// <summary>Returns the cycles that this value completes.</summary>
    public List<Cycle> Add(double value)
    {
        if (Math.Abs(value - _reversals[^1]) < 1e-9)
            return [];
        if (_reversals.Count > 1 && (value > _reversals[^1]) == (_reversals[^1] > _reversals[^2]))
            _reversals[^1] = value;
        else
            _reversals.Add(value);

        var cycles = new List<Cycle>();
        while (
            _reversals.Count > 2
            && Math.Abs(_reversals[^1] - _reversals[^2]) >= Math.Abs(_reversals[^2] - _reversals[^3])
        )
        {
            var holdsStart = _reversals.Count == 3;
            cycles.Add(Between(_reversals[^3], _reversals[^2], holdsStart ? 0.5 : 1));
            _reversals.RemoveRange(_reversals.Count - 3, holdsStart ? 1 : 2);
        }

        return cycles;
    }

    /// <summary>The half cycles that are left open.</summary>
    public List<Cycle> Residue() => [.. _reversals.Zip(_reversals.Skip(1), (from, to) => Between(from, to, 0.5))];

    private static Cycle Between(double from, double to, double count) =>
        new(Math.Abs(to - from), (from + to) / 2, count);
}
