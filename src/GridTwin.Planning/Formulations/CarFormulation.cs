namespace GridTwin.Planning;

/// <summary>
/// One car's stay: its powers in each step, the energy in its battery, and its target at departure. The powers are
/// those while it is parked, which may be for only a share of a step.
/// </summary>
internal sealed class CarFormulation
{
    // Among equal plans a car is charged early, in case it leaves early. The cost stops growing after a day.
    private const double DelayCostPerKwhAndHour = 4e-7;
    private const double MaxDelayHours = 24;

    // A car that starts no further below its floor than this counts as being at it.
    private const double FloorToleranceKwh = 1e-6;

    private readonly CarPark _park;
    private readonly PlannedCar _car;
    private readonly Session _session;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly string _id;
    private readonly List<ParkedStep> _steps = [];

    // The rows that the car's subproblem stands for.
    private readonly List<Constraint> _subproblemRows = [];

    public CarFormulation(CarPark park, PlannedCar car, PlanContext context)
    {
        _park = park;
        _car = car;
        _session = car.Session;
        _context = context;
        _model = context.Model;
        _id = park.CarId(car.Session);

        AddPowers();
        AddEnergyAndTarget();
        if (!car.IsForecast)
        {
            LimitReversals();
            LimitActiveSteps();
        }
    }

    private bool CanDischarge => _car.Charging.DischargeKw > 0;

    private bool BillsEveryKwh => _park.Pricing.Prices.BillsEveryKwh;

    // The bounds on the stored energy are the SoC window, widened to include where the car starts.
    private double MinStoredKwh => Math.Min(_park.FloorKwh(_session), _car.StartKwh);

    private double MaxStoredKwh => Math.Max(_park.CeilingKwh(_session), _car.StartKwh);

    /// <summary>When the planned part of the stay begins.</summary>
    private Instant PlannedFrom => Instant.Max(_session.Arrival, _context.Window.Start);

    public SessionOutcome Read(VariableValues values, PlanDraft draft)
    {
        var storedKwh = _car.StartKwh;
        var deliveredKwh = 0.0;
        var dischargedKwh = 0.0;
        var setPoints = new List<SetPoint?>();
        foreach (var parked in _steps)
        {
            var step = parked.Step;
            var kw = parked.Powers.NetKw(values);
            var dischargeKw = Math.Max(0, -kw);
            var meterKwh = kw * parked.Hours;
            var storedAfterKwh = storedKwh + (parked.Charging.StoredKw(kw) * parked.Hours);
            var billedKwh = _park.BilledKwh(_session, storedKwh, storedAfterKwh, meterKwh);
            var (fee, payment) = PricesIn(step);

            setPoints.Add(new SetPoint(kw));
            draft.AddPower(_park, step, kw, shareOfStep: parked.Hours / _context.StepHours, owner: _id);
            draft.Add(_park, Quantity.DischargeKwh, step, dischargeKw * parked.Hours);
            draft.Add(_park, Quantity.Fees, step, fee * billedKwh);
            draft.Add(_park, Quantity.V2gPayments, step, payment * dischargeKw * parked.Hours);

            storedKwh = storedAfterKwh;
            deliveredKwh += meterKwh;
            dischargedKwh += dischargeKw * parked.Hours;
        }

        draft.SetPoints[_id] = new SetPointSeries(_steps[0].Step, [.. setPoints]);
        var end = _session.Departure <= _context.Window.End ? SessionEnd.Departed : SessionEnd.StillParked;
        return new SessionOutcome(_park, _session, end, deliveredKwh, dischargedKwh, storedKwh);
    }

