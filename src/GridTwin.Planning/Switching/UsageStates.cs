namespace GridTwin.Planning;

/// <summary>What is left of a car's usage limits when a period begins.</summary>
/// <param name="Steps">The steps in which it may still become active.</param>
/// <param name="Reversals">How often it may still change its direction.</param>
/// <param name="Last">The direction in which it last ran.</param>
/// <param name="HasPaidStep">Whether it has been active in an earlier period of the same step.</param>
internal readonly record struct UsageLeft(int Steps, int Reversals, BusDirection Last, bool HasPaidStep);

/// <summary>
/// Follows what a car has left of its usage limits. A limit that the rest of the stay cannot reach is forgotten, so
/// that there are as few states as possible.
/// </summary>
internal sealed class UsageStates
{
    private const int Unlimited = int.MaxValue;

    private readonly int _periodCount;
    private readonly int _maxSteps;

    // For each period and for the end, the steps that begin then or later. It is empty if steps are not counted.
    private readonly int[] _stepsAhead = [];

    public UsageStates(int periodCount, ReversalLimit? reversals, ActiveStepLimit? activeSteps)
    {
        _periodCount = periodCount;
        _maxSteps = activeSteps?.MaxActiveSteps ?? Unlimited;
        if (activeSteps is { Steps: var steps })
        {
            _stepsAhead = new int[periodCount + 1];
            var first = 0;
            foreach (var (index, step) in steps.Index())
            {
                _stepsAhead.AsSpan(first, step.Length).Fill(steps.Count - index - 1);
                _stepsAhead[first]++;
                first += step.Length;
                MostPeriodsInStep = Math.Max(MostPeriodsInStep, step.Length);
            }
        }

        var last = (BusDirection)(reversals?.LastDirection ?? 0);
        Start = Simplified(0, new UsageLeft(_maxSteps, reversals?.MaxReversals ?? Unlimited, last, HasPaidStep: false));
    }

    public UsageLeft Start { get; }

    private int MostPeriodsInStep { get; }

    /// <summary>The state after a period in a direction, or null if a limit forbids that.</summary>
    public UsageLeft? After(int period, UsageLeft left, BusDirection direction)
    {
        if (direction != BusDirection.None)
        {
            var takesStep = left.Steps != Unlimited && !left.HasPaidStep;
            var reverses = left.Last.Sign() == -direction.Sign();
            left = new UsageLeft(
                left.Steps - (takesStep ? 1 : 0),
                left.Reversals - (reverses ? 1 : 0),
                direction,
                HasPaidStep: true
            );
        }

        return left.Steps < 0 || left.Reversals < 0 ? null : Simplified(period + 1, left);
    }

    /// <summary>In how many periods the car can have been active before it is in this state.</summary>
    public int MostActivePeriods(int period, UsageLeft left) =>
        _stepsAhead.Length == 0
            ? period
            : Math.Min(period, (_maxSteps - Math.Min(left.Steps, _stepsAhead[period])) * MostPeriodsInStep);

    private UsageLeft Simplified(int period, UsageLeft left)
    {
        var periodsAhead = _periodCount - period;
        var isWithinStep = left.Steps != Unlimited && periodsAhead > 0 && !BeginsStep(period);
        var hasPaidStep = left.HasPaidStep && isWithinStep;
        var payableSteps = left.Steps == Unlimited ? 0 : _stepsAhead[period] + (isWithinStep && !hasPaidStep ? 1 : 0);
        if (left.Steps >= payableSteps)
            left = left with { Steps = Unlimited, HasPaidStep = false };
        else
            left = left with { HasPaidStep = hasPaidStep };

        var mostMoves = MostPeriodsInStep == 1 ? Math.Min(periodsAhead, left.Steps) : periodsAhead;
        return left.Reversals >= mostMoves ? left with { Reversals = Unlimited, Last = BusDirection.None } : left;
    }

    private bool BeginsStep(int period) => _stepsAhead[period] > _stepsAhead[period + 1];
}
