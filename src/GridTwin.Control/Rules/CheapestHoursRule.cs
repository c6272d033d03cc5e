namespace GridTwin.Control;

/// <summary>A car takes now only what it cannot get in the cheaper steps before its departure, less a reserve.</summary>
internal sealed class CheapestHoursRule(PriorKnowledge knowledge, Duration reserve) : IRule
{
    private readonly TimeGrid _run = knowledge.Site.Time;
    private readonly SiteForecaster _outlook = new(knowledge);
    private (TimeGrid Window, double[] Prices)? _forecast;

    public void Allocate(PowerBudget budget, Observation observation)
    {
        foreach (var car in budget.Waiting.OrderBy(car => car.SpareHours(observation.Now)))
        {
            if (WantedKw(car, observation) is > Tolerance.Kw and var kw)
                budget.Charge(car, budget.ImportKw + Math.Max(kw, car.Park.Hardware.MinChargeKw + Tolerance.Kw));
        }
    }

    private double WantedKw(CarState car, Observation observation)
    {
        var step = _run.IndexOf(observation.Now);
        if (_forecast?.Window.Start != _run.At(step))
        {
            var ahead = _run.Slice(step, _run.StepsToCover(Duration.FromDays(2)));
            _forecast = (
                ahead,
                _outlook.Forecast(observation, ahead).Grid?.BuyPrice.Means(ahead) ?? new double[ahead.Count]
            );
        }

        var (window, prices) = _forecast.Value;
        var deadline = car.Session.Departure - reserve;
        var cheaperHours =
            Enumerable
                .Range(1, window.Count - 1)
                .Where(later => prices[later] < prices[0])
                .Sum(later => window.ShareBetween(later, observation.Now, deadline)) * window.StepHours;
        var neededHours = observation.Now.HoursUntil(car.Session.Departure) - car.SpareHours(observation.Now);
        var hoursLeft = Math.Max(1e-6, observation.Now.HoursUntil(Instant.Min(deadline, window.At(1))));
        return Math.Round(car.Park.ChargingOf(car.Session).ChargeKw * (neededHours - cheaperHours) / hoursLeft, 7);
    }
}