    private void AddPowers()
    {
        var window = _context.Window;
        var neededKwh = _session.TargetKwh - _car.StartKwh;
        var evenKw = _car.Charging.ConstantRateKw(neededKwh, PlannedFrom.HoursUntil(_session.Departure));
        var firstStep = window.IndexOf(PlannedFrom);
        for (var step = firstStep; step < window.Count && window.At(step) < _session.Departure; step++)
        {
            var parked = AddStep(step, fallbackChargeKw: evenKw);
            _steps.Add(parked);

            var delayHours = Math.Min(MaxDelayHours, (step - firstStep) * _context.StepHours);
            _model.AddTieBreak(parked.Powers.Charge, DelayCostPerKwhAndHour * parked.Hours * delayHours);

            var from = Instant.Max(PlannedFrom, window.At(step));
            var until = Instant.Min(_session.Departure, window.At(step + 1));
            if (!_car.IsForecast && until - from < window.Step)
                _context.AddPartialStep(_park, _id, parked.Powers, from, until);
        }
    }

    private ParkedStep AddStep(int step, double fallbackChargeKw)
    {
        var window = _context.Window;
        var share = window.ShareBetween(step, PlannedFrom, _session.Departure);
        var hours = share * _context.StepHours;
        var availability = _car.Availability.Mean(window.At(step), window.At(step + 1));
        var availableDischargeKw = _car.Charging.DischargeKw * availability;
        var charging = _context.ChargingAt(_car.Charging, NameplateCharging, _id, step);
        var reachable = ReachablePowers(charging, hours);
        var (chargeCostPerKwh, dischargeCostPerKwh) = CostsPerKwhIn(step);

        var charge = _context.AddPower(
            new ControlledPower
            {
                Asset = _park,
                Label = Named("car_charge", step),
                Direction = BusDirection.Draw,
                MaxKw = Math.Min(reachable.ChargeKw, _car.Charging.ChargeKw * availability),
                CostPerKwh = chargeCostPerKwh,
                ShareOfStep = share,
                FallbackKw = fallbackChargeKw,
            }
        );
        Var? discharge = null;
        if (CanDischarge)
        {
            discharge = _context.AddPower(
                new ControlledPower
                {
                    Asset = _park,
                    Label = Named("car_discharge", step),
                    Direction = BusDirection.Supply,
                    MaxKw = Math.Min(reachable.DischargeKw, availableDischargeKw),
                    CostPerKwh = dischargeCostPerKwh,
                    ShareOfStep = share,
                }
            );
        }

        return new ParkedStep(new StoreStep(step, charge, discharge), hours, charging, availableDischargeKw);
    }

    /// <summary>
    /// Where binaries are likely, the ratings are cut to what crosses the whole SoC window in one step. A bound that
    /// the battery cannot reach anyway would make the rows of those binaries loose.
    /// </summary>
    private ChargingModel ReachablePowers(ChargingModel charging, double hours)
    {
        var areBinariesLikely = BillsEveryKwh || _park.Rules.MaxActiveSteps is not null;
        return areBinariesLikely ? charging.LimitedToStoredKw((MaxStoredKwh - MinStoredKwh) / hours) : charging;
    }

    private (double Charge, double Discharge) CostsPerKwhIn(int step)
    {
        var pricing = _park.Pricing;
        var (fee, payment) = PricesIn(step);
        var feeRevenue = BillsEveryKwh ? pricing.Prices.Sign * fee : 0;
        var paymentCost = pricing.Prices.Sign * payment;
        var chargeWear = pricing.Wear?.PerKwhCharged ?? 0;
        var dischargeWear = pricing.Wear?.PerKwhDischarged ?? 0;
        return (chargeWear - feeRevenue, paymentCost + dischargeWear);
    }

    /// <summary>The target is met by what is stored, what can be charged after the window, or a shortfall.</summary>
    private void AddEnergyAndTarget()
    {
        var target = _model.AtLeast(Named("car_target"), _session.TargetKwh);
        _subproblemRows.Add(target);

        // Only a car that can discharge needs its energy followed step by step.
        var stored = CanDischarge ? AddEnergyAfterEachStep() : [AddEnergyAtEnd()];
        var later = AddChargingAfterWindow();
        var missing = AddShortfall();
        target.Plus(stored[^1]).Plus(later).Plus(missing);

        _model.CarSubproblems.Add(
            new CarSubproblem
            {
                Steps = [.. _steps.Select(parked => parked.ToSubproblemStep())],
                Stored = stored,
                StartKwh = _car.StartKwh,
                TargetKwh = _session.TargetKwh,
                Later = later,
                Missing = missing,
                Rows = [.. _subproblemRows],
            }
        );
    }

