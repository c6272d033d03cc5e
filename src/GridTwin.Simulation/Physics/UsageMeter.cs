namespace GridTwin.Simulation;

/// <summary>
/// Counts how often a car reverses between charging and discharging, and in how many steps it is active. It refuses a
/// set-point that would exceed the car park's limit on either.
/// </summary>
internal sealed class UsageMeter(CarPark park, CarDetails car, TimeGrid time)
{
    private const string ReversalsCause =
        "The car has already switched between charging and discharging as often as max_reversals allows.";
    private const string ActiveStepsCause =
        "The car has already charged or discharged in as many steps as max_active_steps allows.";

    private int? _lastActiveStep;
    private int _nextDirection;

    public CarUsage SoFar { get; private set; }

    /// <summary>Null where the car park sets neither limit.</summary>
    public static UsageMeter? For(CarPark park, CarDetails car, TimeGrid time) =>
        park.Rules is { MaxReversals: null, MaxActiveSteps: null } ? null : new UsageMeter(park, car, time);

    public Breach? BreachOf(double askedKw, Instant now)
    {
        var direction = DirectionOf(askedKw);
        if (direction == 0)
            return null;

        if (IsReversal(direction) && SoFar.Reversals >= park.Rules.MaxReversals?.For(car))
            return Breach.OfPower("max_reversals", ReversalsCause, Math.Abs(askedKw));

        var isNewStep = time.IndexOf(now) != _lastActiveStep;
        if (isNewStep && SoFar.ActiveSteps >= park.Rules.MaxActiveSteps?.For(car))
            return Breach.OfPower("max_active_steps", ActiveStepsCause, Math.Abs(askedKw));

        return null;
    }

    /// <summary>Notes the power that flows by set-point from now on. It counts only once time moves.</summary>
    public void Expect(double powerKw) => _nextDirection = DirectionOf(powerKw);

    public void Count(Instant from)
    {
        if (_nextDirection == 0)
            return;

        var step = time.IndexOf(from);
        var reversals = SoFar.Reversals + (IsReversal(_nextDirection) ? 1 : 0);
        var activeSteps = SoFar.ActiveSteps + (step == _lastActiveStep ? 0 : 1);
        SoFar = new CarUsage(_nextDirection, reversals, activeSteps);
        _lastActiveStep = step;
    }

    private static int DirectionOf(double kw) => Math.Abs(kw) > Tolerance.Kw ? Math.Sign(kw) : 0;

    private bool IsReversal(int direction) => direction == -SoFar.Direction;
}
