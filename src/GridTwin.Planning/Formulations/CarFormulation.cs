namespace GridTwin.Planning;

/// <summary>One car's stay. Its powers are those while it is parked, which may be for only a share of a step.</summary>
internal sealed class CarFormulation
{
    // Per kWh and hour. Among equal plans a car is charged early, in case it leaves early.
    private const double DelayCost = 4e-7;

    private readonly CarPark _park;
    private readonly Session _session;
    private readonly double _startKwh;
    private readonly ChargingModel _charging;
    private readonly PlanContext _context;
    private readonly string _id;
    private readonly List<(StoreStep Powers, double Hours, ChargingModel Charging, double DischargeKw)> _steps = [];

    public CarFormulation(
        CarPark park,
        Session session,
        double startKwh,
        ChargingModel charging,
        Profile availability,
        double penaltyPerKwh,
        PlanContext context,
        bool isForecast = false
    )
    {
        (_park, _session, _startKwh, _charging, _context, _id) = (
            park,
            session,
            startKwh,
            charging,
            context,
            park.CarId(session)
        );
        AddPowers(availability, isForecast);
        var target = context.Model.AtLeast(new("car_target", _id), session.TargetKwh);
        List<Constraint> rows = [target];
        Var[] stored = charging.DischargeKw > 0 ? [.. AddEnergyByStep(rows)] : [AddEnergyAtEnd(rows)];

        // A fee on the gain is counted as earned in full, less what is missing. A car still parked when the run ends is not short.
        var feePerKwh = park.Pricing.Prices.BillsEveryKwh
            ? 0
            : PricesIn(_steps[0].Powers.Step).Fee / charging.ChargeEfficiency;
        var leavesInRun = session.Departure <= context.Site.Time.End;
        context.Model.ConstantCost -= feePerKwh * Math.Max(0, session.TargetKwh - startKwh);
        var laterKwh =
            charging.ChargeKw
            * charging.ChargeEfficiency
            * context.Window.End.HoursUntil(Instant.Min(session.Departure, context.Site.Time.End));
        Var? later =
            laterKwh > 0
                ? context.Model.Add(
                    new("car_later", _id),
                    0,
                    laterKwh,
                    context.LaterPricePerKwh / charging.ChargeEfficiency
                )
                : null;
        var missing = context.Model.Slack(new("car_missing", _id), feePerKwh + (leavesInRun ? penaltyPerKwh : 0));
        target.Plus(stored[^1]).Plus(later).Plus(missing);

        CarSubproblemStep[] links =
        [
            .. _steps.Select(step => new CarSubproblemStep(
                step.Powers.Charge,
                step.Powers.Discharge,
                step.Charging.ChargeEfficiency * step.Hours,
                step.Hours / step.Charging.DischargeEfficiency
            )),
        ];
        context.Model.CarSubproblems.Add(new(links, stored, startKwh, session.TargetKwh, later, missing, [.. rows]));
    }

    private double CeilingKwh => Math.Max(_park.CeilingKwh(_session), _startKwh);

    public void LimitUsage(CarUsage soFar)
    {
        List<StoreStep> powers = [.. _steps.Select(step => step.Powers)];
        if (
            _park.Rules.MaxReversals?.For(_session.Details) - soFar.Reversals is { } reversals
            && _charging.DischargeKw > 0
            && reversals < powers.Count
        )
        {
            _context.Model.AddRule(
                new ReversalLimit(new("car_reversals", _id), powers, Math.Max(0, reversals), soFar.Direction)
            );
        }

        if (
            _park.Rules.MaxActiveSteps?.For(_session.Details) - soFar.ActiveSteps is not { } steps
            || steps >= powers.Count
        )
        {
            return;
        }

        _context.Model.AddRule(new ActiveStepLimit(new("car_active_steps", _id), powers, Math.Max(0, steps)));
        var relaxed = _context.Model.AtMost(new("car_active_time", _id), Math.Max(0, steps));
        foreach (var step in powers)
            _context.Model.ShareOfRatings(relaxed, step.Charge, step.Discharge);
    }

