namespace GridTwin.Planning;

internal sealed class HydrogenFormulation : IFormulation
{
    private readonly Hydrogen _hydrogen;
    private readonly PlanContext _context;
    private readonly double _startKg;
    private readonly Unit _electrolyser;
    private readonly Unit _fuelCell;

    public HydrogenFormulation(Hydrogen hydrogen, PlanContext context)
    {
        (_hydrogen, _context) = (hydrogen, context);
        var (model, tank, id) = (context.Model, hydrogen.Tank, hydrogen.Id);
        _startKg = context.StateOf<HydrogenState>(hydrogen) is { } state
            ? Math.Clamp(tank.MassKgAt(state.PressureBar), tank.MinKg, tank.MaxKg)
            : tank.InitialKg;
        _electrolyser = AddUnit("electrolyser", hydrogen.Electrolyser, 1);
        _fuelCell = AddUnit("fuel_cell", hydrogen.FuelCell, -1);

        var leftoverValuePerKg = 0.99 * context.LaterPricePerKwh * hydrogen.FuelCell.Efficiency * Hydrogen.KwhPerKg;
        var mass = context.EachStep(step =>
            model.Add(
                new("tank_stored", id, step),
                tank.MinKg,
                tank.MaxKg,
                step == context.Window.Count - 1 ? -leftoverValuePerKg : 0
            )
        );
        for (var step = 0; step < mass.Length; step++)
        {
            model
                .Equal(new("tank_mass", id, step), step == 0 ? _startKg : 0)
                .Plus(mass[step])
                .Plus(step == 0 ? null : mass[step - 1], -1)
                .Plus(_electrolyser.Power[step], -_electrolyser.KgPerKw[step])
                .Plus(_fuelCell.Power[step], -_fuelCell.KgPerKw[step]);
            model.AtMost(new("hydrogen_one_way", id, step), 1).Plus(_electrolyser.On[step]).Plus(_fuelCell.On[step]);
        }

        var laterKg = hydrogen.KgPerHour(hydrogen.MostKw(1)) * context.HoursLeftInRun;
        model
            .AtLeast(new("tank_final", id), tank.InitialKg - laterKg)
            .Plus(mass[^1])
            .Plus(model.Slack(new("tank_final_miss", id), context.Site.Penalties.FinalCharge * Hydrogen.KwhPerKg));
    }

    /// <summary>Follows the relaxation wherever some mass that the tank can have reached leaves room for the unit's minimum.</summary>
    public IEnumerable<(Var, double)> Round(VariableValues relaxed)
    {
        var (lowKg, highKg) = (_startKg, _startKg);
        for (var step = 0; step < _context.Window.Count; step++)
        {
            var unit = relaxed[_electrolyser.Power[step]] >= relaxed[_fuelCell.Power[step]] ? _electrolyser : _fuelCell;
            var (atMinKg, atMaxKg) = (
                unit.Nameplate.MinKw * unit.KgPerKw[step],
                _context.Model[unit.Power[step]].Upper * unit.KgPerKw[step]
            );
            var (newLowKg, newHighKg) = (
                Math.Max(_hydrogen.Tank.MinKg, lowKg + Math.Min(atMinKg, atMaxKg)),
                Math.Min(_hydrogen.Tank.MaxKg, highKg + Math.Max(atMinKg, atMaxKg))
            );
            var runs = relaxed[unit.Power[step]] > unit.Nameplate.MinKw / 2 && newLowKg <= newHighKg;
            if (runs)
                (lowKg, highKg) = (newLowKg, newHighKg);
            yield return (_electrolyser.On[step], runs && unit == _electrolyser ? 1 : 0);
            yield return (_fuelCell.On[step], runs && unit == _fuelCell ? 1 : 0);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var powerKw = _context.EachStep(step => _electrolyser.Kw(values, step) - _fuelCell.Kw(values, step));
        draft.Command(_hydrogen, powerKw);

        var (tank, massKg) = (_hydrogen.Tank, _startKg);
        foreach (var (step, kw) in powerKw.Index())
        {
            massKg += Math.Abs(kw) * (kw > 0 ? _electrolyser : _fuelCell).KgPerKw[step];
            draft.Add(_hydrogen, Quantity.StoredKwh, step, massKg * Hydrogen.KwhPerKg);
            draft.Add(_hydrogen, Quantity.PressureBar, step, tank.PressureBarAt(massKg));
        }

        draft.AddFinalMiss(_hydrogen, _hydrogen.MissAt(_context.Window.End, massKg));
    }

    private Unit AddUnit(string name, HydrogenUnit nameplate, int sign)
    {
        var (model, id) = (_context.Model, _hydrogen.Id);
        var mostKw = (_context.IsIterated ? _context.Nameplate(_hydrogen) : _hydrogen).MostKw(sign);
        var maxKw = _context.Availability(_hydrogen).Select(left => Math.Min(mostKw, nameplate.MaxKw * left)).ToArray();
        var power = _context.EachStep(step =>
            _context.Power(
                _hydrogen,
                new(name + "_power", id, step),
                maxKw[step] < nameplate.MinKw ? 0 : maxKw[step],
                sign,
                0,
                sign
            )
        );
        var on = _context.EachStep(step => model.Add(new(name + "_on", id, step), 0, 1, isInteger: true));
        for (var step = 0; step < on.Length; step++)
        {
            model.AtLeast(new(name + "_min", id, step), 0).Plus(power[step]).Plus(on[step], -nameplate.MinKw);
            model.AtMost(new(name + "_max", id, step), 0).Plus(power[step]).Plus(on[step], -nameplate.MaxKw);
        }

        double KgPerKwh(int step) =>
            _context.OperatingKw(id, step, sign) is { } kw
                ? _context.Nameplate(_hydrogen).KgPerHour(sign * kw) / kw
                : _hydrogen.KgPerHour(sign);
        return new(nameplate, power, on, _context.EachStep(step => KgPerKwh(step) * _context.Hours));
    }

    /// <summary><paramref name="KgPerKw"/> is the change in the tank over each step.</summary>
    private sealed record Unit(HydrogenUnit Nameplate, Var[] Power, Var[] On, double[] KgPerKw)
    {
        public double Kw(VariableValues values, int step) =>
            values[On[step]] > 0.5 ? Math.Clamp(values[Power[step]], Nameplate.MinKw, Nameplate.MaxKw) : 0;
    }
}
