namespace GridTwin.Planning;

/// <summary>A battery, or a vehicle: a battery whose steps are cut where it leaves and comes back.</summary>
internal sealed class BatteryFormulation : IFormulation
{
    // Self-discharge leaves a battery a hair below its floor, which is not worth steering back from.
    private const double BandSlackSoc = 1e-3;

    private readonly Battery _battery;
    private readonly Vehicle? _vehicle;
    private readonly PlanContext _context;
    private readonly double _capacityKwh;
    private readonly double _startSoc;
    private readonly List<PlugInPeriod>[] _spells;
    private readonly double[] _shares;
    private readonly ChargingModel[] _charging;
    private readonly Var[] _charge;
    private readonly Var[] _discharge;

    public BatteryFormulation(Battery battery, PlanContext context)
    {
        (_battery, _vehicle, _context) = (battery, battery as Vehicle, context);
        var (model, charging, window, state) = (
            context.Model,
            battery.Charging,
            context.Window,
            context.StateOf<BatteryState>(battery)
        );
        _capacityKwh = battery.CapacityKwh * (state?.Health ?? 1);
        _startSoc = state?.Soc ?? battery.SocInitial;
        _spells = context.EachStep(step => battery.SpellsBetween(window.At(step), window.At(step + 1)).ToList());
        _shares = Array.ConvertAll(_spells, spells => spells.Sum(spell => spell.PluggedInHours) / context.Hours);
        _charging = context.EachStep(step =>
            context.ChargingAt(charging, () => context.Nameplate(battery).Charging, battery.Id, step)
        );

        var left = context.Availability(battery).Select((share, step) => _shares[step] > 0 ? share : 0).ToArray();
        var sign = _vehicle?.Prices.Sign ?? 0;
        _charge = context.EachStep(step =>
            context.Power(
                battery,
                new("battery_charge", battery.Id, step),
                charging.ChargeKw * left[step],
                1,
                battery.Wear.PerKwhCharged - (sign * PricesIn(step).Fee),
                1,
                _shares[step]
            )
        );
        _discharge = context.EachStep(step =>
            context.Power(
                battery,
                new("battery_discharge", battery.Id, step),
                charging.DischargeKw * left[step],
                -1,
                battery.Wear.PerKwhDischarged + (sign * PricesIn(step).Payment),
                -1,
                _shares[step]
            )
        );

        Var? stored = null;
        for (var step = 0; step < window.Count; step++)
        {
            var (before, powers) = (stored, new StoreStep(step, _charge[step], _discharge[step]));
            foreach (var (index, spell) in _spells[step].Index())
            {
                var after = AddEnergy(index, powers, spell, stored);
                if (spell.IsPluggedIn && _spells[step].Count > 1)
                {
                    context.NotePart(battery, battery.Id, powers, spell.From, spell.To);
                }
                else if (spell.IsPluggedIn && _startSoc > battery.SocMin - 1e-9)
                {
                    ReserveFormulation.Hold(
                        context,
                        battery,
                        battery.Id,
                        powers,
                        charging.DischargeKw * left[step],
                        charging.DischargeEfficiency,
                        FloorKwh,
                        (before, _startSoc * _capacityKwh),
                        after
                    );
                }

                stored =
                    spell.ThenLeaves is { } trip && _vehicle is not null
                        ? AddTrip(_vehicle, trip, new($"vehicle_trip{index}", battery.Id, step), after)
                        : after;
            }

            model.NeverBoth(new("battery_one_way", battery.Id, step), _charge[step], _discharge[step]);
            if (_vehicle is not null)
            {
                model.ShareOfRatings(
                    model.AtMost(new("time_share", battery.Id, step), 1),
                    _charge[step],
                    _discharge[step]
                );
            }

            if (
                stored is { } end
                && battery.OutsideBand(_startSoc) > (window.Start == context.Site.Time.Start ? 0 : BandSlackSoc)
            )
            {
                SteerBack(step, end);
            }
        }

        AddEnd(stored.GetValueOrDefault());
    }

