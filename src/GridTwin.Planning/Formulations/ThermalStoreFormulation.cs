namespace GridTwin.Planning;

/// <summary>A store of heat or cold, which loses a fixed share of its energy in each step.</summary>
internal sealed class ThermalStoreFormulation : IFormulation
{
    private readonly ThermalStore _store;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly double _startKwh;
    private readonly double _retainedPerStep;
    private readonly Var[] _charge;
    private readonly Var[] _discharge;

    public ThermalStoreFormulation(ThermalStore store, PlanContext context)
    {
        _store = store;
        _context = context;
        _model = context.Model;
        var startSoc = context.StateOf<ThermalStoreState>(store)?.Soc ?? store.SocInitial;
        _startKwh = store.CapacityKwh * Math.Clamp(startSoc, 0, 1);
        _retainedPerStep = store.RetainedAfter(context.StepHours);

        _charge = AddPowers("thermal_charge", BusDirection.Draw, store.ChargeKw);
        _discharge = AddPowers("thermal_discharge", BusDirection.Supply, store.DischargeKw);
        var finalStored = AddEnergyBalances();
        ValueLeftover(finalStored);
        AddFinalTarget(finalStored);
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var powerKw = _context.EachStep(step => values[_charge[step]] - values[_discharge[step]]);
        draft.AddSchedule(_store, powerKw);

        var storedKwh = _startKwh;
        foreach (var (step, kw) in powerKw.Index())
        {
            storedKwh = Math.Max(0, (storedKwh * _retainedPerStep) + (kw * _context.StepHours));
            draft.Add(_store, Quantity.StoredKwh, step, storedKwh);
            draft.Add(_store, Quantity.Soc, step, storedKwh / _store.CapacityKwh);
        }

        draft.AddFinalShortfall(_store, _store.FinalShortfallAt(_context.Window.End, storedKwh / _store.CapacityKwh));
    }

    private Var[] AddPowers(string name, BusDirection direction, double ratingKw)
    {
        var availability = _context.Availability(_store);
        return _context.EachStep(step =>
            _context.AddPower(
                new ControlledPower
                {
                    Asset = _store,
                    Label = Named(name, step),
                    Direction = direction,
                    MaxKw = ratingKw * availability[step],
                }
            )
        );
    }

    /// <summary>Returns the energy after the last step.</summary>
    private Var AddEnergyBalances()
    {
        var before = StoredEnergy.Known(_startKwh);
        for (var step = 0; step < _context.Window.Count; step++)
        {
            var after = _model.AddVariable(Named("thermal_stored", step), upper: _store.CapacityKwh);
            _model
                .Equal(Named("thermal_energy", step), _retainedPerStep * before.KnownKwh)
                .Plus(after)
                .Minus(before.Variable, _retainedPerStep)
                .Minus(_charge[step], _context.StepHours)
                .Plus(_discharge[step], _context.StepHours);

            // Without losses in a connection, doing both at once gains nothing.
            if (_store.Connection is not null)
                _model.NeverBoth(Named("thermal_one_way", step), _charge[step], _discharge[step]);
            before = StoredEnergy.Of(after);
        }

        return before.Variable.GetValueOrDefault();
    }

    private void ValueLeftover(Var finalStored)
    {
        if (_context.EndsRun)
            return;
        var pricePerKwh = LaterPricePerKwhOn(_context.Network.BusOf(_store), visited: []);
        _model.AddCost(finalStored, -PlanContext.LeftoverValueShare * Math.Max(0, pricePerKwh));
    }

    /// <summary>The store must be able to reach its final state of charge in the rest of the run.</summary>
    private void AddFinalTarget(Var finalStored)
    {
        var hoursLeft = _context.HoursLeftInRun;
        var neededKwh = (_store.SocFinal * _store.CapacityKwh) - (_store.ChargeKw * hoursLeft);
        var shortfall = _model.AddSlack(Named("thermal_final_miss"), _context.Site.Penalties.FinalCharge);
        _model
            .AtLeast(Named("thermal_final"), neededKwh)
            .Plus(finalStored, _store.RetainedAfter(hoursLeft))
            .Plus(shortfall);
    }

    /// <summary>What a kWh on a bus is likely to cost after the window, through the cheapest of its feeders.</summary>
    private double LaterPricePerKwhOn(string bus, string[] visited)
    {
        if (bus == _context.Network.MainBus)
            return _context.LaterPricePerKwh;
        if (visited.Contains(bus))
            return double.PositiveInfinity;

        double PriceThrough(Feeder feeder)
        {
            if (feeder is Gas gas)
                return gas.Price.Means(_context.Window).Average();
            var inputKwhPerKwh = feeder.BusKw(1);
            return LaterPricePerKwhOn(_context.Network.BusOf(feeder), [.. visited, bus]) * inputKwhPerKwh;
        }

        var feeders = _context.Site.Assets.OfType<Feeder>().Where(feeder => feeder.To == bus);
        return feeders.Select(PriceThrough).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private Label Named(string name, int? step = null) => new(name, _store.Id, step);
}
