namespace GridTwin.Planning;

/// <summary>
/// A stationary battery or a vehicle. A vehicle is a battery that is away for some periods or parts of them, and whose
/// trips take energy out of it.
/// </summary>
internal sealed class BatteryFormulation : IFormulation
{
    // Draining below the floor costs this multiple of the penalty for ending short, so it is no way to avoid that.
    private const double DrainPenaltyFactor = 2;

    private readonly Battery _battery;
    private readonly Vehicle? _vehicle;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly BatteryStart _start;
    private readonly SocWindow _window;
    private readonly AgeingFormulation? _ageing;
    private readonly BatteryPeriod[] _periods;

    public BatteryFormulation(Battery battery, PlanContext context)
    {
        _battery = battery;
        _vehicle = battery as Vehicle;
        _context = context;
        _model = context.Model;
        _start = BatteryStart.Of(battery, context.StateOf<BatteryState>(battery));
        _window = new SocWindow(battery, context, _start.CapacityKwh, _start.Soc);
        if (battery.LinearAgeingOver(context.Site.Time) is { CostPerKwhFaded: > 0 } ageing)
            _ageing = new AgeingFormulation(_model, battery.Id, ageing, _start.CapacityKwh, _start.Cycles);

        var availability = context.Availability(battery);
        _periods = context.EachPeriod(period => AddPowers(period, availability[period]));

        var finalStored = AddEnergies();
        ValueLeftover(finalStored);
        AddFinalTarget(finalStored);
        if (battery.SocFinalMax is { } socFinalMax)
            AddFinalCeiling(finalStored, socFinalMax);
        if (_vehicle is not null)
            PrepareForLaterTrips(_vehicle, finalStored);
    }

    public void Read(VariableValues values, PlanDraft draft) =>
        new BatteryReadout(_battery, _start, _context, draft).Read(_periods, values);

    private Label Named(string name, int? period = null) => new(name, _battery.Id, period);

    private BatteryPeriod AddPowers(int period, double availability)
    {
        var from = _context.Periods.At(period);
        var to = _context.Periods.At(period + 1);
        var parts = _battery.PlugInPeriods(from, to).ToList();
        var pluggedInShare = parts.Sum(part => part.PluggedInHours) / _context.Hours(period);
        var usableShare = pluggedInShare > 0 ? availability : 0;

        var (fee, payment) = _vehicle?.Prices.Over(from, to, CarDetails.None) ?? (Fee: 0, Payment: 0);
        var priceSign = _vehicle?.Prices.Sign ?? 0;
        var charge = _context.AddPower(
            new ControlledPower
            {
                Asset = _battery,
                Label = Named("battery_charge", period),
                Direction = BusDirection.Draw,
                MaxKw = _battery.Charging.ChargeKw * usableShare,
                CostPerKwh = _battery.BookedWear.PerKwhCharged - (priceSign * fee),
                ShareOfPeriod = pluggedInShare,
            }
        );
        var discharge = _context.AddPower(
            new ControlledPower
            {
                Asset = _battery,
                Label = Named("battery_discharge", period),
                Direction = BusDirection.Supply,
                MaxKw = _battery.Charging.DischargeKw * usableShare,
                CostPerKwh = _battery.BookedWear.PerKwhDischarged + (priceSign * payment),
                ShareOfPeriod = pluggedInShare,
            }
        );
        _context.PreferEarly(_battery, charge, period);
        _context.PreferEarly(_battery, discharge, period);

        var powers = new StorePowers(period, charge, discharge);
        _context.Cabinets.AddVehicle(_battery, powers, parts);
        if (_context.Periods.IsInWindow(period))
            _model.NeverBoth(Named("battery_one_way", period), charge, discharge);
        if (_vehicle is not null)
            _model.AtMost(Named("time_share", period), 1).PlusTerms(powers.SharesOfRating(_model));

        var charging = _context.ChargingAt(
            _battery.Charging,
            () => _context.Nameplate(_battery).Charging,
            _battery.Id,
            period
        );
        return new BatteryPeriod(powers, parts, pluggedInShare, charging, _battery.Charging.DischargeKw * usableShare);
    }

    /// <summary>Returns the energy after the last period.</summary>
    private Var AddEnergies()
    {
        var stored = StoredEnergy.Known(_start.Soc * _start.CapacityKwh);
        Var? belowFloor = null;
        foreach (var block in _context.Periods.Blocks)
        {
            var leak = new Leak(stored, _battery.LeakKwPerKwh(block.Hours));
            foreach (var period in _periods.AsSpan(block.First, block.Count))
            {
                for (var partIndex = 0; partIndex < period.Parts.Count; partIndex++)
                    stored = StoredEnergy.Of(AddPart(period, partIndex, stored, leak, belowFloor));
                belowFloor = _window.AddRows(period.Powers, stored.Variable.GetValueOrDefault());
                if (_vehicle is null)
                    _context.Resale?.AddStore(_battery, period.Powers, stored.Variable.GetValueOrDefault());
            }
        }

        return stored.Variable.GetValueOrDefault();
    }

