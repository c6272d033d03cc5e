using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>The remedies for drivers who are short for one cause, of whom the worst served comes first.</summary>
internal sealed class ShortfallRemedies(RunRecord record, string controller, IReadOnlyList<ShortDriver> drivers)
{
    private readonly ShortDriver _worst = drivers[0];

    private string Concern => _worst.Concern;

    public IEnumerable<Remedy> All()
    {
        var remedies = _worst.Cause switch
        {
            ShortfallCause.TurnedAway => MoreChargers(),
            ShortfallCause.TripTooLong => LargerBattery(),
            ShortfallCause.StayTooShort => [.. FasterChargers(), .. LongerStay()],
            ShortfallCause.LeftEarly => EarlierCharging(),
            ShortfallCause.ScarceSupply => LargerSupply(),
            ShortfallCause.NotGiven => OtherSetPoints(),
            _ => [],
        };
        return remedies.Select(Measured);
    }

    private Remedy Measured(Remedy remedy) =>
        remedy with
        {
            Measure = ShortfallKwhIn,
            Stronger = remedy.Stronger is { } stronger ? Measured(stronger) : null,
        };

    /// <summary>A car that was turned away leaves at another time once it gets a charger.</summary>
    private double ShortfallKwhIn(RunRecord run)
    {
        var departures = drivers
            .Select(driver => (driver.Violation.Asset, driver.Violation.Start))
            .Concat(drivers.Select(driver => (driver.Violation.Asset, driver.Stay.End)))
            .ToHashSet();
        return run
            .Violations.Where(violation => violation.Kind == Violation.ShortfallKind)
            .Where(violation => departures.Contains((violation.Asset, violation.Start)))
            .Sum(violation => violation.Worst);
    }

    private IEnumerable<Remedy> MoreChargers()
    {
        if (_worst.Asset is not CarPark park)
            yield break;

        var chargers = Session.MaxParkedAtOnce(park.ArrivingIn(record.Site.Time));
        if (chargers <= park.Hardware.Chargers)
            yield break;

        // New stations would need a place in the wiring, which only the user can give them.
        var action = $"give {park.Id} {chargers} chargers in place of {park.Hardware.Chargers}";
        yield return new Remedy(Concern, action)
        {
            Change = park.Hardware.Stations is null
                ? Changing(hardware => hardware with { Chargers = chargers })
                : null,
        };
    }

    private IEnumerable<Remedy> LargerBattery()
    {
        if (_worst.Asset is not Vehicle vehicle || vehicle.SocMax <= vehicle.SocMin)
            yield break;

        var capacityKwh = Text.Number(Remedies.RoundUp(_worst.NeededKwh / (vehicle.SocMax - vehicle.SocMin)));
        yield return new Remedy(Concern, $"give that trip to a vehicle with at least {capacityKwh} kWh of battery");
    }

    /// <summary>Only where the charger is what limits each of these cars.</summary>
    private IEnumerable<Remedy> FasterChargers()
    {
        if (_worst.Asset is not CarPark { Hardware.Stations: null, Rules.MaxSocPerHour: null } park)
            yield break;

        var ofPark = drivers.Where(driver => driver.Asset.Id == park.Id).ToList();
        static bool IsLimitedByCar(ShortDriver driver) =>
            driver.Charging.Curve is not null || driver.Session?.Details.ChargeKw is not null;
        if (ofPark.Exists(IsLimitedByCar) || ofPark.Exists(driver => driver.Stay.Duration == Duration.Zero))
            yield break;

        var ratingKw = park.Hardware.Charging.ChargeKw;
        var neededKw = Remedies.RoundUp(ratingKw * ofPark.Max(driver => driver.CauseLasts / driver.Stay.Duration));
        var action = $"raise charge_kw of {park.Id} from {Text.Number(ratingKw)} to {Text.Number(neededKw)} kW";

        // A schedule would go on asking for the old power.
        yield return new Remedy(Concern, action)
        {
            Change =
                controller == Remedies.Schedule
                    ? null
                    : Changing(hardware => hardware with { Charging = hardware.Charging with { ChargeKw = neededKw } }),
        };
    }

