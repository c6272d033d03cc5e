namespace GridTwin.Planning;

/// <summary>
/// One car's stay: its powers in each period, and the energy in its battery. The powers are those while it is parked,
/// which may be for only a share of a period.
/// </summary>
internal sealed class CarFormulation
{
    // A car that starts no further below its floor than this counts as being at it.
    private const double FloorToleranceKwh = 1e-6;

    private readonly CarStay _stay;
    private readonly PlannedCar _car;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly List<ParkedPeriod> _periods = [];

    // For each period, what the car's subproblem must know of the rows that are added here.
    private readonly PeriodLimits[] _limits;

    public CarFormulation(CarPark park, PlannedCar car, PlanContext context)
    {
        _stay = new CarStay(park, car, context);
        _car = car;
        _context = context;
        _model = context.Model;

        AddPowers();
        _limits = new PeriodLimits[_periods.Count];
        var afterPowers = _model.Size;

        // Only a car that can discharge or that tapers needs its energy followed period by period.
        var stored = _stay.CanDischarge || _stay.Tapers ? AddEnergyAfterEachPeriod() : [AddEnergyAtEnd()];
        var target = new CarTarget(_stay, stored[^1]);
        if (!car.IsForecast)
            CarUsageLimits.Add(_stay, _periods);
        CarSubproblems.Add(_stay, _periods, _limits, stored, target, afterPowers);
        if (!car.IsForecast)
            MinimumPowerRows.Add(_stay, _periods, stored);
    }

    public SessionOutcome Read(VariableValues values, PlanDraft draft) =>
        new CarReadout(_stay, draft).Read(_periods, values);

    private void AddPowers()
    {
        var periods = _context.Periods;
        var session = _stay.Session;
        var evenKw = _stay.FallbackKw();

        // Among equal plans a car is charged early and in one stretch, and a short stay comes before a long one.
        var stayHours = session.Arrival.HoursUntil(session.Departure);
        var delayCostPerKwhHour = _context.Hurry(_stay.Park, _car.Charger) * _context.TieBreakPerKwh / stayHours;

        var end = Instant.Min(periods.End, session.Departure);
        var first = periods.IndexOf(_stay.From);

        // Most of the cars that a later plan finds parked are full already, and would only make the model larger.
        if (_stay.MaxStoredKwh - _stay.MinStoredKwh < Tolerance.StoredKwh)
            end = Instant.Min(end, periods.At(Math.Min(first + 1, periods.Count)));

        _periods.Capacity = Math.Max(0, periods.IndexOf(end) + 1 - first);
        for (var period = first; periods.At(period) < end; period++)
        {
            var parked = AddPeriod(period, fallbackChargeKw: evenKw);
            _periods.Add(parked);
            _context.Cabinets.AddCar(_stay, parked);

            var delayCost = delayCostPerKwhHour * _stay.From.HoursUntil(parked.From) * parked.Hours;
            _model.AddTieBreak(parked.Powers.Charge, delayCost);
            if (parked.Powers.Discharge is { } discharge)
                _model.AddTieBreak(discharge, delayCost);

            var isWholePeriod = parked.From == periods.At(period) && parked.To == periods.At(period + 1);
            if (!isWholePeriod && !_car.IsForecast)
                _context.AddPartialDraws(_stay.Park, _stay.Id, parked.Powers, parked.From, parked.To);
        }
    }

    private ParkedPeriod AddPeriod(int period, double fallbackChargeKw)
    {
        var from = Instant.Max(_stay.From, _context.Periods.At(period));
        var to = Instant.Min(_stay.Session.Departure, _context.Periods.At(period + 1));
        var hours = from.HoursUntil(to);
        var availability = _car.Availability.Mean(from, to);
        var charging = _context.IsIterated
            ? _context.ChargingAt(_car.Charging, NameplateCharging, _stay.Id, period)
            : _car.Charging;
        var reachable = ReachablePowers(charging, hours);
        var (chargeCostPerKwh, dischargeCostPerKwh) = CostsPerKwh(from, to);
        var taps = _stay.Station?.TapAt(from) is { } tap ? [new TapShare(tap, Share: 1)] : _car.CohortTaps;
        if (_stay.Station?.CapKwAt(from) is { } capKw)
            reachable = reachable.LimitedTo(capKw, capKw < _stay.MinDischargeKw - Tolerance.Kw ? 0 : capKw);

        var charge = _context.AddPower(
            new ControlledPower
            {
                Asset = _stay.Park,
                Label = _stay.Named("car_charge", period),
                Direction = BusDirection.Draw,
                MaxKw = Math.Min(reachable.ChargeKw, _car.Charging.ChargeKw * availability),
                CostPerKwh = chargeCostPerKwh,
                ShareOfPeriod = hours / _context.Hours(period),
                FallbackKw = fallbackChargeKw,
                Taps = taps,
            }
        );

        Var? discharge = null;
        if (_stay.CanDischarge)
        {
            discharge = _context.AddPower(
                new ControlledPower
                {
                    Asset = _stay.Park,
                    Label = _stay.Named("car_discharge", period),
                    Direction = BusDirection.Supply,
                    MaxKw = Math.Min(reachable.DischargeKw, _car.Charging.DischargeKw * availability),
                    CostPerKwh = dischargeCostPerKwh,
                    Taps = taps,
                    ShareOfPeriod = hours / _context.Hours(period),
                }
            );
        }

        return new ParkedPeriod(new StorePowers(period, charge, discharge), from, to, charging, availability);
    }