    public SessionOutcome Read(VariableValues values, PlanDraft draft)
    {
        var (storedKwh, deliveredKwh, dischargedKwh) = (_startKwh, 0.0, 0.0);
        var setPoints = new List<SetPoint?>();
        foreach (var ((step, charge, discharge), hours, charging, _) in _steps)
        {
            var kw = values[charge] - values[discharge];
            var (afterKwh, (fee, payment)) = (storedKwh + (charging.StoredKw(kw) * hours), PricesIn(step));
            setPoints.Add(new(kw));
            draft.AddPower(_park, step, kw, hours / _context.Hours, _id);
            draft.Add(_park, Quantity.DischargeKwh, step, Math.Max(0, -kw) * hours);
            draft.Add(_park, Quantity.Fees, step, fee * _park.BilledKwh(_session, storedKwh, afterKwh, kw * hours));
            draft.Add(_park, Quantity.V2gPayments, step, payment * Math.Max(0, -kw) * hours);
            (storedKwh, deliveredKwh, dischargedKwh) = (
                afterKwh,
                deliveredKwh + (kw * hours),
                dischargedKwh + (Math.Max(0, -kw) * hours)
            );
        }

        draft.SetPoints[_id] = new(_steps[0].Powers.Step, [.. setPoints]);
        return new(
            _park,
            _session,
            _session.Departure <= _context.Window.End ? SessionEnd.Departed : SessionEnd.StillParked,
            deliveredKwh,
            dischargedKwh,
            storedKwh
        );
    }

    private (double Fee, double Payment) PricesIn(int step) =>
        _park.Pricing.Prices.At(_context.Window, _context.Window.At(step), _session.Details);

    private void AddPowers(Profile availability, bool isForecast)
    {
        var (window, sign) = (_context.Window, _park.Pricing.Prices.Sign);
        var from = Instant.Max(_session.Arrival, window.Start);
        var evenKw = _charging.EvenKw(_session.TargetKwh - _startKwh, from.HoursUntil(_session.Departure));
        for (var step = window.IndexOf(from); step < window.Count && window.At(step) < _session.Departure; step++)
        {
            var share = window.ShareBetween(step, from, _session.Departure);
            var (hours, left, (fee, payment)) = (
                share * _context.Hours,
                availability.Mean(window.At(step), window.At(step + 1)),
                PricesIn(step)
            );
            var chargeCost =
                (_park.Pricing.Wear?.PerKwhCharged ?? 0) - (_park.Pricing.Prices.BillsEveryKwh ? sign * fee : 0);

            // A bound that the battery cannot reach anyway would make the rules with binaries loose.
            var charging = _context.ChargingAt(_charging, NameplateCharging, _id, step);
            var usable =
                _park.Pricing.Prices.BillsEveryKwh || _park.Rules.MaxActiveSteps is not null
                    ? charging.WithinStoredKw((CeilingKwh - Math.Min(_park.FloorKwh(_session), _startKwh)) / hours)
                    : charging;
            var powers = new StoreStep(
                step,
                _context.Power(
                    _park,
                    new("car_charge", _id, step),
                    Math.Min(usable.ChargeKw, _charging.ChargeKw * left),
                    1,
                    chargeCost,
                    1,
                    share,
                    evenKw
                ),
                _charging.DischargeKw > 0
                    ? _context.Power(
                        _park,
                        new("car_discharge", _id, step),
                        Math.Min(usable.DischargeKw, _charging.DischargeKw * left),
                        -1,
                        (sign * payment) + (_park.Pricing.Wear?.PerKwhDischarged ?? 0),
                        -1,
                        share
                    )
                    : null
            );
            _context.Model.BreakTies(powers.Charge, DelayCost * hours * Math.Min(24, _steps.Count * _context.Hours));
            _steps.Add((powers, hours, charging, _charging.DischargeKw * left));

            var (since, until) = (
                Instant.Max(from, window.At(step)),
                Instant.Min(_session.Departure, window.At(step + 1))
            );
            if (!isForecast && until - since < window.Step)
                _context.NotePart(_park, _id, powers, since, until);
        }
    }

