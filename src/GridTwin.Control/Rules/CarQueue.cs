namespace GridTwin.Control;

/// <summary>
/// Serves cars, the most urgent first, under one ceiling on the import. A car gets at least its minimum or nothing.
/// Where that leaves power unused, the cars that are served make room for one that is not.
/// </summary>
internal sealed class CarQueue(PowerBudget budget, double ceilingKw)
{
    private const double RoundingKw = 1e-7;
    private const int MaxBalancingRounds = 20;

    // Only cars that have a minimum are listed.
    private readonly List<CarState> _served = [];
    private readonly List<CarState> _refused = [];

    // Under a limit on unbalance: each car that has had its turn, and the most that it is to get.
    private readonly List<(CarState Car, double MaxKw)>? _wishes = budget.Circuit is { LimitsUnbalance: true }
        ? []
        : null;

    /// <summary>Gives a car all that it can take of a share of the import, or its minimum if that is more.</summary>
    public void Serve(CarState car, double shareKw = double.PositiveInfinity)
    {
        if (car.MinChargeKw == 0 && budget.IsSpentFor(car, ceilingKw))
            return;

        _wishes?.Add((car, Math.Min(car.MaxKw, shareKw)));
        var allowedKw = budget.AllowedKw(car, car.MaxKw, Math.Min(ceilingKw, budget.ImportKw + shareKw));
        if (car.MinChargeKw == 0)
        {
            if (allowedKw >= car.MaxKw || allowedKw > Tolerance.Kw)
                budget.Charge(car, allowedKw);
        }
        else if (allowedKw >= car.LeastDrawKw() || HasRoomForMinimum(car))
        {
            budget.Charge(car, allowedKw);
            _served.Add(car);
        }
        else
        {
            _refused.Add(car);
        }
    }

    public bool HasRoomForMinimum(CarState car) => RoomKw(car) >= car.LeastDrawKw() - RoundingKw;

    /// <summary>Call it once every car has had its turn.</summary>
    public void Finish()
    {
        BalanceLines();
        foreach (var car in _refused)
        {
            // What is less than a step of the pilot is of no use to any car.
            var stepKw = car.Pilot?.StepKw ?? 0;
            var isPowerUnused = RoomKw(car) > Math.Max(Tolerance.Kw, stepKw - Tolerance.Kw);
            if (isPowerUnused)
                MakeRoomFor(car);
        }
    }

    /// <summary>Under a limit on unbalance, the cars on one line make room for those on the others.</summary>
    private void BalanceLines()
    {
        for (var round = 0; _wishes is not null && round < MaxBalancingRounds; round++)
        {
            var importBeforeKw = budget.ImportKw;
            foreach (var (car, maxKw) in _wishes)
            {
                var allowedKw = budget.AllowedKw(car, maxKw, ceilingKw);
                if (allowedKw <= budget.DrawKw(car.Id, car) + Tolerance.Kw || allowedKw < car.LeastDrawKw())
                    continue;

                budget.Charge(car, allowedKw);
                if (_refused.Remove(car))
                    _served.Add(car);
            }

            if (budget.ImportKw < importBeforeKw + Tolerance.Kw)
                return;
        }
    }

    private double RoomKw(CarState car) => budget.AllowedKw(car, car.LeastDrawKw(), ceilingKw);

    /// <summary>Lowers the served cars, admits the newcomer if it fits, and gives the rest back in order.</summary>
    private void MakeRoomFor(CarState newcomer)
    {
        var formerDraws = _served.ConvertAll(car => (Car: car, Kw: budget.DrawKw(car.Id, car)));
        foreach (var (car, formerKw) in formerDraws)
            budget.Charge(car, Math.Min(formerKw, KeptKw(car, newcomer)));

        if (HasRoomForMinimum(newcomer))
        {
            budget.Charge(newcomer, newcomer.LeastDrawKw());
            _served.Add(newcomer);
        }

        foreach (var (car, formerKw) in formerDraws)
            budget.Charge(car, budget.AllowedKw(car, formerKw, ceilingKw));
    }

    /// <summary>The power that a served car does not give up to a newcomer.</summary>
    private double KeptKw(CarState car, CarState newcomer)
    {
        var now = budget.Now;

        // Where both will leave short, any unused power adds to the shortfall.
        var isOutOfReach = car.LaxityHours(now) * car.MaxKw < -Tolerance.Kwh;
        if (isOutOfReach && newcomer.NeededKw(now, budget.StepEnd) > 0)
            return 0;

        var canNewcomerGoAfter = newcomer.LaxityHours(car.Session.Departure) >= 0;
        return canNewcomerGoAfter ? car.EvenRateKw(now) : car.NeededKw(now, budget.StepEnd);
    }
}
