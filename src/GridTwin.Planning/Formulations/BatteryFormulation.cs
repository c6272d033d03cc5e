namespace GridTwin.Planning;

/// <summary>
/// A stationary battery or a vehicle. A vehicle is a battery whose steps are cut into periods where it leaves and
/// comes back, and whose trips take energy out of it.
/// </summary>
internal sealed class BatteryFormulation : IFormulation
{
    // During a run, self-discharge leaves a battery just below its SoC window, which is not worth steering back from.
    private const double SocWindowTolerance = 1e-3;

    private const double SocRoundingError = 1e-9;

    // Draining below the floor costs this multiple of the penalty for ending short, so it is no way to avoid that.
    private const double DrainPenaltyFactor = 2;

    private readonly Battery _battery;
    private readonly Vehicle? _vehicle;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly double _capacityKwh;
    private readonly double _startSoc;

    // Each of these has an entry for every step.
    private readonly List<PlugInPeriod>[] _periods;
    private readonly double[] _pluggedInShares;
    private readonly double[] _availability;
    private readonly ChargingModel[] _charging;
    private readonly Var[] _charge;
    private readonly Var[] _discharge;

    public BatteryFormulation(Battery battery, PlanContext context)
    {
        _battery = battery;
        _vehicle = battery as Vehicle;
        _context = context;
        _model = context.Model;

        var state = context.StateOf<BatteryState>(battery);
        _capacityKwh = battery.CapacityKwh * (state?.Health ?? 1);
        _startSoc = state?.Soc ?? battery.SocInitial;
        _periods = context.EachStep(PeriodsIn);
        _pluggedInShares = context.EachStep(PluggedInShare);
        _availability = AvailabilityWhilePluggedIn();
        _charging = context.EachStep(ChargingIn);

        _charge = context.EachStep(AddCharge);
        _discharge = context.EachStep(AddDischarge);
        var finalStored = AddEnergyByStep();
        ValueLeftover(finalStored);
        AddFinalTarget(finalStored);
    }

    // The bounds on the stored energy are the SoC window, widened to include where the battery starts.
    private double FloorKwh => Math.Min(_battery.SocMin, _startSoc) * _capacityKwh;

    private double CeilingKwh => Math.Max(_battery.SocMax, _startSoc) * _capacityKwh;

    /// <summary>1 where fees are revenue and payments a cost, −1 the other way round, and 0 without either.</summary>
    private int PriceSign => _vehicle?.Prices.Sign ?? 0;

    public void Read(VariableValues values, PlanDraft draft)
    {
        var powerKw = _context.EachStep(step => PowersIn(step).NetKw(values));
        draft.AddSchedule(_battery, powerKw, _pluggedInShares);

        var soc = _startSoc;
        var socBeforeStep = new double[powerKw.Length];
        foreach (var (step, kw) in powerKw.Index())
        {
            socBeforeStep[step] = soc;
            soc = ReadPeriods(step, kw, soc, draft);
            draft.Add(_battery, Quantity.Soc, step, soc);
            draft.Add(_battery, Quantity.StoredKwh, step, soc * _capacityKwh);
            ReadThroughput(step, kw, draft);
        }

        ReadStartOutsideSocWindow(socBeforeStep, draft);
        draft.AddFinalShortfall(_battery, _battery.FinalShortfallAt(_context.Window.End, soc, _capacityKwh));
    }

    // What is known of each step

    private List<PlugInPeriod> PeriodsIn(int step) =>
        [.. _battery.PlugInPeriods(_context.Window.At(step), _context.Window.At(step + 1))];

    private double PluggedInShare(int step) => _periods[step].Sum(period => period.PluggedInHours) / _context.StepHours;

    private double[] AvailabilityWhilePluggedIn()
    {
        var availability = _context.Availability(_battery);
        return _context.EachStep(step => _pluggedInShares[step] > 0 ? availability[step] : 0);
    }

    private ChargingModel ChargingIn(int step) =>
        _context.ChargingAt(_battery.Charging, () => _context.Nameplate(_battery).Charging, _battery.Id, step);

