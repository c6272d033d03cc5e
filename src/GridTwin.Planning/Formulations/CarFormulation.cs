namespace GridTwin.Planning;

/// <summary>One car's stay. Its powers are those while it is parked, which may be for only a share of a step.</summary>
internal sealed class CarFormulation
{
    // Per kWh and hour. Among equal plans a car is charged early, in case it leaves early.
    private const double DelayCost = 4e-7;

    private readonly CarPark _park;
    private readonly Session _session;
    private readonly double _startKwh;
    private readonly Charging _charging;
    private readonly PlanContext _context;
    private readonly string _id;
    private readonly List<(int Step, double Hours, Var Charge, Var? Discharge)> _steps = [];

    public CarFormulation(CarPark park, Session session, double startKwh, Charging charging, Profile availability, double penaltyPerKwh, PlanContext context, bool isForecast = false)
    {
        (_park, _session, _startKwh, _charging, _context, _id) = (park, session, startKwh, charging, context, park.CarId(session));
        AddPowers(availability, isForecast);

        var target = context.Model.AtLeast(new("car_target", _id), session.TargetKwh).Plus(charging.DischargeKw > 0 ? AddEnergyByStep() : AddEnergyAtEnd());

        // The fee is counted as earned in full, less what is missing. A car still parked when the run ends is not short.
        var feePerKwh = park.FeePerKwh / charging.ChargeEfficiency;
        var leavesInRun = session.Departure <= context.Site.Time.End;
        context.Model.ConstantCost -= feePerKwh * Math.Max(0, session.TargetKwh - startKwh);
        var laterKwh = charging.ChargeKw * charging.ChargeEfficiency * context.Window.End.HoursUntil(Instant.Min(session.Departure, context.Site.Time.End));
        if (laterKwh > 0) target.Plus(context.Model.Add(new("car_later", _id), 0, laterKwh, context.LaterPricePerKwh / charging.ChargeEfficiency));
        target.Plus(context.Model.Slack(new("car_missing", _id), feePerKwh + (leavesInRun ? penaltyPerKwh : 0)));
    }

    public SessionOutcome Read(Values values, PlanDraft draft)
    {
        var (storedKwh, deliveredKwh, dischargedKwh) = (_startKwh, 0.0, 0.0);
        var setPoints = new List<SetPoint?>();
        foreach (var (step, hours, charge, discharge) in _steps)
        {
            var kw = values[charge] - values[discharge];
            var afterKwh = storedKwh + (_charging.StoredKw(kw) * hours);
            setPoints.Add(new(kw));
            draft.AddPower(_park, step, kw * hours / _context.Hours);
            draft.Add(_park, Quantity.DischargeKwh, step, Math.Max(0, -kw) * hours);
            draft.Add(_park, Quantity.BilledKwh, step, _park.BilledKwh(_session, storedKwh, afterKwh));
            (storedKwh, deliveredKwh, dischargedKwh) = (afterKwh, deliveredKwh + (kw * hours), dischargedKwh + (Math.Max(0, -kw) * hours));
        }

        draft.SetPoints[_id] = new(_steps[0].Step, [.. setPoints]);
        return new(_park, _session, _session.Departure <= _context.Window.End ? SessionEnd.Departed : SessionEnd.StillParked, deliveredKwh, dischargedKwh, storedKwh);
    }

    private void AddPowers(Profile availability, bool isForecast)
    {
        var window = _context.Window;
        var from = Instant.Max(_session.Arrival, window.Start);
        var evenKw = _charging.EvenKw(_session.TargetKwh - _startKwh, from.HoursUntil(_session.Departure));
        for (var step = window.IndexOf(from); step < window.Count && window.At(step) < _session.Departure; step++)
        {
            var share = window.ShareBetween(step, from, _session.Departure);
            var hours = share * _context.Hours;
            var left = availability.Mean(window.At(step), window.At(step + 1));
            var charge = _context.Power(new("car_charge", _id, step), _charging.ChargeKw * left, 1, 0, 1, share, evenKw);
            _context.Model.BreakTies(charge, DelayCost * hours * Math.Min(24, _steps.Count * _context.Hours));
            Var? discharge = _charging.DischargeKw > 0 ? _context.Power(new("car_discharge", _id, step), _charging.DischargeKw * left, -1, _park.V2gPaymentPerKwh, -1, share) : null;
            _steps.Add((step, hours, charge, discharge));

            var (since, until) = (Instant.Max(from, window.At(step)), Instant.Min(_session.Departure, window.At(step + 1)));
            if (isForecast || until - since == window.Step) continue;
            _context.NotePart(step, new(charge, 1, since, until, share));
            if (discharge is { } power) _context.NotePart(step, new(power, -1, since, until, share));
        }
    }

    private Var AddEnergyAtEnd()
    {
        var stored = _context.Model.Add(new("car_stored", _id), _startKwh, Math.Max(_session.CapacityKwh, _startKwh));
        var energy = _context.Model.Equal(new("car_energy", _id), _startKwh).Plus(stored);
        foreach (var (_, hours, charge, _) in _steps) energy.Plus(charge, -_charging.ChargeEfficiency * hours);
        return stored;
    }

    /// <summary>Only a car that can discharge needs its energy followed step by step. Returns the energy at the end.</summary>
    private Var? AddEnergyByStep()
    {
        var model = _context.Model;
        var floorKwh = _park.SocMin * _session.CapacityKwh;
        Var? before = null;
        foreach (var (step, hours, charge, optionalDischarge) in _steps)
        {
            var discharge = optionalDischarge.GetValueOrDefault();
            var stored = model.Add(new("car_stored", _id, step), Math.Min(floorKwh, _startKwh), Math.Max(_session.CapacityKwh, _startKwh));
            model.Equal(new("car_energy", _id, step), before is null ? _startKwh : 0)
                .Plus(stored).Plus(before, -1).Plus(charge, -_charging.ChargeEfficiency * hours).Plus(discharge, hours / _charging.DischargeEfficiency);
            model.NeverBoth(new("car_one_way", _id, step), charge, discharge);
            before = stored;
            if (_startKwh >= floorKwh - 1e-6) continue;

            // It may stay below the floor, where it arrived, but cannot be discharged to there.
            var below = model.Add(new("car_below", _id, step), 0, floorKwh - _startKwh);
            model.BreakTies(below, DelayCost * hours);
            model.AtLeast(new("car_floor", _id, step), floorKwh).Plus(stored).Plus(below);
            model.NeverBoth(new("car_above_floor", _id, step), discharge, below, firstGivesWay: true);
        }

        return before;
    }
}
