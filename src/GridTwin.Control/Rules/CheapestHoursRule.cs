namespace GridTwin.Control;

/// <summary>
/// Price-based smart charging. A car takes now only what it cannot get in the cheaper steps before its deadline, which
/// is its departure less a reserve. Cars are served least laxity first.
/// </summary>
internal sealed class CheapestHoursRule(PriorKnowledge knowledge, Duration reserve) : IRule
{
    // Keeps the power finite once a car's deadline has passed.
    private const double MinHoursLeft = 1e-6;

    // Rounding keeps floating-point noise from changing a set-point each time that the rule is asked.
    private const int PowerDecimals = 7;

    private static readonly Duration PriceHorizon = Duration.FromDays(2);

    private readonly TimeGrid _run = knowledge.Site.Time;
    private readonly SiteForecaster _forecaster = new(knowledge);
    private (TimeGrid Window, double[] Prices)? _forecast;

    public void ChargeCars(PowerBudget budget, Observation observation)
    {
        var queue = new CarQueue(budget, budget.LimitKw);
        foreach (var car in budget.WaitingCarsBy((car, now) => car.LaxityHours(now)))
        {
            var wantedKw = WantedKw(car, budget, observation);
            if (wantedKw > Tolerance.Kw)
                queue.Serve(car, wantedKw);
        }

        queue.Finish();
    }

    private double WantedKw(CarState car, PowerBudget budget, Observation observation)
    {
        var now = observation.Now;
        var (window, prices) = PriceForecast(observation);
        var deadline = car.Session.Departure - reserve;

        var cheaperSteps = Enumerable.Range(1, window.Count - 1).Where(later => prices[later] < prices[0]);
        var cheaperHours = cheaperSteps.Sum(later => window.ShareBetween(later, now, deadline)) * window.StepHours;
        var neededHours = now.HoursUntil(car.Session.Departure) - budget.SharedLaxityHours(car, now);
        var hoursLeftInStep = Math.Max(MinHoursLeft, now.HoursUntil(Instant.Min(deadline, window.At(1))));

        var neededNowKwh = car.Charging.ChargeKw * (neededHours - cheaperHours);
        return Math.Round(neededNowKwh / hoursLeftInStep, PowerDecimals);
    }

    /// <summary>The buy prices from the present step on, forecast once in each step. On an island they are 0.</summary>
    private (TimeGrid Window, double[] Prices) PriceForecast(Observation observation)
    {
        var step = _run.IndexOf(observation.Now);
        if (_forecast?.Window.Start != _run.At(step))
        {
            var window = _run.Slice(step, _run.StepsToCover(PriceHorizon));
            var grid = _forecaster.Forecast(observation, window).Grid;
            var prices = grid?.BuyPrices(window, observation.Meter?.Reading, _run) ?? new double[window.Count];
            _forecast = (window, prices);
        }

        return _forecast.Value;
    }
}
