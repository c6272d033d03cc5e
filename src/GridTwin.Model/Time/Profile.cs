namespace GridTwin.Model;

/// <summary>
/// A piecewise constant value over time. Each value holds until the next, and the first and last also hold beyond the
/// ends.
/// </summary>
internal sealed class Profile
{
    private static readonly Instant DistantPast = Instant.FromUtc(1800, 1, 1, 0, 0);
    private readonly Instant[] _starts;
    private readonly double[] _values;

    /// <summary>
    /// The starts must rise. Values below <paramref name="floor"/> are raised to it, here and in derived profiles.
    /// </summary>
    public Profile(IEnumerable<Instant> starts, IEnumerable<double> values, double floor = double.NegativeInfinity)
    {
        _starts = [.. starts];
        _values = [.. values.Select(value => Math.Max(value, floor))];
        Floor = floor;
    }

    public double Floor { get; }

    public Instant Start => _starts[0];

    public Instant LastChange => _starts[^1];

    public bool IsConstant => _values.Length == 1;

    public static Profile Constant(double value, double floor = double.NegativeInfinity) =>
        new([DistantPast], [value], floor);

    /// <summary>Combines two profiles value by value. The result keeps the floor of the left one.</summary>
    public static Profile Combine(Profile left, Profile right, Func<double, double, double> combine)
    {
        var start = Instant.Max(left.Start, right.Start);
        Instant[] starts = [.. left._starts.Union(right._starts).Where(time => time >= start).Order()];
        return new Profile(starts, starts.Select(time => combine(left.At(time), right.At(time))), left.Floor);
    }

    public double At(Instant time) => _values[IndexOf(time)];

    public Instant NextChangeAfter(Instant time)
    {
        var index = IndexOf(time);
        var next = index + 1;
        while (next < _values.Length && _values[next] == _values[index])
            next++;
        return next < _values.Length ? _starts[next] : Instant.MaxValue;
    }

    /// <summary>The time-weighted mean over an interval.</summary>
    public double Mean(Instant from, Instant to) => Mean(IndexOf(from), from, to);

    public double[] Means(TimeGrid steps)
    {
        var means = new double[steps.Count];
        var step = 0;
        while (step < means.Length)
        {
            var from = steps.At(step);
            var index = IndexOf(from);

            // All the steps that end by the next change have the same value.
            var holdsUntil = index + 1 < _starts.Length ? Instant.Min(_starts[index + 1], steps.End) : steps.End;
            var wholeSteps = steps.IndexOf(holdsUntil) - step;
            if (wholeSteps > 0)
                means.AsSpan(step, wholeSteps).Fill(_values[index]);
            else
                means[step] = Mean(index, from, steps.At(step + 1));
            step += Math.Max(1, wholeSteps);
        }

        return means;
    }

    public double LargestMagnitude(TimeGrid steps)
    {
        var first = IndexOf(steps.Start);
        var last = IndexOf(steps.End - Duration.Epsilon);
        return _values[first..(last + 1)].Max(Math.Abs);
    }

    public Profile Select(Func<double, double> change) => new(_starts, _values.Select(change), Floor);

    public Profile WithFloor(double floor) => new(_starts, _values, floor);

    /// <summary>A profile with the same floor and one given value a step.</summary>
    public Profile WithSteps(TimeGrid steps, IEnumerable<double> values) =>
        new(Enumerable.Range(0, steps.Count).Select(steps.At), values, Floor);

    /// <summary>Whether the value changes inside any of these steps, and not only from one step to the next.</summary>
    public bool ChangesWithin(TimeGrid steps) =>
        ChangesBetween(steps.Start, steps.End).Any(change => !steps.IsBoundary(change));

    /// <summary>The instants strictly between two others at which the value changes.</summary>
    public IEnumerable<Instant> ChangesBetween(Instant from, Instant to)
    {
        for (var index = IndexOf(from) + 1; index < _starts.Length && _starts[index] < to; index++)
        {
            if (_values[index] != _values[index - 1])
                yield return _starts[index];
        }
    }

    /// <summary>The same values between two instants. The rest of a long profile is dropped.</summary>
    public Profile Between(Instant from, Instant to)
    {
        var kept = IndexOf(from)..(IndexOf(to) + 1);
        return new Profile(_starts[kept], _values[kept], Floor);
    }

    /// <summary>This profile up to an instant, and another from then on.</summary>
    public Profile Until(Instant end, Profile later)
    {
        Instant[] starts = [.. _starts.Where(time => time < end), end, .. later._starts.Where(time => time > end)];
        return new Profile(starts, starts.Select(time => (time < end ? this : later).At(time)), Floor);
    }

    /// <summary>The profile of this one's mean over each step.</summary>
    public Profile Resampled(TimeGrid steps) => IsConstant ? this : WithSteps(steps, Means(steps));

    private double Mean(int index, Instant from, Instant to)
    {
        if (index + 1 == _starts.Length || _starts[index + 1] >= to)
            return _values[index];

        var sum = 0.0;
        for (var time = from; time < to; index++)
        {
            var until = index + 1 < _starts.Length ? Instant.Min(_starts[index + 1], to) : to;
            sum += _values[index] * time.HoursUntil(until);
            time = until;
        }

        return sum / from.HoursUntil(to);
    }

    private int IndexOf(Instant time)
    {
        if (IsConstant)
            return 0;

        var index = _starts.AsSpan().BinarySearch(time);
        return index >= 0 ? index : Math.Max(0, ~index - 1);
    }
}