    /// <summary>Returns the energy after the part, and after the trip that starts as it ends, if any.</summary>
    private Var AddPart(BatteryPeriod period, int partIndex, StoredEnergy before, Leak leak, Var? belowFloor)
    {
        var part = period.Parts[partIndex];
        var after = AddEnergyBalance(period, partIndex, before, leak);
        if (part.IsPluggedIn && period.Parts.Count > 1)
            _context.AddPartialDraws(_battery, _battery.Id, period.Powers, part.From, part.To);
        else if (part.IsPluggedIn)
            HoldReserve(period, before, after, belowFloor);

        if (part.TripAtEnd is not { } trip || _vehicle is null)
            return after;

        var afterTrip = AddTrip(_vehicle, trip, Named($"vehicle_trip{partIndex}", period.Index), after);
        _ageing?.AddMove(Named($"ageing_trip{partIndex}", period.Index), StoredEnergy.Of(after), afterTrip, hours: 0);
        return afterTrip;
    }

    /// <summary>Returns the energy after the part.</summary>
    private Var AddEnergyBalance(BatteryPeriod period, int partIndex, StoredEnergy before, Leak leak)
    {
        Label NamedInPart(string name) => Named(partIndex == 0 ? name : $"{name}{partIndex}", period.Index);

        var part = period.Parts[partIndex];
        var hours = part.From.HoursUntil(part.To);
        var (_, charge, discharge) = period.Powers;
        var lostShare = leak.KwPerKwh * hours;
        var lostKwh = _battery.SelfDischargeKw * hours;

        // Nothing can keep a vehicle that is away from draining below its floor.
        var maxLostKwh = lostKwh + (lostShare * _window.CeilingKwh);
        var drainsFreely = maxLostKwh > 0 && !part.IsPluggedIn && part.TripAtEnd is null;
        var lowestKwh = drainsFreely ? 0 : _window.LowestKwh(period.Index);
        var after = _model.AddVariable(NamedInPart("battery_stored"), lowestKwh, _window.CeilingKwh);
        var balance = before
            .AddBalance(_model, NamedInPart("battery_energy"), after, leak.AtStepStart, lostShare, lostKwh)
            .Minus(charge, period.Charging.ChargeEfficiency * part.PluggedInHours)
            .Plus(discharge, part.PluggedInHours / period.Charging.DischargeEfficiency);

        // Self-discharge may take the battery below its floor, but discharging may not.
        if (maxLostKwh > 0)
        {
            var penalty = DrainPenaltyFactor * _context.Site.Penalties.FinalCharge;
            var drained = _model.AddSlack(
                NamedInPart("battery_drained"),
                penalty,
                maxLostKwh + MaxKwhBelow(before, lowestKwh)
            );
            balance.Minus(drained);
            if (part.IsPluggedIn)
            {
                _model.NeverBoth(
                    NamedInPart("battery_at_floor"),
                    discharge.GetValueOrDefault(),
                    drained,
                    firstGivesWay: true
                );
            }
        }

        if (part.IsPluggedIn)
        {
            var label = NamedInPart("battery_taper");
            TaperLimit.Add(_context, label, _battery.Charging, _start.CapacityKwh, charge, (after, part.To));

            var variables = new ChargeVariables(charge, before, after, part.From, part.To);
            _context.Curves.Add(NamedInPart("vehicle_curve"), period.Charging, _start.CapacityKwh, variables);
        }

        _ageing?.AddMove(NamedInPart("ageing_depth"), before, after, hours);
        return after;
    }

    private double MaxKwhBelow(StoredEnergy stored, double kwh) =>
        stored.Variable is { } variable ? Math.Max(0, kwh - _model[variable].Lower) : 0;

    private void HoldReserve(BatteryPeriod period, StoredEnergy before, Var after, Var? belowFloor)
    {
        var mayStartBelow = _window.MayStartBelow(period.Index);
        if (_context.Reserve is null || (mayStartBelow && belowFloor is null))
            return;

        // A vehicle may come back below its floor.
        var lowestKwh = _window.LowestKwh(period.Index);
        if (belowFloor is null && MaxKwhBelow(before, lowestKwh) > 0)
        {
            belowFloor = _model.AddVariable(Named("vehicle_below", period.Index), upper: lowestKwh);
            _model.AddTieBreak(belowFloor.Value, _context.TieBreakPerKwh);
        }

        var holding = new ReserveHolding
        {
            Store = _battery,
            Owner = _battery.Id,
            Powers = period.Powers,
            MaxDischargeKw = period.MaxDischargeKw,
            DischargeEfficiency = _battery.Charging.DischargeEfficiency,
            FloorKwh = mayStartBelow ? _battery.SocMin * _start.CapacityKwh : lowestKwh,
            StoredBefore = before,
            StoredAfter = after,
            BelowFloor = belowFloor,
        };
        holding.AddTo(_context);
    }

