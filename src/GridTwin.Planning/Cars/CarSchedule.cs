namespace GridTwin.Planning;

/// <summary>What a plan does with one car, period by period.</summary>
/// <param name="Periods">The periods of its stay that lie in the plan's window, in order of time.</param>
/// <param name="IsShort">Whether it leaves below its target, within the window or the look-ahead.</param>
internal sealed record CarSchedule(IReadOnlyList<CarPeriod> Periods, bool IsShort)
{
    /// <summary>Null in a car park without stations.</summary>
    public CarStation? Station { get; init; }

    /// <summary>Whether its pilot has steps or listed levels, of which its minimum is only the first.</summary>
    public bool HasLevels => Station is { Pilot.Levels.IsContinuous: false };

    /// <summary>The period that holds an instant, or null if the car is not parked then.</summary>
    public CarPeriod? At(Instant time)
    {
        var (first, last) = (0, Periods.Count - 1);
        while (first <= last)
        {
            var middle = (first + last) / 2;
            var period = Periods[middle];
            if (time < period.From)
                last = middle - 1;
            else if (time >= period.To)
                first = middle + 1;
            else
                return period;
        }

        return null;
    }
}

/// <summary>A car's planned power while it is parked in one period.</summary>
/// <param name="From">When that starts.</param>
/// <param name="To">When it ends.</param>
/// <param name="Kw">The mean power. Discharging is negative.</param>
/// <param name="MinKw">
/// The size of the lowest power in that direction. It is zero where the taper lies below that.
/// </param>
/// <param name="MaxKw">The size of the highest.</param>
/// <param name="StoredKwh">The energy in its battery at the end.</param>
internal readonly record struct CarPeriod(
    Instant From,
    Instant To,
    double Kw,
    double MinKw,
    double MaxKw,
    double StoredKwh
)
{
    // It is below the plant's own tolerance, so that a power which counts as high enough is followed.
    private const double MarginKw = Tolerance.Kw / 2;

    /// <summary>What more it could take by following its taper, if that is what holds it back.</summary>
    public double ForgoneKwh { get; init; }

    /// <summary>Where a car at a station draws. Null without a station, and behind a converter.</summary>
    public Tap? Tap { get; init; }

    /// <summary>For a car at a station, the most that it would take when the period begins.</summary>
    public double AcceptedKw { get; init; }

    /// <summary>The size of the car's power at the level of its pilot that lies below its mean power.</summary>
    public double LowKw { get; init; } = Math.Abs(Kw);

    /// <summary>The same at the level above.</summary>
    public double HighKw { get; init; } = Math.Abs(Kw);

    /// <summary>For how long the higher level is needed.</summary>
    public Duration HighTime { get; init; }

    public bool HasRipple => HighKw - LowKw > MarginKw;
    public bool IsActive => Math.Abs(Kw) > MarginKw;

    public bool IsBelowMinimum => IsActive && Math.Abs(Kw) < MinKw - MarginKw;
}
