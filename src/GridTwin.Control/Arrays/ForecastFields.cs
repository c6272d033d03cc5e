namespace GridTwin.Control;

/// <summary>
/// The forecasts that every controller gets, from the present step on. Beyond the end of the run they repeat their last
/// value, so that their length stays the same.
/// </summary>
internal sealed class ForecastFields
{
    private readonly PriorKnowledge _knowledge;
    private readonly int _steps;
    private readonly ProfileForecast _profiles;
    private readonly List<(CarPark Park, ParkForecaster Forecaster)> _parksWithBookings;
    private readonly float[] _buyPrice;
    private readonly float[] _sellPrice;
    private readonly float[] _importLimitKw;
    private readonly float[] _loadKw;
    private readonly float[] _renewableKw;
    private readonly float[] _bookedKwh;

    public ForecastFields(ObservationFields fields, PriorKnowledge knowledge, int? steps)
    {
        var site = knowledge.Site;
        var parks = site.Assets.OfType<CarPark>().Where(park => park.KnownAhead).ToList();
        _knowledge = knowledge;
        _steps = steps ?? Math.Min(site.Time.Count, site.Time.StepsToCover(Duration.FromDays(1)));
        _profiles = new ProfileForecast(knowledge);
        _parksWithBookings = parks.ConvertAll(park => (park, new ParkForecaster(park, knowledge)));

        float[] AddIf(bool applies, string name) => fields.Add(name, applies ? _steps : 0);
        _buyPrice = AddIf(site.Grid is not null, "forecast_buy_price");
        _sellPrice = AddIf(site.Grid is not null, "forecast_sell_price");
        _importLimitKw = AddIf(site.Grid is not null, "forecast_import_limit_kw");
        _loadKw = AddIf(site.Assets.OfType<Load>().Any(knowledge.Network.IsElectric), "forecast_load_kw");
        _renewableKw = AddIf(site.Assets.OfType<Renewable>().Any(), "forecast_renewable_kw");
        _bookedKwh = AddIf(parks.Count > 0, "forecast_booked_kwh");
    }

    /// <summary>Learns from a step whose forecast nobody needs, so that the later ones are the same.</summary>
    public void Skip(Observation observation)
    {
        // A forecast from similar days keeps the means that an earlier one has worked out.
        if (_knowledge.PastOnly.Count > 0)
            Fill(observation);
        else
            NoteArrivals(observation);
    }

    public void Fill(Observation observation)
    {
        if (_steps == 0)
            return;

        NoteArrivals(observation);
        var run = _knowledge.Site.Time;
        var window = run.Slice(Math.Min(run.IndexOf(observation.Now), run.Count - 1), _steps);
        var site = _profiles.Over(window, observation);
        if (site.Grid is { } grid)
        {
            Add(grid.BuyPrices(window, observation.Meter?.Reading, run), _buyPrice);
            Add(grid.SellPrices(window, observation.Meter?.Reading, run), _sellPrice);
            Add(grid.ImportLimitKw.Means(window), _importLimitKw);
        }

        foreach (var load in site.Assets.OfType<Load>().Where(_knowledge.Network.IsElectric))
            Add(load.DemandKw.Means(window), _loadKw);
        foreach (var source in site.Assets.OfType<Renewable>())
            Add(source.UsableKw(site).Means(window), _renewableKw);
        FillBookings(window);
    }

    private static void Add(double[] means, float[] forecast)
    {
        for (var step = 0; step < forecast.Length; step++)
            forecast[step] += (float)means[Math.Min(step, means.Length - 1)];
    }

    private void NoteArrivals(Observation observation)
    {
        foreach (var (_, forecaster) in _parksWithBookings)
            forecaster.Observe(observation);
    }

    private void FillBookings(TimeGrid window)
    {
        foreach (var (park, forecaster) in _parksWithBookings)
        {
            foreach (var session in forecaster.StillToCome(window).Where(session => session.Arrival < window.End))
            {
                var neededKwh = session.NeededKwh / park.ChargingOf(session).ChargeEfficiency;
                _bookedKwh[window.IndexOf(session.Arrival)] += (float)neededKwh;
            }
        }
    }
}