    private Var AddEnergyAtEnd()
    {
        var stored = _model.AddVariable(Named("car_stored"), _car.StartKwh, MaxStoredKwh);
        var balance = _model.Equal(Named("car_energy"), _car.StartKwh).Plus(stored);
        foreach (var parked in _steps)
            balance.Minus(parked.Powers.Charge, parked.StoredKwhPerKw);
        _subproblemRows.Add(balance);
        return stored;
    }

    private Var[] AddEnergyAfterEachStep()
    {
        var startsBelowFloor = _car.StartKwh < _park.FloorKwh(_session) - FloorToleranceKwh;
        var stored = new Var[_steps.Count];
        var before = StoredEnergy.Known(_car.StartKwh);
        foreach (var (index, parked) in _steps.Index())
        {
            var after = AddEnergyBalance(parked, before);
            if (BillsEveryKwh)
                AddValidInequalities(parked, before);

            if (startsBelowFloor)
                ForbidDischargeBelowFloor(parked, after);
            else if (parked.Hours == _context.StepHours)
                HoldReserve(parked, before, after);

            stored[index] = after;
            before = StoredEnergy.Of(after);
        }

        return stored;
    }

    /// <summary>Returns the energy after the step.</summary>
    private Var AddEnergyBalance(ParkedStep parked, StoredEnergy before)
    {
        var (step, charge, discharge) = parked.Powers;
        var after = _model.AddVariable(Named("car_stored", step), MinStoredKwh, MaxStoredKwh);
        var balance = _model
            .Equal(Named("car_energy", step), before.KnownKwh)
            .Plus(after)
            .Minus(before.Variable)
            .Minus(charge, parked.StoredKwhPerKw)
            .Plus(discharge, parked.RemovedKwhPerKw);
        _subproblemRows.Add(balance);
        _model.NeverBoth(Named("car_one_way", step), charge, discharge.GetValueOrDefault());
        return after;
    }

    /// <summary>
    /// Where cycling pays, the relaxation would charge and discharge at once. These rows tighten it, and hold for any
    /// car that runs only one way in a step.
    /// </summary>
    private void AddValidInequalities(ParkedStep parked, StoredEnergy before)
    {
        var (step, charge, discharge) = parked.Powers;
        _model.AtMost(Named("time_share", step), 1).PlusTerms(parked.Powers.SharesOfRating(_model));
        _model
            .AtMost(Named("car_room", step), MaxStoredKwh - before.KnownKwh)
            .Plus(before.Variable)
            .Plus(charge, parked.StoredKwhPerKw);
        _model
            .AtLeast(Named("car_stock", step), MinStoredKwh - before.KnownKwh)
            .Plus(before.Variable)
            .Minus(discharge, parked.RemovedKwhPerKw);
    }

    /// <summary>A car that arrives below its floor may stay there, but may not be discharged to there.</summary>
    private void ForbidDischargeBelowFloor(ParkedStep parked, Var stored)
    {
        var (step, _, discharge) = parked.Powers;
        var floorKwh = _park.FloorKwh(_session);
        var belowFloor = _model.AddVariable(Named("car_below", step), upper: floorKwh - _car.StartKwh);
        _model.AddTieBreak(belowFloor, DelayCostPerKwhAndHour * parked.Hours);
        _model.AtLeast(Named("car_floor", step), floorKwh).Plus(stored).Plus(belowFloor);
        _model.NeverBoth(
            Named("car_above_floor", step),
            discharge.GetValueOrDefault(),
            belowFloor,
            firstGivesWay: true
        );
    }

    private void HoldReserve(ParkedStep parked, StoredEnergy before, Var after)
    {
        var holding = new ReserveHolding
        {
            Store = _park,
            Owner = _id,
            Powers = parked.Powers,
            MaxDischargeKw = parked.AvailableDischargeKw,
            DischargeEfficiency = _car.Charging.DischargeEfficiency,
            FloorKwh = MinStoredKwh,
            StoredBefore = before,
            StoredAfter = after,
        };
        holding.AddTo(_context);
    }

