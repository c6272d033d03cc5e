namespace GridTwin.Control;

/// <summary>
/// Serves cars, the most urgent first, under one ceiling on the import. A car gets at least its minimum or nothing.
/// Where that leaves power unused, the cars that are served make room for one that is not.
/// </summary>
internal sealed class CarQueue(PowerBudget budget, double ceilingKw)
{
    private const double RoundingKw = 1e-7;

    // Only cars that have a minimum are listed.
    private readonly List<CarState> _served = [];
    private readonly List<CarState> _refused = [];

    /// <summary>Gives a car all that it can take of a share of the import, or its minimum if that is more.</summary>
    public void Serve(CarState car, double shareKw = double.PositiveInfinity)
    {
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
    public void MakeRoomForMinimums()
    {
        foreach (var car in _refused)
        {
            var isPowerUnused = RoomKw(car) > Tolerance.Kw;
            if (isPowerUnused)
                MakeRoomFor(car);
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