    private (double Fee, double Payment) PricesIn(int step) =>
        _vehicle?.Prices.Over(_context.Window.At(step), _context.Window.At(step + 1), CarDetails.None)
        ?? (Fee: 0, Payment: 0);

    private double MaxDischargeKw(int step) => _battery.Charging.DischargeKw * _availability[step];

    private StoreStep PowersIn(int step) => new(step, _charge[step], _discharge[step]);

    private Label Named(string name, int? step = null) => new(name, _battery.Id, step);

    // Building the model

    private Var AddCharge(int step) =>
        _context.AddPower(
            new ControlledPower
            {
                Asset = _battery,
                Label = Named("battery_charge", step),
                Direction = BusDirection.Draw,
                MaxKw = _battery.Charging.ChargeKw * _availability[step],
                CostPerKwh = _battery.Wear.PerKwhCharged - (PriceSign * PricesIn(step).Fee),
                ShareOfStep = _pluggedInShares[step],
            }
        );

    private Var AddDischarge(int step) =>
        _context.AddPower(
            new ControlledPower
            {
                Asset = _battery,
                Label = Named("battery_discharge", step),
                Direction = BusDirection.Supply,
                MaxKw = MaxDischargeKw(step),
                CostPerKwh = _battery.Wear.PerKwhDischarged + (PriceSign * PricesIn(step).Payment),
                ShareOfStep = _pluggedInShares[step],
            }
        );

    /// <summary>Returns the energy after the last step.</summary>
    private Var AddEnergyByStep()
    {
        var startsRun = _context.Window.Start == _context.Site.Time.Start;
        var mustSteerBack = _battery.SocOutsideWindow(_startSoc) > (startsRun ? 0 : SocWindowTolerance);

        var stored = StoredEnergy.Known(_startSoc * _capacityKwh);
        for (var step = 0; step < _context.Window.Count; step++)
        {
            for (var periodIndex = 0; periodIndex < _periods[step].Count; periodIndex++)
                stored = StoredEnergy.Of(AddPeriod(step, periodIndex, stored));

            _model.NeverBoth(Named("battery_one_way", step), _charge[step], _discharge[step]);
            if (_vehicle is not null)
                _model.AtMost(Named("time_share", step), 1).PlusTerms(PowersIn(step).SharesOfRating(_model));
            if (mustSteerBack && stored.Variable is { } afterStep)
                SteerBackIntoSocWindow(step, afterStep);
        }

        return stored.Variable.GetValueOrDefault();
    }

    /// <summary>Returns the energy after the period, and after the trip that starts as it ends, if any.</summary>
    private Var AddPeriod(int step, int periodIndex, StoredEnergy before)
    {
        var period = _periods[step][periodIndex];
        var after = AddEnergyBalance(step, periodIndex, before);
        if (period.IsPluggedIn)
        {
            var isPartOfStep = _periods[step].Count > 1;
            var startsAtOrAboveFloor = _startSoc > _battery.SocMin - SocRoundingError;
            if (isPartOfStep)
                _context.AddPartialStep(_battery, _battery.Id, PowersIn(step), period.From, period.To);
            else if (startsAtOrAboveFloor)
                HoldReserve(step, before, after);
        }

        if (period.TripAtEnd is { } trip && _vehicle is not null)
            return AddTrip(_vehicle, trip, Named($"vehicle_trip{periodIndex}", step), after);
        return after;
    }