    private double FloorKwh => Math.Min(_battery.SocMin, _startSoc) * _capacityKwh;

    private double CeilingKwh => Math.Max(_battery.SocMax, _startSoc) * _capacityKwh;

    public void Read(VariableValues values, PlanDraft draft)
    {
        var powerKw = _context.EachStep(step => values[_charge[step]] - values[_discharge[step]]);
        draft.Command(_battery, powerKw, _shares);

        var (window, soc) = (_context.Window, _startSoc);
        var backInBand = window.Start;
        foreach (var (step, kw) in powerKw.Index())
        {
            if (
                _battery.OutsideBand(_startSoc) > 0
                && backInBand == window.At(step)
                && _battery.OutsideBand(soc) * _capacityKwh > Tolerance.Kwh
            )
            {
                backInBand = window.At(step + 1);
            }

            foreach (var spell in _spells[step])
            {
                soc = Math.Max(
                    0,
                    soc
                        + (
                            (_charging[step].StoredKw(kw) - _battery.SelfDischargeKw)
                            * spell.PluggedInHours
                            / _capacityKwh
                        )
                );
                if (spell.ThenLeaves is { } trip && _vehicle is not null)
                    soc -= ReadTrip(_vehicle, trip, step, soc, draft) / _capacityKwh;
            }

            var meterKwh = kw * _shares[step] * _context.Hours;
            draft.Add(_battery, Quantity.Soc, step, soc);
            draft.Add(_battery, Quantity.StoredKwh, step, soc * _capacityKwh);
            draft.Add(_battery, Quantity.DischargeKwh, step, Math.Max(0, -meterKwh));
            if (_context.Nameplate(_battery).FadePerCycle is > 0 and var fade)
            {
                draft.Add(
                    _battery,
                    Quantity.FadedKwh,
                    step,
                    _capacityKwh
                        * fade
                        * _battery.Cycles(Math.Max(0, -meterKwh), draft.Trace[_battery.Id][Quantity.TripKwh][step])
                );
            }

            if (_vehicle is not null)
            {
                draft.Add(
                    _battery,
                    kw > 0 ? Quantity.Fees : Quantity.V2gPayments,
                    step,
                    Math.Abs(meterKwh) * (kw > 0 ? PricesIn(step).Fee : PricesIn(step).Payment)
                );
            }
        }

        if (backInBand > window.Start)
            draft.Violations.Add(_battery.StartOutsideBand(window.Start, backInBand, _startSoc));
        draft.AddFinalMiss(_battery, _battery.MissAt(window.End, soc, _capacityKwh));
    }

    private (double Fee, double Payment) PricesIn(int step) =>
        _vehicle?.Prices.At(_context.Window, _context.Window.At(step), CarDetails.None) ?? (0, 0);

    private Var AddEnergy(int index, StoreStep powers, PlugInPeriod spell, Var? before)
    {
        var (model, hours, charging) = (_context.Model, spell.PluggedInHours, _charging[powers.Step]);
        Label Named(string name) => new(index == 0 ? name : $"{name}{index}", _battery.Id, powers.Step);
        var after = model.Add(Named("battery_stored"), FloorKwh, CeilingKwh);
        var leakKwh = _battery.SelfDischargeKw * hours;

        // Self-discharge may take it below its floor, but discharging may not.
        Var? drained =
            leakKwh > 0
                ? model.Slack(Named("battery_drained"), 2 * _context.Site.Penalties.FinalCharge, leakKwh)
                : null;
        if (drained is { } belowFloor)
        {
            model.NeverBoth(
                Named("battery_at_floor"),
                powers.Discharge.GetValueOrDefault(),
                belowFloor,
                firstGivesWay: true
            );
        }

        model
            .Equal(Named("battery_energy"), (before is null ? _startSoc * _capacityKwh : 0) - leakKwh)
            .Plus(after)
            .Plus(before, -1)
            .Plus(powers.Charge, -charging.ChargeEfficiency * hours)
            .Plus(powers.Discharge, hours / charging.DischargeEfficiency)
            .Plus(drained, -1);
        return after;
    }

