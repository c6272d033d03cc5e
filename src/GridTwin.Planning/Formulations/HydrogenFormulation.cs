namespace GridTwin.Planning;

/// <summary>
/// An electrolyser, a tank and a fuel cell. Each of the two units is off or runs between its minimum and its rating,
/// and they never run at once.
/// </summary>
internal sealed class HydrogenFormulation : IFormulation
{
    private readonly Hydrogen _hydrogen;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly double _startKg;
    private readonly Unit _electrolyser;
    private readonly Unit _fuelCell;

    public HydrogenFormulation(Hydrogen hydrogen, PlanContext context)
    {
        _hydrogen = hydrogen;
        _context = context;
        _model = context.Model;
        _startKg = StartKg();

        _electrolyser = AddUnit("electrolyser", hydrogen.Electrolyser, BusDirection.Draw);
        _fuelCell = AddUnit("fuel_cell", hydrogen.FuelCell, BusDirection.Supply);
        var finalMass = AddTank();
        ValueLeftover(finalMass);
        AddFinalTarget(finalMass);
    }

    /// <summary>
    /// Runs a unit where the relaxation gives it over half its minimum power, if the tank allows that. To know, it
    /// follows the range of masses that the tank can have reached.
    /// </summary>
    public IEnumerable<FixedValue> Round(VariableValues relaxed)
    {
        var lowKg = _startKg;
        var highKg = _startKg;
        for (var step = 0; step < _context.Window.Count; step++)
        {
            var isFilling = relaxed[_electrolyser.Power[step]] >= relaxed[_fuelCell.Power[step]];
            var unit = isFilling ? _electrolyser : _fuelCell;
            var changeAtMinKg = unit.Nameplate.MinKw * unit.KgPerKw[step];
            var changeAtMaxKg = _model[unit.Power[step]].Upper * unit.KgPerKw[step];
            var nextLowKg = Math.Max(_hydrogen.Tank.MinKg, lowKg + Math.Min(changeAtMinKg, changeAtMaxKg));
            var nextHighKg = Math.Min(_hydrogen.Tank.MaxKg, highKg + Math.Max(changeAtMinKg, changeAtMaxKg));

            var isWanted = relaxed[unit.Power[step]] > unit.Nameplate.MinKw / 2;
            var runs = isWanted && nextLowKg <= nextHighKg;
            if (runs)
            {
                lowKg = nextLowKg;
                highKg = nextHighKg;
            }

            yield return FixedValue.Binary(_electrolyser.On[step], runs && isFilling);
            yield return FixedValue.Binary(_fuelCell.On[step], runs && !isFilling);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var powerKw = _context.EachStep(step => _electrolyser.Kw(values, step) - _fuelCell.Kw(values, step));
        draft.AddSchedule(_hydrogen, powerKw);

        var massKg = _startKg;
        foreach (var (step, kw) in powerKw.Index())
        {
            var unit = kw > 0 ? _electrolyser : _fuelCell;
            massKg += Math.Abs(kw) * unit.KgPerKw[step];
            draft.Add(_hydrogen, Quantity.StoredKwh, step, massKg * Hydrogen.KwhPerKg);
            draft.Add(_hydrogen, Quantity.PressureBar, step, _hydrogen.Tank.PressureBarAt(massKg));
        }

        draft.AddFinalShortfall(_hydrogen, _hydrogen.FinalShortfallAt(_context.Window.End, massKg));
    }

    private double StartKg()
    {
        var tank = _hydrogen.Tank;
        if (_context.StateOf<HydrogenState>(_hydrogen) is not { } state)
            return tank.InitialKg;
        return Math.Clamp(tank.MassKgAt(state.PressureBar), tank.MinKg, tank.MaxKg);
    }

    private Unit AddUnit(string name, HydrogenUnit nameplate, BusDirection direction)
    {
        var power = AddPowers(name + "_power", nameplate, direction);
        var on = _context.EachStep(step => _model.AddBinary(Named(name + "_on", step)));
        for (var step = 0; step < on.Length; step++)
        {
            _model.AtLeast(Named(name + "_min", step), 0).Plus(power[step]).Minus(on[step], nameplate.MinKw);
            _model.AtMost(Named(name + "_max", step), 0).Plus(power[step]).Minus(on[step], nameplate.MaxKw);
        }

        var kgPerKw = _context.EachStep(step => KgPerKwh(step, direction) * _context.StepHours);
        return new Unit(nameplate, power, on, kgPerKw);
    }

    private Var[] AddPowers(string name, HydrogenUnit nameplate, BusDirection direction)
    {
        var modelled = _context.IsIterated ? _context.Nameplate(_hydrogen) : _hydrogen;
        var flowLimitKw = modelled.MaxPowerKw(direction.Sign());
        var availability = _context.Availability(_hydrogen);
        return _context.EachStep(step =>
        {
            var maxKw = Math.Min(flowLimitKw, nameplate.MaxKw * availability[step]);
            return _context.AddPower(
                new ControlledPower
                {
                    Asset = _hydrogen,
                    Label = Named(name, step),
                    Direction = direction,
                    MaxKw = maxKw < nameplate.MinKw ? 0 : maxKw,
                }
            );
        });
    }

    /// <summary>The change in the tank's mass for each kWh of a unit. It is negative for the fuel cell.</summary>
    private double KgPerKwh(int step, BusDirection direction)
    {
        var sign = direction.Sign();
        return _context.OperatingKw(_hydrogen.Id, step, direction) is { } kw
            ? _context.Nameplate(_hydrogen).KgPerHour(sign * kw) / kw
            : _hydrogen.KgPerHour(sign);
    }

    /// <summary>Returns the mass after the last step.</summary>
    private Var AddTank()
    {
        var tank = _hydrogen.Tank;
        var mass = _context.EachStep(step => _model.AddVariable(Named("tank_stored", step), tank.MinKg, tank.MaxKg));
        for (var step = 0; step < mass.Length; step++)
        {
            Var? massBefore = step == 0 ? null : mass[step - 1];
            _model
                .Equal(Named("tank_mass", step), step == 0 ? _startKg : 0)
                .Plus(mass[step])
                .Minus(massBefore)
                .Minus(_electrolyser.Power[step], _electrolyser.KgPerKw[step])
                .Minus(_fuelCell.Power[step], _fuelCell.KgPerKw[step]);
            _model.AtMost(Named("hydrogen_one_way", step), 1).Plus(_electrolyser.On[step]).Plus(_fuelCell.On[step]);
        }

        return mass[^1];
    }

    private void ValueLeftover(Var finalMass)
    {
        var valuePerKwh = PlanContext.LeftoverValueShare * _context.LaterPricePerKwh;
        var valuePerKg = valuePerKwh * _hydrogen.FuelCell.Efficiency * Hydrogen.KwhPerKg;
        _model.AddCost(finalMass, -valuePerKg);
    }

    /// <summary>The tank must be able to get back to its initial mass in the rest of the run.</summary>
    private void AddFinalTarget(Var finalMass)
    {
        var maxElectrolyserKw = _hydrogen.MaxPowerKw(BusDirection.Draw.Sign());
        var maxLaterKg = _hydrogen.KgPerHour(maxElectrolyserKw) * _context.HoursLeftInRun;
        var penaltyPerKg = _context.Site.Penalties.FinalCharge * Hydrogen.KwhPerKg;
        var shortfall = _model.AddSlack(Named("tank_final_miss"), penaltyPerKg);
        _model.AtLeast(Named("tank_final"), _hydrogen.Tank.InitialKg - maxLaterKg).Plus(finalMass).Plus(shortfall);
    }

    private Label Named(string name, int? step = null) => new(name, _hydrogen.Id, step);

    /// <summary>The electrolyser or the fuel cell, with an entry for each step in each array.</summary>
    /// <param name="Nameplate">Its ratings.</param>
    /// <param name="Power">Its electrical power.</param>
    /// <param name="On">Whether it runs.</param>
    /// <param name="KgPerKw">The change in the tank's mass over the step for each kW.</param>
    private sealed record Unit(HydrogenUnit Nameplate, Var[] Power, Var[] On, double[] KgPerKw)
    {
        public double Kw(VariableValues values, int step) =>
            values.IsOn(On[step]) ? Math.Clamp(values[Power[step]], Nameplate.MinKw, Nameplate.MaxKw) : 0;
    }
}