    private ChargingModel NameplateCharging() => _context.Nameplate(_park).ChargingOf(_session);

    private Var AddEnergyAtEnd(List<Constraint> rows)
    {
        var stored = _context.Model.Add(new("car_stored", _id), _startKwh, CeilingKwh);
        var energy = _context.Model.Equal(new("car_energy", _id), _startKwh).Plus(stored);
        rows.Add(energy);
        foreach (var step in _steps)
            energy.Plus(step.Powers.Charge, -step.Charging.ChargeEfficiency * step.Hours);
        return stored;
    }

    /// <summary>Only a car that can discharge needs its energy followed step by step. Returns the energy after each.</summary>
    private IEnumerable<Var> AddEnergyByStep(List<Constraint> rows)
    {
        var (model, floorKwh) = (_context.Model, _park.FloorKwh(_session));
        Var? before = null;
        foreach (var (powers, hours, charging, dischargeKw) in _steps)
        {
            var (step, charge, discharge) = (powers.Step, powers.Charge, powers.Discharge.GetValueOrDefault());
            var stored = model.Add(new("car_stored", _id, step), Math.Min(floorKwh, _startKwh), CeilingKwh);
            rows.Add(
                model
                    .Equal(new("car_energy", _id, step), before is null ? _startKwh : 0)
                    .Plus(stored)
                    .Plus(before, -1)
                    .Plus(charge, -charging.ChargeEfficiency * hours)
                    .Plus(discharge, hours / charging.DischargeEfficiency)
            );
            model.NeverBoth(new("car_one_way", _id, step), charge, discharge);
            if (_park.Pricing.Prices.BillsEveryKwh)
                Tighten(powers, charging, hours, before, Math.Min(floorKwh, _startKwh));

            if (_startKwh < floorKwh - 1e-6)
            {
                KeepFromBelowFloor(step, hours, floorKwh, stored, discharge);
            }
            else if (hours == _context.Hours)
            {
                ReserveFormulation.Hold(
                    _context,
                    _park,
                    _id,
                    powers,
                    dischargeKw,
                    _charging.DischargeEfficiency,
                    Math.Min(floorKwh, _startKwh),
                    (before, _startKwh),
                    stored
                );
            }

            before = stored;
            yield return stored;
        }
    }

    /// <summary>Where cycling pays, a relaxed car would run both ways at once. These rows hold for any car that does not.</summary>
    private void Tighten(StoreStep powers, ChargingModel charging, double hours, Var? before, double floorKwh)
    {
        var (model, knownKwh) = (_context.Model, before is null ? _startKwh : 0);
        model.ShareOfRatings(model.AtMost(new("time_share", _id, powers.Step), 1), powers.Charge, powers.Discharge);
        model
            .AtMost(new("car_room", _id, powers.Step), CeilingKwh - knownKwh)
            .Plus(before)
            .Plus(powers.Charge, charging.ChargeEfficiency * hours);
        model
            .AtLeast(new("car_stock", _id, powers.Step), floorKwh - knownKwh)
            .Plus(before)
            .Plus(powers.Discharge, -hours / charging.DischargeEfficiency);
    }

    /// <summary>It may stay below the floor, where it arrived, but cannot be discharged to there.</summary>
    private void KeepFromBelowFloor(int step, double hours, double floorKwh, Var stored, Var discharge)
    {
        var model = _context.Model;
        var below = model.Add(new("car_below", _id, step), 0, floorKwh - _startKwh);
        model.BreakTies(below, DelayCost * hours);
        model.AtLeast(new("car_floor", _id, step), floorKwh).Plus(stored).Plus(below);
        model.NeverBoth(new("car_above_floor", _id, step), discharge, below, firstGivesWay: true);
    }
}
