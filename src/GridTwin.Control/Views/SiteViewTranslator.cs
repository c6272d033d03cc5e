using GridTwin.Api;

namespace GridTwin.Control;

/// <summary>Translates for users' controllers: observations into views, and their set-points into decisions.</summary>
internal sealed class SiteViewTranslator(PriorKnowledge knowledge)
{
    private const int MaxIdsSuggested = 30;
    private static readonly Duration ForecastHorizon = Duration.FromDays(1);

    private readonly Site _site = knowledge.Site;
    private readonly SiteForecaster _forecaster = new(knowledge);
    private readonly WiringViews _wiring = new(knowledge);
    private ForecastView? _stepForecast;

    /// <summary>Notes the cars of an observation for which no view is needed.</summary>
    public void Observe(Observation observation) => _forecaster.Observe(observation);

    public SiteView ViewOf(Observation observation)
    {
        Observe(observation);
        var forecast = ForecastForStep(observation);
        var parked = observation.Cars.Select(ViewOf).ToList();
        var stillToCome = forecast.Bookings.ExceptBy(parked.Select(car => car.Id), booking => booking.Id);
        var assets = _site.Assets.Where(asset => asset is not (Grid or Panel or Cabinet or CarPark));
        return new SiteView
        {
            Play = knowledge.Play,
            Time = observation.Now.ToDateTimeOffset(),
            End = _site.Time.End.ToDateTimeOffset(),
            Grid = observation.Meter is { } meter
                ? TariffViews.AddTo(ViewOf(meter), _site, meter, observation.Now, forecast.BuyPrice.Count)
                : null,
            Assets = [.. assets.Select(asset => ViewOf(asset, observation))],
            Panels = _wiring.Panels(observation),
            Cars = parked,
            Cabinets = [.. _site.Assets.OfType<Cabinet>().Select(each => CabinetView.Of(each, observation))],
            Forecast = forecast with { Bookings = [.. stillToCome] },
        };
    }

    /// <summary>
    /// Throws <see cref="ArgumentException"/> for an id that is not on the site. A set-point for a car that has left,
    /// or is booked and has not yet come, is ignored.
    /// </summary>
    public Decision DecisionOf(SetPoints answer, Observation observation)
    {
        var setPoints = new Dictionary<string, SetPoint>();
        foreach (var (id, given) in answer.Given)
        {
            if (observation.States.TryGetValue(id, out var state))
                setPoints[id] = state is LoadState load ? LoadSetPoint(id, load, given.PowerKw) : given;
            else if (!_forecaster.Knows(id))
                throw UnknownId(id, observation);
        }

        return new Decision(setPoints, _site.Time.NextBoundaryAfter(observation.Now)) { WatchesSite = answer.Watch };
    }

    private static ArgumentException UnknownId(string id, Observation observation)
    {
        var suggestion = Spelling.Suggest(id, [.. observation.States.Keys.Take(MaxIdsSuggested)]);
        return new ArgumentException(
            $"It gave a set-point to {Spelling.Quote(id)}, which is not on the site. {suggestion}"
        );
    }

    private GridView ViewOf(GridState meter) =>
        new()
        {
            ImportLimitKw = meter.ImportLimitKw,
            ExportLimitKw = meter.ExportLimitKw,
            MonthPeakKw = meter.MonthPeakKw,
            VoltageV = _site.Grid?.VoltageV,
        };

    private AssetView ViewOf(Asset asset, Observation observation)
    {
        var state = observation.States[asset.Id];
        var gauges = state.GaugesOf(asset);
        var view = new AssetView
        {
            Id = asset.Id,
            Type = asset.Type,
            Bus = asset.Bus,
            Cabinet = state.CabinetId,
            FreeDrawKw = WithoutNegativeZero(state.DrawKwUnder(setPoint: null)),
            MinKw = gauges.MinKw,
            MaxKw = gauges.MaxKw,
            Soc = gauges.Soc,
            CapacityKwh = gauges.CapacityKwh,
            PressureBar = gauges.PressureBar,
            IsOn = gauges.IsOn,
            Departure = (asset as Vehicle)?.TripAfter(observation.Now)?.Departure.ToDateTimeOffset(),
        };
        return _wiring.AddTo(view, asset, observation);
    }

    private CarView ViewOf(CarState car) =>
        ViewOf(car.Park, car.Session, car.StoredKwh, car.PhasesInUse) with
        {
            MinKw = car.MinKw,
            MaxKw = car.MaxKw,
            Cabinet = car.CabinetId,
        };

    private CarView ViewOf(CarPark park, Session session, double storedKwh, int phasesInUse)
    {
        var charging = park.ChargingOf(session);
        var missingKwh = session.TargetKwh - storedKwh;
        var view = new CarView
        {
            Id = park.CarId(session),
            Arrival = session.Arrival.ToDateTimeOffset(),
            Departure = session.Departure.ToDateTimeOffset(),
            NeededKwh = missingKwh > Tolerance.StoredKwh ? missingKwh / charging.ChargeEfficiency : 0,
            MinKw = WithoutNegativeZero(-charging.DischargeKw),
            MaxKw = charging.ChargeKw,
            MinChargeKw = park.MinChargeKwOf(session),
            Soc = session.IsMetered ? null : storedKwh / session.CapacityKwh,
        };
        return _wiring.AddTo(view, park, session, phasesInUse);
    }

    // JSON would show a negative zero as "-0".
    private static double WithoutNegativeZero(double value) => value + 0.0;

    private IEnumerable<CarView> BookingsOf(CarPark park) =>
        park.Sessions.Select(session => ViewOf(park, session, session.ArrivalKwh, phasesInUse: 0));

    private static Dictionary<string, IReadOnlyList<double>> PowerForecastsKw(Site site, TimeGrid window)
    {
        var powersKw = new Dictionary<string, IReadOnlyList<double>>();
        foreach (var load in site.Assets.OfType<Load>())
            powersKw[load.Id] = load.DemandKw.Means(window);
        foreach (var source in site.Assets.OfType<Renewable>())
            powersKw[source.Id] = source.UsableKw(site).Means(window);
        return powersKw;
    }

    /// <summary>Users give a load's whole demand, while its set-point is a shift from its natural demand.</summary>
    private SetPoint LoadSetPoint(string id, LoadState state, double demandKw)
    {
        var load = _site.Assets.OfType<Load>().First(load => load.Id == id);
        return load.SetPointFor(demandKw, state.NaturalKw);
    }

    /// <summary>The forecast is made at the first observation of each step, and reused until the next step.</summary>
    private ForecastView ForecastForStep(Observation observation)
    {
        var run = _site.Time;
        var step = run.IndexOf(observation.Now);
        if (_stepForecast?.Start != run.At(step).ToDateTimeOffset())
            _stepForecast = Forecast(observation, run.Slice(step, run.StepsToCover(ForecastHorizon)));
        return _stepForecast;
    }

    private ForecastView Forecast(Observation observation, TimeGrid window)
    {
        var site = _forecaster.Forecast(observation, window);
        return new ForecastView
        {
            Start = window.Start.ToDateTimeOffset(),
            StepHours = window.StepHours,
            BuyPrice = site.Grid?.BuyPrices(window, observation.Meter?.Reading, site.Time) ?? [],
            SellPrice = site.Grid?.SellPrices(window, observation.Meter?.Reading, site.Time) ?? [],
            ImportLimitKw = site.Grid?.ImportLimitKw.Means(window) ?? [],
            PowerKw = PowerForecastsKw(site, window),
            Bookings = [.. site.Assets.OfType<CarPark>().SelectMany(BookingsOf)],
        };
    }
}