    /// <summary>Returns the energy after the period.</summary>
    private Var AddEnergyBalance(int step, int periodIndex, StoredEnergy before)
    {
        Label NamedInPeriod(string name) => Named(periodIndex == 0 ? name : $"{name}{periodIndex}", step);

        var hours = _periods[step][periodIndex].PluggedInHours;
        var selfDischargeKwh = _battery.SelfDischargeKw * hours;
        var after = _model.AddVariable(NamedInPeriod("battery_stored"), FloorKwh, CeilingKwh);
        var balance = _model
            .Equal(NamedInPeriod("battery_energy"), before.KnownKwh - selfDischargeKwh)
            .Plus(after)
            .Minus(before.Variable)
            .Minus(_charge[step], _charging[step].ChargeEfficiency * hours)
            .Plus(_discharge[step], hours / _charging[step].DischargeEfficiency);

        // Self-discharge may take the battery below its floor, but discharging may not.
        if (selfDischargeKwh > 0)
        {
            var penalty = DrainPenaltyFactor * _context.Site.Penalties.FinalCharge;
            var drained = _model.AddSlack(NamedInPeriod("battery_drained"), penalty, upper: selfDischargeKwh);
            balance.Minus(drained);
            _model.NeverBoth(NamedInPeriod("battery_at_floor"), _discharge[step], drained, firstGivesWay: true);
        }

        return after;
    }

    private void HoldReserve(int step, StoredEnergy before, Var after)
    {
        var holding = new ReserveHolding
        {
            Store = _battery,
            Owner = _battery.Id,
            Powers = PowersIn(step),
            MaxDischargeKw = MaxDischargeKw(step),
            DischargeEfficiency = _battery.Charging.DischargeEfficiency,
            FloorKwh = FloorKwh,
            StoredBefore = before,
            StoredAfter = after,
        };
        holding.AddTo(_context);
    }

    /// <summary>Takes a trip's energy out of the battery, and returns the energy after it.</summary>
    private Var AddTrip(Vehicle vehicle, Trip trip, Label label, Var before)
    {
        var penaltyPerKwh = vehicle.PenaltyPerKwh(_context.Site.Penalties);
        var after = _model.AddVariable(label.WithSuffix("_stored"), FloorKwh, CeilingKwh);
        var aboveFloor = _model.AddVariable(label.WithSuffix("_spare"), upper: CeilingKwh - FloorKwh);
        var missing = _model.AddSlack(label.WithSuffix("_missing"), penaltyPerKwh, upper: trip.EnergyKwh);
        _model.Equal(label, -trip.EnergyKwh).Plus(after).Minus(before).Minus(missing);
        _model.Equal(label.WithSuffix("_left"), FloorKwh).Plus(after).Minus(aboveFloor);

        // However low the penalty, a trip is short of energy only if it takes the battery down to its floor.
        _model.NeverBoth(label.WithSuffix("_short"), aboveFloor, missing, firstGivesWay: true);
        return after;
    }

    /// <summary>
    /// For a battery that starts outside its SoC window. Each step outside has a cost, though never enough to exceed
    /// the grid's limit for, and the battery may not move further out.
    /// </summary>
    private void SteerBackIntoSocWindow(int step, Var stored)
    {
        var penaltyPerKwh = _context.Site.Penalties.FinalCharge / _context.Window.Count;
        var outsideAtStartKwh = _battery.SocOutsideWindow(_startSoc) * _capacityKwh;
        var outside = _model.AddSlack(Named("battery_outside", step), penaltyPerKwh, upper: outsideAtStartKwh);

        var isBelow = _startSoc < _battery.SocMin;
        var label = Named("battery_band", step);
        if (isBelow)
            _model.AtLeast(label, _battery.SocMin * _capacityKwh).Plus(stored).Plus(outside);
        else
            _model.AtLeast(label, -_battery.SocMax * _capacityKwh).Minus(stored).Plus(outside);

        var furtherOut = isBelow ? _discharge[step] : _charge[step];
        _model.NeverBoth(Named("battery_back_to_band", step), furtherOut, outside, firstGivesWay: true);
    }

    private void ValueLeftover(Var finalStored)
    {
        var savingPerKwhDischarged = _context.LaterPricePerKwh - _battery.Wear.PerKwhDischarged;
        var savingPerKwhStored = Math.Max(0, savingPerKwhDischarged * _battery.Charging.DischargeEfficiency);
        _model.AddCost(finalStored, -PlanContext.LeftoverValueShare * savingPerKwhStored);
    }