    /// <summary>
    /// Where binaries are likely, the ratings are cut to what crosses the whole SoC window in one period. A bound that
    /// the battery cannot reach anyway would make the rows of those binaries loose.
    /// </summary>
    private ChargingModel ReachablePowers(ChargingModel charging, double hours)
    {
        var areBinariesLikely = SwitchingCars.AreAt(_stay.Park);
        return areBinariesLikely
            ? charging.LimitedToStoredKw((_stay.MaxStoredKwh - _stay.MinStoredKwh) / hours)
            : charging;
    }

    private (double Charge, double Discharge) CostsPerKwh(Instant from, Instant to)
    {
        var prices = _stay.Prices;
        var wear = _stay.Park.Pricing.Wear;
        var (fee, payment) = prices.Over(from, to, _stay.Session.Details);
        var feeRevenue = _stay.BillsByPeriod ? prices.Sign * fee : 0;

        // For a car that only charges, each kWh is at risk until it is delivered.
        var riskPerStoredKwh = _stay.CanDischarge ? 0 : _car.Risk?.Invoke(from + ((to - from) / 2)) ?? 0;
        var chargeCost = (wear?.PerKwhCharged ?? 0) - feeRevenue + (riskPerStoredKwh * _car.Charging.ChargeEfficiency);
        return (chargeCost, (prices.Sign * payment) + (wear?.PerKwhDischarged ?? 0));
    }

    private Var AddEnergyAtEnd()
    {
        var stored = _model.AddVariable(_stay.Named("car_stored"), _car.StartKwh, _stay.MaxStoredKwh);
        var balance = _model.Equal(_stay.Named("car_energy"), _car.StartKwh).Plus(stored);
        balance.Terms.EnsureCapacity(1 + _periods.Count);
        foreach (var parked in _periods)
            balance.Minus(parked.Powers.Charge, parked.StoredKwhPerKw);
        return stored;
    }

    private Var[] AddEnergyAfterEachPeriod()
    {
        var stored = new Var[_periods.Count];
        var before = StoredEnergy.Known(_car.StartKwh);
        Var? belowFloor = null;
        foreach (var (index, parked) in _periods.Index())
        {
            var after = AddEnergyBalance(parked, before);
            if (_stay.Tapers)
            {
                var firstRow = _model.Constraints.Count;
                var label = _stay.Named("car_taper", parked.Index);
                var capacityKwh = _stay.Session.CapacityKwh;
                TaperLimit.Add(_context, label, _car.Charging, capacityKwh, parked.Powers.Charge, (after, parked.To));

                var variables = new ChargeVariables(parked.Powers.Charge, before, after, parked.From, parked.To);
                _context.Curves.Add(_stay.Named("car_curve", parked.Index), parked.Charging, capacityKwh, variables);
                _limits[index] = new PeriodLimits { ChargeRows = firstRow.._model.Constraints.Count };
            }

            if (_stay.CanDischarge)
                belowFloor = AddDischargeRows(parked, before, after, belowFloor, ref _limits[index]);

            stored[index] = after;
            before = StoredEnergy.Of(after);
        }

        return stored;
    }

    /// <summary>Returns the energy after the period.</summary>
    private Var AddEnergyBalance(ParkedPeriod parked, StoredEnergy before)
    {
        var (period, charge, discharge) = parked.Powers;
        var after = _model.AddVariable(_stay.Named("car_stored", period), _stay.MinStoredKwh, _stay.MaxStoredKwh);
        _model
            .Equal(_stay.Named("car_energy", period), before.KnownKwh)
            .Plus(after)
            .Minus(before.Variable)
            .Minus(charge, parked.StoredKwhPerKw)
            .Plus(discharge, parked.RemovedKwhPerKw);
        return after;
    }