    private IEnumerable<Remedy> LongerStay()
    {
        var longer = Duration.FromMinutes(Math.Ceiling((_worst.CauseLasts - _worst.Stay.Duration).TotalMinutes));
        if (longer > Duration.Zero && _worst.CauseLasts < Duration.FromDays(7))
        {
            yield return new Remedy(
                Concern,
                $"have {_worst.Violation.Asset} stay {Text.Number(longer.TotalMinutes)} min longer"
            );
        }
    }

    private IEnumerable<Remedy> EarlierCharging()
    {
        var earliest = Duration.FromMinutes(Math.Ceiling(drivers.Max(driver => driver.CauseLasts).TotalMinutes));
        return
        [
            .. Remedies.WithParameter(Concern, controller, "margin", "2"),
            .. Remedies.WithParameter(Concern, controller, "reserve", Text.Span(earliest)),
            .. OtherSetPoints(),
        ];
    }

    private IEnumerable<Remedy> OtherSetPoints()
    {
        if (controller == Remedies.Schedule)
        {
            var kwh = Text.Number(Remedies.RoundUp(_worst.MeterShortfallKwh));
            var departure = Text.Local(_worst.Stay.End, record.Site.Time.Zone);
            return [new Remedy(Concern, $"schedule {kwh} kWh more for {_worst.Violation.Asset} before {departure}")];
        }

        // No rule charges earlier than uncontrolled charging does.
        return controller == Controllers.Uncontrolled ? [] : Remedies.LoadManagementFor(Concern, controller);
    }

    private IEnumerable<Remedy> LargerSupply()
    {
        var extraKw = MissingPowerKw();
        return [Upgrade(extraKw) with { Stronger = Upgrade(2 * extraKw) with { Stronger = Upgrade(4 * extraKw) } }];
    }

    private Remedy Upgrade(double extraKw)
    {
        var supply = _worst.Supply ?? _worst.Asset;
        var isLimitedInAmps = supply is Panel || (supply is Grid && IsNearlyFullInAmps(supply));
        if (isLimitedInAmps && Incomer.Of(supply) is { } incomer)
        {
            var pilot = _worst is { Asset: CarPark park, Session: { } session } ? park.PilotOf(session) : null;
            var kwPerA = pilot?.KwPerA ?? Wiring.ThreePhase.KwPerA(record.Site.Grid?.VoltageV ?? 0);
            return Upgrades.OfLines(Concern, [(supply.Id, incomer.LimitA + (extraKw / kwPerA))]);
        }

        return supply is Grid grid
            ? Upgrades.OfImportLimit(Concern, grid, extraKw)
            : Upgrades.OfRating(Concern, supply.Id, extraKw);
    }

    private bool IsNearlyFullInAmps(Asset grid) =>
        grid is Grid { ImpliedImportLimitKw: not null }
        || record.Outcome.Trace[grid.Id].Peak(Quantity.LoadingPercent) >= 100 * ShortDrivers.NearlyFull;

    /// <summary>
    /// The peak of the missing energy, with each driver's spread over the time in which the supply was full.
    /// </summary>
    private double MissingPowerKw()
    {
        var changes = drivers
            .Where(driver => driver.Supply == _worst.Supply)
            .SelectMany(driver =>
            {
                var kw = driver.MeterShortfallKwh / driver.CauseLasts.TotalHours;
                return new[] { (Time: driver.Stay.Start, Kw: kw), (Time: driver.Stay.End, Kw: -kw) };
            });

        var missingKw = 0.0;
        var peakKw = 0.0;
        foreach (var change in changes.Order())
        {
            missingKw += change.Kw;
            peakKw = Math.Max(peakKw, missingKw);
        }

        return peakKw;
    }

    private Func<Site, Site> Changing(Func<ChargerHardware, ChargerHardware> change) =>
        site =>
            site.MapAssets<CarPark>(park =>
                park.Id == _worst.Asset.Id ? park with { Hardware = change(park.Hardware) } : park
            );
}