    /// <summary>Takes a trip's energy out of the battery, and returns the energy after it.</summary>
    private Var AddTrip(Vehicle vehicle, Trip trip, Label label, Var before)
    {
        var floorKwh = _model[before].Lower;
        var penaltyPerKwh = vehicle.PenaltyPerKwh(_context.Site.Penalties);
        var after = _model.AddVariable(label.WithSuffix("_stored"), floorKwh, _window.CeilingKwh);
        var aboveFloor = _model.AddVariable(label.WithSuffix("_spare"), upper: _window.CeilingKwh - floorKwh);
        var missing = _model.AddSlack(label.WithSuffix("_missing"), penaltyPerKwh, upper: trip.EnergyKwh);

        _model.Equal(label, -trip.EnergyKwh).Plus(after).Minus(before).Minus(missing);
        _model.Equal(label.WithSuffix("_left"), floorKwh).Plus(after).Minus(aboveFloor);

        // However low the penalty, a trip is short of energy only if it takes the battery down to its floor.
        // At the default penalty, a vehicle that never discharges needs the same powers whichever trip is short.
        var isAnyTripAlike = vehicle is { ShortfallPenaltyPerKwh: null, Charging.DischargeKw: 0 };
        if (!(isAnyTripAlike && _context.Request.PoolsTripShortfalls))
            _model.NeverBoth(label.WithSuffix("_short"), aboveFloor, missing, firstGivesWay: true);
        return after;
    }

    private void ValueLeftover(Var finalStored)
    {
        var savingPerKwhDischarged = _context.LaterPricePerKwh - _battery.BookedWear.PerKwhDischarged;
        var ageingPerKwhStored = _battery.LinearAgeingOver(_context.Site.Time)?.DeepSwingCostPerKwh ?? 0;
        var savingPerKwhStored = (savingPerKwhDischarged * _battery.Charging.DischargeEfficiency) - ageingPerKwhStored;
        _model.AddCost(finalStored, -PlanContext.LeftoverValueShare * Math.Max(0, savingPerKwhStored));
    }

    /// <summary>The battery must be able to reach its final state of charge in the rest of the run.</summary>
    private void AddFinalTarget(Var finalStored)
    {
        var maxLaterKwh = PartsAfterPlan()
            .Sum(part => MaxGainKwh(part, _window.CeilingKwh) - (part.TripAtEnd?.EnergyKwh ?? 0));
        var neededKwh = (_battery.SocFinal * _start.CapacityKwh) - maxLaterKwh;
        var shortfall = _model.AddSlack(Named("battery_final_miss"), _context.Site.Penalties.FinalCharge);
        _model.AtLeast(Named("battery_final"), neededKwh).Plus(finalStored).Plus(shortfall);
    }

    /// <summary>It must also be able to come down to its highest final state of charge.</summary>
    private void AddFinalCeiling(Var finalStored, double socFinalMax)
    {
        var maxLossKw = _battery.Charging.DischargeKw / _battery.Charging.DischargeEfficiency;
        var maxLaterKwh = PartsAfterPlan()
            .Sum(part => (maxLossKw * part.PluggedInHours) + (part.TripAtEnd?.EnergyKwh ?? 0));
        var allowedKwh = (socFinalMax * _start.CapacityKwh) + maxLaterKwh;
        var excess = _model.AddSlack(Named("battery_final_excess"), _context.Site.Penalties.FinalCharge);
        _model.AtMost(Named("battery_final_max"), allowedKwh).Plus(finalStored).Minus(excess);
    }

    /// <summary>
    /// Works back from the run's last trip to the least energy from which full power serves them all.
    /// </summary>
    private void PrepareForLaterTrips(Vehicle vehicle, Var finalStored)
    {
        var floorKwh = vehicle.SocMin * _start.CapacityKwh;
        var neededKwh = floorKwh;
        foreach (var part in PartsAfterPlan().Reverse().SkipWhile(part => part.TripAtEnd is null))
        {
            var beforeTripKwh = Math.Min(_window.CeilingKwh, neededKwh + (part.TripAtEnd?.EnergyKwh ?? 0));
            neededKwh = Math.Max(floorKwh, beforeTripKwh - MaxGainKwh(part, beforeTripKwh));
        }

        if (neededKwh <= floorKwh)
            return;

        var missing = _model.AddSlack(Named("vehicle_later_missing"), vehicle.PenaltyPerKwh(_context.Site.Penalties));
        _model.AtLeast(Named("vehicle_later_trips"), neededKwh).Plus(finalStored).Plus(missing);
    }

    private IEnumerable<PlugInPeriod> PartsAfterPlan() =>
        _battery.PlugInPeriods(_context.Periods.End, _context.Site.Time.End);

    /// <summary>The most that it can gain in a part. With a curve, that depends on the energy at the end.</summary>
    private double MaxGainKwh(PlugInPeriod part, double endKwh)
    {
        var charging = _battery.Charging;
        var chargedKwh = charging.Curve is null
            ? charging.ChargeKw * charging.ChargeEfficiency * part.PluggedInHours
            : charging.RecoverableKwh(endKwh, _start.CapacityKwh, part.PluggedInHours);
        return chargedKwh - (_battery.SelfDischargeKw * part.From.HoursUntil(part.To));
    }

    /// <summary>The proportional self-discharge within one step.</summary>
    private readonly record struct Leak(StoredEnergy AtStepStart, double KwPerKwh);
}
