namespace GridTwin.Control;

/// <summary>
/// Holds the import at a threshold. Cars, then batteries, take the power that is left below it, and batteries cover
/// the demand above it. Cars that are running out of time may exceed it. A threshold of 0 gives self-consumption, and
/// a higher one gives peak shaving.
/// </summary>
/// <param name="targetsUnder">Gives the threshold and the batteries' ceiling from the limit that is in force.</param>
/// <param name="reserve">How long before its deadline each car should have finished charging.</param>
internal sealed class ThresholdRule(Func<double, Observation, BatteryTargets> targetsUnder, Duration reserve) : IRule
{
    private readonly HashSet<string> _urgentCars = [];

    public void ChargeCars(PowerBudget budget, Observation observation)
    {
        var urgent = new CarQueue(budget, budget.LimitKw);
        var patient = new CarQueue(budget, targetsUnder(budget.LimitKw, observation).ThresholdKw);
        foreach (var car in budget.WaitingCarsBy((car, now) => car.LaxityHours(now)))
        {
            // An urgent car stays urgent, so that its charger does not switch on and off.
            if (budget.SharedLaxityHours(car, budget.StepEnd) < reserve.TotalHours)
                _urgentCars.Add(car.Id);
            var queue = _urgentCars.Contains(car.Id) ? urgent : patient;
            queue.Serve(car);
        }

        urgent.Finish();
        patient.Finish();
    }

    public BatteryTargets BatteryTargetsUnder(double limitKw, Observation observation) =>
        targetsUnder(limitKw, observation);
}
