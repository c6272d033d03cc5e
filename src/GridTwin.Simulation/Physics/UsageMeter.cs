namespace GridTwin.Simulation;

/// <summary>Counts a car's reversals and active steps, and refuses a set-point that would pass their limits.</summary>
internal sealed class UsageMeter(CarPark park, CarDetails car, TimeGrid time)
{
    private int _lastActiveStep = -1;
    private int _nextDirection;

    public CarUsage SoFar { get; private set; }

    public Breach? Refusal(double askedKw, Instant now)
    {
        if (DirectionOf(askedKw) is not (not 0 and var direction))
            return null;
        if (direction == -SoFar.Direction && SoFar.Reversals >= park.Rules.MaxReversals?.For(car))
        {
            return Breach.OfPower(
                "max_reversals",
                "It has changed between charging and discharging as often as its battery allows.",
                Math.Abs(askedKw)
            );
        }

        return time.IndexOf(now) != _lastActiveStep && SoFar.ActiveSteps >= park.Rules.MaxActiveSteps?.For(car)
            ? Breach.OfPower(
                "max_active_steps",
                "It has been active in as many steps as its battery allows.",
                Math.Abs(askedKw)
            )
            : null;
    }

    /// <summary>The power that flows by set-point from now on. It counts only once time moves.</summary>
    public void Expect(double powerKw) => _nextDirection = DirectionOf(powerKw);

    public void Count(Instant from)
    {
        if (_nextDirection == 0)
            return;
        var step = time.IndexOf(from);
        SoFar = new(
            _nextDirection,
            SoFar.Reversals + (_nextDirection == -SoFar.Direction ? 1 : 0),
            SoFar.ActiveSteps + (step == _lastActiveStep ? 0 : 1)
        );
        _lastActiveStep = step;
    }

    private static int DirectionOf(double kw) => Math.Abs(kw) > Tolerance.Kw ? Math.Sign(kw) : 0;
}
