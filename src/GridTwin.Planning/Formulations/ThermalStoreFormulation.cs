namespace GridTwin.Planning;

/// <summary>
/// A store of heat or cold. In each step it loses a fixed share of what it holds when the step begins.
/// </summary>
internal sealed class ThermalStoreFormulation : IFormulation
{
    private readonly ThermalStore _store;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly double _startKwh;

    private readonly Var[] _charge;
    private readonly Var[] _discharge;

    public ThermalStoreFormulation(ThermalStore store, PlanContext context)
    {
        _store = store;
        _context = context;
        _model = context.Model;
        var startSoc = context.StateOf<ThermalStoreState>(store)?.Soc ?? store.SocInitial;
        _startKwh = store.CapacityKwh * Math.Clamp(startSoc, 0, 1);

        _charge = AddPowers("thermal_charge", BusDirection.Draw, store.ChargeKw);
        _discharge = AddPowers("thermal_discharge", BusDirection.Supply, store.DischargeKw);
        var finalStored = AddEnergyBalances();
        ValueLeftover(finalStored);
        AddFinalTarget(finalStored);
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var powerKw = _context.EachPeriod(period => values[_charge[period]] - values[_discharge[period]]);
        draft.AddSchedule(_store, powerKw);

        var storedKwh = _startKwh;
        foreach (var block in _context.Periods.Blocks)
        {
            var lossKw = storedKwh * LossKwPerKwh(block);
            foreach (var period in block.Periods)
            {
                storedKwh = Math.Max(0, storedKwh + ((powerKw[period] - lossKw) * _context.Hours(period)));
                draft.SetLevel(_store, Quantity.StoredKwh, period, storedKwh);
                draft.SetLevel(_store, Quantity.Soc, period, storedKwh / _store.CapacityKwh);
            }
        }

        draft.AddFinalShortfall(_store, _store.FinalShortfallAt(_context.Window.End, storedKwh / _store.CapacityKwh));
    }

    private Var[] AddPowers(string name, BusDirection direction, double ratingKw)
    {
        var availability = _context.Availability(_store);
        return _context.EachPeriod(period =>
            _context.AddPower(
                new ControlledPower
                {
                    Asset = _store,
                    Label = Named(name, period),
                    Direction = direction,
                    MaxKw = ratingKw * availability[period],
                }
            )
        );
    }

    /// <summary>Returns the energy after the last period.</summary>
    private Var AddEnergyBalances()
    {
        var stored = StoredEnergy.Known(_startKwh);
        foreach (var block in _context.Periods.Blocks)
        {
            var atStepStart = stored;
            foreach (var period in block.Periods)
                stored = StoredEnergy.Of(AddEnergyBalance(period, stored, atStepStart, LossKwPerKwh(block)));
        }

        return stored.Variable.GetValueOrDefault();
    }

    /// <summary>Returns the energy after the period.</summary>
    private Var AddEnergyBalance(int period, StoredEnergy before, StoredEnergy atStepStart, double lossKwPerKwh)
    {
        var hours = _context.Hours(period);
        var after = _model.AddVariable(Named("thermal_stored", period), upper: _store.CapacityKwh);
        before
            .AddBalance(
                _model,
                Named("thermal_energy", period),
                after,
                atStepStart,
                lostShare: lossKwPerKwh * hours,
                lostKwh: 0
            )
            .Minus(_charge[period], hours)
            .Plus(_discharge[period], hours);
        _context.PreferEarly(_store, _charge[period], period);
        _context.PreferEarly(_store, _discharge[period], period);

        // Without losses in a connection, doing both at once gains nothing.
        if (_store.Connection is not null)
            _model.NeverBoth(Named("thermal_one_way", period), _charge[period], _discharge[period]);
        return after;
    }

    private double LossKwPerKwh(PeriodBlock block) => (1 - _store.RetainedAfter(block.Hours)) / block.Hours;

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
                return _context.Periods.Means(gas.Price).Average();
            var inputKwhPerKwh = feeder.BusKw(1);
            return LaterPricePerKwhOn(_context.Network.BusOf(feeder), [.. visited, bus]) * inputKwhPerKwh;
        }

        var feeders = _context.Site.Assets.OfType<Feeder>().Where(feeder => feeder.To == bus);
        return feeders.Select(PriceThrough).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private Label Named(string name, int? period = null) => new(name, _store.Id, period);
}
