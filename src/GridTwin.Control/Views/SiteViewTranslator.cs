using GridTwin.Api;

namespace GridTwin.Control;

/// <summary>Translates between the inside and users' controllers: observations to views, and their set-points to decisions.</summary>
internal sealed class SiteViewTranslator(PriorKnowledge knowledge)
{
    private readonly Site _site = knowledge.Site;
    private readonly SiteForecaster _outlook = new(knowledge);
    private ForecastView? _forecast;

    public SiteView ViewOf(Observation observation)
    {
        _outlook.Observe(observation);
        var stepStart = _site.Time.At(_site.Time.IndexOf(observation.Now)).ToDateTimeOffset();
        if (_forecast?.Start != stepStart)
            _forecast = Forecast(observation);

        var parked = observation
            .Cars.Select(car =>
                ViewOf(car.Park, car.Session, car.StoredKwh) with
                {
                    MinKw = car.LowestKw,
                    MaxKw = car.HighestKw,
                }
            )
            .ToList();
        return new()
        {
            Time = observation.Now.ToDateTimeOffset(),
            End = _site.Time.End.ToDateTimeOffset(),
            Grid = observation.Meter is { } meter
                ? new()
                {
                    ImportLimitKw = meter.ImportLimitKw,
                    ExportLimitKw = meter.ExportLimitKw,
                    MonthPeakKw = meter.MonthPeakKw,
                }
                : null,
            Assets =
            [
                .. _site
                    .Assets.Where(asset => asset is not (Grid or CarPark))
                    .Select(asset => ViewOf(asset, observation.States[asset.Id])),
            ],
            Cars = parked,
            Forecast = _forecast with
            {
                Bookings = [.. _forecast.Bookings.ExceptBy(parked.Select(car => car.Id), booking => booking.Id)],
            },
        };
    }

    /// <summary>Throws <see cref="ArgumentException"/> for an id that is not on the site. A car that has left is no error.</summary>
    public Decision DecisionOf(SetPoints answer, Observation observation)
    {
        var setPoints = new Dictionary<string, SetPoint>();
        foreach (var (id, given) in answer.Given)
        {
            if (observation.States.GetValueOrDefault(id) is { } state)
            {
                setPoints[id] = state is LoadState now
                    ? _site.Assets.OfType<Load>().First(load => load.Id == id).SetPointFor(given.PowerKw, now.NaturalKw)
                    : given;
            }
            else if (!_outlook.Knows(id))
            {
                throw new ArgumentException(
                    $"It gave a set-point to {Spelling.Quote(id)}, which is not on the site. {Spelling.Suggest(id, [.. observation.States.Keys.Take(30)])}"
                );
            }
        }

        return new(setPoints, _site.Time.NextBoundaryAfter(observation.Now)) { WatchesSite = answer.Watch };
    }

    private static AssetView ViewOf(Asset asset, AssetState state)
    {
        var gauges = state.GaugesOf(asset);
        return new()
        {
            Id = asset.Id,
            Type = asset.Type,
            Bus = asset.Bus,
            FreeDrawKw = state.DrawKwUnder(null) + 0.0,
            MinKw = gauges.MinKw,
            MaxKw = gauges.MaxKw,
            Soc = gauges.Soc,
            CapacityKwh = gauges.CapacityKwh,
            PressureBar = gauges.PressureBar,
            IsOn = gauges.IsOn,
        };
    }

    private static CarView ViewOf(CarPark park, Session session, double storedKwh)
    {
        var (charging, missingKwh) = (park.ChargingOf(session), session.TargetKwh - storedKwh);
        return new()
        {
            Id = park.CarId(session),
            Arrival = session.Arrival.ToDateTimeOffset(),
            Departure = session.Departure.ToDateTimeOffset(),
            NeededKwh = missingKwh > Tolerance.StoredKwh ? missingKwh / charging.ChargeEfficiency : 0,
            MinKw = -charging.DischargeKw + 0.0,
            MaxKw = charging.ChargeKw,
            MinChargeKw = park.Hardware.MinChargeKw,
            Soc = session.IsMetered ? null : storedKwh / session.CapacityKwh,
        };
    }

    private ForecastView Forecast(Observation observation)
    {
        var window = _site.Time.Slice(
            _site.Time.IndexOf(observation.Now),
            _site.Time.StepsToCover(Duration.FromDays(1))
        );
        var site = _outlook.Forecast(observation, window);
        var powers = site
            .Assets.OfType<Load>()
            .Select(load => (load.Id, PowerKw: load.DemandKw))
            .Concat(site.Assets.OfType<Renewable>().Select(source => (source.Id, PowerKw: source.UsableKw(site))));
        return new()
        {
            Start = window.Start.ToDateTimeOffset(),
            StepHours = window.StepHours,
            BuyPrice = site.Grid?.BuyPrice.Means(window) ?? [],
            SellPrice = site.Grid?.SellPrice.Means(window) ?? [],
            ImportLimitKw = site.Grid?.ImportLimitKw.Means(window) ?? [],
            PowerKw = powers.ToDictionary(
                power => power.Id,
                IReadOnlyList<double> (power) => power.PowerKw.Means(window)
            ),
            Bookings =
            [
                .. site
                    .Assets.OfType<CarPark>()
                    .SelectMany(park => park.Sessions.Select(session => ViewOf(park, session, session.ArrivalKwh))),
            ],
        };
    }
}