    /// <summary>Returns how far the car is below its floor after the period, if it can be.</summary>
    private Var? AddDischargeRows(
        ParkedPeriod parked,
        StoredEnergy before,
        Var after,
        Var? belowFloorBefore,
        ref PeriodLimits limits
    )
    {
        var (period, charge, discharge) = parked.Powers;
        if (_context.Periods.IsInWindow(period))
            _model.NeverBoth(_stay.Named("car_one_way", period), charge, discharge.GetValueOrDefault());
        if (_stay.Prices.BillsEveryKwh)
            AddValidInequalities(parked, before);
        if (_car.Risk is { } risk)
            limits = limits with { Lacking = PriceDepartureRisk(parked, after, risk) };

        var startsBelowFloor = _car.StartKwh < _stay.Park.FloorKwh(_stay.Session) - FloorToleranceKwh;
        var isWholePeriod = parked.Hours == _context.Hours(period);
        if (isWholePeriod && (!startsBelowFloor || belowFloorBefore is not null))
        {
            var firstRow = _model.Constraints.Count;
            var held = HoldReserve(parked, before, after, belowFloorBefore);
            limits = limits with { Reserve = held, ReserveRows = firstRow.._model.Constraints.Count };
        }

        return startsBelowFloor ? ForbidDischargeBelowFloor(parked, after) : null;
    }

    /// <summary>
    /// Where cycling pays, the relaxation would charge and discharge at once. These rows tighten it, and hold for any
    /// car that runs only one way in a period.
    /// </summary>
    private void AddValidInequalities(ParkedPeriod parked, StoredEnergy before)
    {
        var (period, charge, discharge) = parked.Powers;
        _model.AtMost(_stay.Named("time_share", period), 1).PlusTerms(parked.Powers.SharesOfRating(_model));
        _model
            .AtMost(_stay.Named("car_room", period), _stay.MaxStoredKwh - before.KnownKwh)
            .Plus(before.Variable)
            .Plus(charge, parked.StoredKwhPerKw);
        _model
            .AtLeast(_stay.Named("car_stock", period), _stay.MinStoredKwh - before.KnownKwh)
            .Plus(before.Variable)
            .Minus(discharge, parked.RemovedKwhPerKw);
    }

    /// <summary>What the car lacks of its target costs as much as the chance that it leaves in this period.</summary>
    private Var? PriceDepartureRisk(ParkedPeriod parked, Var stored, DepartureRisk risk)
    {
        var costPerKwh = risk(parked.To) - risk(parked.From);
        if (costPerKwh <= 0)
            return null;

        var lacking = _model.AddVariable(_stay.Named("car_lacking", parked.Index), cost: costPerKwh);
        _model.AtLeast(_stay.Named("car_at_risk", parked.Index), _stay.Session.TargetKwh).Plus(stored).Plus(lacking);
        return lacking;
    }

    /// <summary>A car that arrives below its floor may stay there, but may not be discharged to there.</summary>
    private Var ForbidDischargeBelowFloor(ParkedPeriod parked, Var stored)
    {
        var (period, _, discharge) = parked.Powers;
        var floorKwh = _stay.Park.FloorKwh(_stay.Session);
        var belowFloor = _model.AddVariable(_stay.Named("car_below", period), upper: floorKwh - _car.StartKwh);
        _model.AddTieBreak(belowFloor, _context.TieBreakPerKwh * parked.Hours / NodaConstants.HoursPerDay);
        _model.AtLeast(_stay.Named("car_floor", period), floorKwh).Plus(stored).Plus(belowFloor);
        _model.NeverBoth(
            _stay.Named("car_above_floor", period),
            discharge.GetValueOrDefault(),
            belowFloor,
            firstGivesWay: true
        );
        return belowFloor;
    }

    private Var? HoldReserve(ParkedPeriod parked, StoredEnergy before, Var after, Var? belowFloor)
    {
        var holding = new ReserveHolding
        {
            Store = _stay.Park,
            Owner = _stay.Id,
            Powers = parked.Powers,
            MaxDischargeKw = _car.Charging.DischargeKw * parked.Availability,
            DischargeEfficiency = _car.Charging.DischargeEfficiency,
            FloorKwh = belowFloor is null ? _stay.MinStoredKwh : _stay.Park.FloorKwh(_stay.Session),
            StoredBefore = before,
            StoredAfter = after,
            BelowFloor = belowFloor,
        };
        return holding.AddTo(_context);
    }

    private ChargingModel NameplateCharging() => _context.Nameplate(_stay.Park).ChargingOf(_stay.Session);
}