    /// <summary>The battery must be able to reach its final state of charge in the rest of the run.</summary>
    private void AddFinalTarget(Var finalStored)
    {
        var maxGainKw = (_battery.Charging.ChargeKw * _battery.Charging.ChargeEfficiency) - _battery.SelfDischargeKw;
        double MaxGainKwh(PlugInPeriod period) =>
            (maxGainKw * period.PluggedInHours) - (period.TripAtEnd?.EnergyKwh ?? 0);

        var maxLaterKwh = _battery.PlugInPeriods(_context.Window.End, _context.Site.Time.End).Sum(MaxGainKwh);
        var neededKwh = (_battery.SocFinal * _capacityKwh) - maxLaterKwh;
        var shortfall = _model.AddSlack(Named("battery_final_miss"), _context.Site.Penalties.FinalCharge);
        _model.AtLeast(Named("battery_final"), neededKwh).Plus(finalStored).Plus(shortfall);
    }

    // Reading a solution

    /// <summary>Follows the state of charge through a step's periods and trips, and returns where it ends.</summary>
    private double ReadPeriods(int step, double kw, double soc, PlanDraft draft)
    {
        var gainKw = _charging[step].StoredKw(kw) - _battery.SelfDischargeKw;
        foreach (var period in _periods[step])
        {
            soc = Math.Max(0, soc + (gainKw * period.PluggedInHours / _capacityKwh));
            if (period.TripAtEnd is { } trip && _vehicle is not null)
                soc -= ReadTrip(_vehicle, trip, step, soc, draft) / _capacityKwh;
        }

        return soc;
    }

    /// <summary>Returns the energy that the trip takes from the battery.</summary>
    private double ReadTrip(Vehicle vehicle, Trip trip, int step, double soc, PlanDraft draft)
    {
        var shortKwh = trip.ShortfallKwh((soc - vehicle.SocMin) * _capacityKwh);
        var takenKwh = trip.EnergyKwh - shortKwh;
        draft.Add(vehicle, Quantity.TripKwh, step, takenKwh);
        draft.Add(vehicle, Quantity.ShortfallKwh, step, Tolerance.ZeroIfNegligible(shortKwh));
        if (shortKwh > Tolerance.Kwh)
            draft.Violations.Add(vehicle.ShortfallViolation(trip, shortKwh));
        return takenKwh;
    }

    /// <summary>Records what follows from the energy through the meter: discharge, capacity fade and money.</summary>
    private void ReadThroughput(int step, double kw, PlanDraft draft)
    {
        var meterKwh = kw * _pluggedInShares[step] * _context.StepHours;
        var dischargedKwh = Math.Max(0, -meterKwh);
        draft.Add(_battery, Quantity.DischargeKwh, step, dischargedKwh);

        var fadePerCycle = _context.Nameplate(_battery).FadePerCycle;
        if (fadePerCycle > 0)
        {
            var tripKwh = draft.Trace[_battery.Id][Quantity.TripKwh][step];
            var cycles = _battery.Cycles(dischargedKwh, tripKwh);
            draft.Add(_battery, Quantity.FadedKwh, step, _capacityKwh * fadePerCycle * cycles);
        }

        if (_vehicle is null)
            return;
        var (fee, payment) = PricesIn(step);
        if (kw > 0)
            draft.Add(_battery, Quantity.Fees, step, Math.Abs(meterKwh) * fee);
        else
            draft.Add(_battery, Quantity.V2gPayments, step, Math.Abs(meterKwh) * payment);
    }

    /// <summary>A battery that starts outside its SoC window is in violation until it is first back inside.</summary>
    private void ReadStartOutsideSocWindow(double[] socBeforeStep, PlanDraft draft)
    {
        bool IsOutside(double soc) => _battery.SocOutsideWindow(soc) * _capacityKwh > Tolerance.Kwh;

        var window = _context.Window;
        var stepsOutside = socBeforeStep.TakeWhile(IsOutside).Count();
        if (stepsOutside > 0)
            draft.Violations.Add(_battery.InitialSocViolation(window.Start, window.At(stepsOutside), _startSoc));
    }
}
