namespace GridTwin.Control;

/// <summary>
/// What an island asks of its generators at one decision. It takes more to start a generator than to keep one running,
/// so that none starts and stops in quick succession.
/// </summary>
internal sealed class IslandDemand
{
    private readonly PowerBudget _trial;
    private readonly IslandOutlook _outlook;
    private readonly List<ObservedBattery> _batteries;
    private readonly double _loadKw;
    private readonly double _wantedKw;
    private readonly double _pressingKw;

    /// <param name="trial">A budget in which no generator runs. The rule is tried on it.</param>
    /// <param name="rule">Says what the cars would take.</param>
    /// <param name="observation">The present states.</param>
    /// <param name="outlook">What lies ahead.</param>
    /// <param name="batteries">The batteries that can stand in for generators.</param>
    public IslandDemand(
        PowerBudget trial,
        IRule rule,
        Observation observation,
        IslandOutlook outlook,
        List<ObservedBattery> batteries
    )
    {
        _trial = trial;
        _outlook = outlook;
        _batteries = batteries;
        _loadKw = trial.ImportKw;

        trial.ChargeVehicles();
        var withVehiclesKw = trial.ImportKw;
        rule.ChargeCars(trial, observation);
        _wantedKw = trial.ImportKw;
        _pressingKw = Math.Min(_wantedKw, withVehiclesKw + PressingCarsKw());

        var curtailableKw = observation.StatesOf<RenewableState>().Sum(source => source.State.AvailableKw);
        var storableKw = -trial.SupplyKwOf(batteries.Select(entry => ((Asset)entry.Battery, entry.State.MaxKw)));
        AbsorbableKw = _wantedKw + curtailableKw + storableKw;
    }

    /// <summary>The most output that the site can take now, with its renewables curtailed.</summary>
    public double AbsorbableKw { get; }

    /// <summary>What the loads would lack now without any generator.</summary>
    public double UnservedKw =>
        _loadKw
        + _outlook.RiseKwWithin(Duration.Zero)
        - _trial.SupplyKwOf(_batteries.Select(entry => ((Asset)entry.Battery, entry.State.MinKw)));

    /// <summary>The output that is worth a start, for a generator that takes some time to deliver.</summary>
    public double KwToStart(Duration lead)
    {
        var batteryKw = BatteryKw(battery => SteadyKw(battery, HoursToBridge(lead)));
        return _pressingKw + _outlook.RiseKwWithin(lead) - batteryKw;
    }

    /// <summary>The output that keeps a generator running, if a stop would put it out of use for some time.</summary>
    public double KwToKeepRunning(Duration lead)
    {
        var batteryKw = BatteryKw(battery => battery.IsHalfFull ? SteadyKw(battery, HoursToBridge(lead)) : 0);
        return _wantedKw + _outlook.RiseKwWithin(lead) - batteryKw;
    }

    private static double SteadyKw(ObservedBattery battery, double hours) =>
        hours > 0 ? -battery.UsableKwh / hours : battery.State.MinKw;

    /// <summary>The even rates of the cars that cannot wait for the grid. There is no bound once one is late.</summary>
    private double PressingCarsKw()
    {
        var now = _trial.Now;
        var hoursToGrid = now.HoursUntil(_outlook.GridBackAt);
        var cars = _trial.WaitingCars.Where(car => car.LaxityHours(now) < hoursToGrid).ToList();
        if (cars.Exists(car => car.LaxityHours(_trial.StepEnd) < 0))
            return double.PositiveInfinity;
        return cars.Sum(car => Math.Max(car.LeastDrawKw(), car.EvenRateKw(now)));
    }

    /// <summary>An empty battery is reported at once, but one that is nearly empty only at the next step.</summary>
    private double HoursToBridge(Duration lead) =>
        lead > Duration.Zero ? _trial.Now.HoursUntil(Instant.Min(_trial.StepEnd + lead, _outlook.GridBackAt)) : 0;

    /// <summary>What the batteries supply at these draws. It is negative where they must be charged.</summary>
    private double BatteryKw(Func<ObservedBattery, double> drawKwOf) =>
        _trial.SupplyKwOf(
            _batteries.Select(entry => ((Asset)entry.Battery, Math.Max(entry.LowestKw, drawKwOf(entry))))
        );
}