    /// <summary>Returns null if the car has no time to charge after the window.</summary>
    private Var? AddChargingAfterWindow()
    {
        var charging = _car.Charging;
        var hoursAfter = _context.Window.End.HoursUntil(Instant.Min(_session.Departure, _context.Site.Time.End));
        var maxKwh = charging.ChargeKw * charging.ChargeEfficiency * hoursAfter;
        if (maxKwh <= 0)
            return null;

        var costPerKwh = _context.LaterPricePerKwh / charging.ChargeEfficiency;
        return _model.AddVariable(Named("car_later"), upper: maxKwh, cost: costPerKwh);
    }

    private Var AddShortfall()
    {
        // A fee on the gain up to the target is counted as earned in full, and each missing kWh then loses its part.
        var feePerKwh = BillsEveryKwh ? 0 : PricesIn(_steps[0].Step).Fee / _car.Charging.ChargeEfficiency;
        _model.ConstantCost -= feePerKwh * Math.Max(0, _session.TargetKwh - _car.StartKwh);

        // A car that is still parked when the run ends is not short.
        var leavesInRun = _session.Departure <= _context.Site.Time.End;
        var penaltyPerKwh = leavesInRun ? _car.ShortfallPenaltyPerKwh : 0;
        return _model.AddSlack(Named("car_missing"), feePerKwh + penaltyPerKwh);
    }

    private void LimitReversals()
    {
        if (!CanDischarge || _park.Rules.MaxReversals?.For(_session.Details) is not { } maxReversals)
            return;
        var reversalsLeft = Math.Max(0, maxReversals - _car.UsageSoFar.Reversals);
        if (reversalsLeft >= _steps.Count)
            return;

        var powers = _steps.ConvertAll(parked => parked.Powers);
        var limit = new ReversalLimit(Named("car_reversals"), powers, reversalsLeft, _car.UsageSoFar.Direction);
        _model.AddLazyConstraint(limit);
    }

    private void LimitActiveSteps()
    {
        if (_park.Rules.MaxActiveSteps?.For(_session.Details) is not { } maxActiveSteps)
            return;
        var stepsLeft = Math.Max(0, maxActiveSteps - _car.UsageSoFar.ActiveSteps);
        if (stepsLeft >= _steps.Count)
            return;

        var powers = _steps.ConvertAll(parked => parked.Powers);
        _model.AddLazyConstraint(new ActiveStepLimit(Named("car_active_steps"), powers, stepsLeft));

        // This row is the limit's relaxation, which needs no binaries.
        var sharesOfRating = powers.SelectMany(step => step.SharesOfRating(_model));
        _model.AtMost(Named("car_active_time"), stepsLeft).PlusTerms(sharesOfRating);
    }

    private (double Fee, double Payment) PricesIn(int step) =>
        _park.Pricing.Prices.Over(_context.Window.At(step), _context.Window.At(step + 1), _session.Details);

    private ChargingModel NameplateCharging() => _context.Nameplate(_park).ChargingOf(_session);

    private Label Named(string name, int? step = null) => new(name, _id, step);

    /// <summary>One step of the stay.</summary>
    /// <param name="Powers">The car's variables in it.</param>
    /// <param name="Hours">How long the car is parked in it.</param>
    /// <param name="Charging">The efficiencies in it.</param>
    /// <param name="AvailableDischargeKw">The discharge rating that faults leave.</param>
    private readonly record struct ParkedStep(
        StoreStep Powers,
        double Hours,
        ChargingModel Charging,
        double AvailableDischargeKw
    )
    {
        public int Step => Powers.Step;

        public double StoredKwhPerKw => Charging.ChargeEfficiency * Hours;

        public double RemovedKwhPerKw => Hours / Charging.DischargeEfficiency;

        public CarSubproblemStep ToSubproblemStep() =>
            new(Powers.Charge, Powers.Discharge, StoredKwhPerKw, RemovedKwhPerKw);
    }
}