    /// <summary>Energy is found on the road only once the battery is at its floor, however cheap the penalty.</summary>
    private Var AddTrip(Vehicle vehicle, Trip trip, Label label, Var before)
    {
        var model = _context.Model;
        var after = model.Add(label with { Name = label.Name + "_stored" }, FloorKwh, CeilingKwh);
        var spare = model.Add(label with { Name = label.Name + "_spare" }, 0, CeilingKwh - FloorKwh);
        var missing = model.Slack(
            label with
            {
                Name = label.Name + "_missing",
            },
            vehicle.PenaltyPerKwh(_context.Site.Penalties),
            trip.EnergyKwh
        );
        model.Equal(label, -trip.EnergyKwh).Plus(after).Plus(before, -1).Plus(missing, -1);
        model.Equal(label with { Name = label.Name + "_left" }, FloorKwh).Plus(after).Plus(spare, -1);
        model.NeverBoth(label with { Name = label.Name + "_short" }, spare, missing, firstGivesWay: true);
        return after;
    }

    /// <summary>Returns what the trip takes from the battery.</summary>
    private double ReadTrip(Vehicle vehicle, Trip trip, int step, double soc, PlanDraft draft)
    {
        var shortKwh = trip.ShortKwh((soc - vehicle.SocMin) * _capacityKwh);
        draft.Add(vehicle, Quantity.TripKwh, step, trip.EnergyKwh - shortKwh);
        draft.Add(vehicle, Quantity.ShortfallKwh, step, Tolerance.Significant(shortKwh));
        if (shortKwh > Tolerance.Kwh)
            draft.Violations.Add(vehicle.Short(trip, shortKwh));
        return trip.EnergyKwh - shortKwh;
    }

    private void AddEnd(Var stored)
    {
        var (model, charging) = (_context.Model, _battery.Charging);

        // Stored energy is worth a little less than it would save later, so that it is never bought for its own sake.
        model.AddCost(
            stored,
            -0.99
                * Math.Max(
                    0,
                    (_context.LaterPricePerKwh - _battery.Wear.PerKwhDischarged) * charging.DischargeEfficiency
                )
        );
        var laterKwh = _battery
            .SpellsBetween(_context.Window.End, _context.Site.Time.End)
            .Sum(spell =>
                (((charging.ChargeKw * charging.ChargeEfficiency) - _battery.SelfDischargeKw) * spell.PluggedInHours)
                - (spell.ThenLeaves?.EnergyKwh ?? 0)
            );
        model
            .AtLeast(new("battery_final", _battery.Id), (_battery.SocFinal * _capacityKwh) - laterKwh)
            .Plus(stored)
            .Plus(model.Slack(new("battery_final_miss", _battery.Id), _context.Site.Penalties.FinalCharge));
    }

    /// <summary>Each step outside the band costs, though never enough to pass the grid limit; and the battery may not move further out.</summary>
    private void SteerBack(int step, Var stored)
    {
        var (model, isBelow) = (_context.Model, _startSoc < _battery.SocMin);
        var outside = model.Slack(
            new("battery_outside", _battery.Id, step),
            _context.Site.Penalties.FinalCharge / _context.Window.Count,
            _battery.OutsideBand(_startSoc) * _capacityKwh
        );
        model
            .AtLeast(
                new("battery_band", _battery.Id, step),
                (isBelow ? _battery.SocMin : -_battery.SocMax) * _capacityKwh
            )
            .Plus(stored, isBelow ? 1 : -1)
            .Plus(outside);
        model.NeverBoth(
            new("battery_back_to_band", _battery.Id, step),
            isBelow ? _discharge[step] : _charge[step],
            outside,
            firstGivesWay: true
        );
    }
}
