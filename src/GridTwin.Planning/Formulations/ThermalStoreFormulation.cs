namespace GridTwin.Planning;

internal sealed class ThermalStoreFormulation : IFormulation
{
    private readonly ThermalStore _store;
    private readonly PlanContext _context;
    private readonly double _startKwh;
    private readonly Var[] _charge;
    private readonly Var[] _discharge;

    public ThermalStoreFormulation(ThermalStore store, PlanContext context)
    {
        (_store, _context) = (store, context);
        var (model, id, left, retained) = (
            context.Model,
            store.Id,
            context.Availability(store),
            store.RetainedAfter(context.Hours)
        );
        _startKwh =
            store.CapacityKwh * Math.Clamp(context.StateOf<ThermalStoreState>(store)?.Soc ?? store.SocInitial, 0, 1);
        _charge = context.EachStep(step =>
            context.Power(store, new("thermal_charge", id, step), store.ChargeKw * left[step], 1, 0, 1)
        );
        _discharge = context.EachStep(step =>
            context.Power(store, new("thermal_discharge", id, step), store.DischargeKw * left[step], -1, 0, -1)
        );

        Var? stored = null;
        for (var step = 0; step < context.Window.Count; step++)
        {
            (var before, stored) = (stored, model.Add(new("thermal_stored", id, step), 0, store.CapacityKwh));
            model
                .Equal(new("thermal_energy", id, step), before is null ? retained * _startKwh : 0)
                .Plus(stored)
                .Plus(before, -retained)
                .Plus(_charge[step], -context.Hours)
                .Plus(_discharge[step], context.Hours);

            // Without losses in a connection, doing both at once gains nothing.
            if (store.Connection is not null)
                model.NeverBoth(new("thermal_one_way", id, step), _charge[step], _discharge[step]);
        }

        AddEnd(stored.GetValueOrDefault());
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var (powerKw, storedKwh) = (
            _context.EachStep(step => values[_charge[step]] - values[_discharge[step]]),
            _startKwh
        );
        draft.Command(_store, powerKw);
        foreach (var (step, kw) in powerKw.Index())
        {
            storedKwh = Math.Max(0, (storedKwh * _store.RetainedAfter(_context.Hours)) + (kw * _context.Hours));
            draft.Add(_store, Quantity.StoredKwh, step, storedKwh);
            draft.Add(_store, Quantity.Soc, step, storedKwh / _store.CapacityKwh);
        }

        draft.AddFinalMiss(_store, _store.MissAt(_context.Window.End, storedKwh / _store.CapacityKwh));
    }

    private void AddEnd(Var stored)
    {
        var (model, hoursLeft) = (_context.Model, _context.HoursLeftInRun);

        // What is left is worth a little less than making it later, so that it is never made for its own sake.
        if (!_context.EndsRun)
            model.AddCost(stored, -0.99 * Math.Max(0, LaterPricePerKwh(_context.Network.BusOf(_store), [])));
        model
            .AtLeast(
                new("thermal_final", _store.Id),
                (_store.SocFinal * _store.CapacityKwh) - (_store.ChargeKw * hoursLeft)
            )
            .Plus(stored, _store.RetainedAfter(hoursLeft))
            .Plus(model.Slack(new("thermal_final_miss", _store.Id), _context.Site.Penalties.FinalCharge));
    }

    /// <summary>By the cheapest way to the bus.</summary>
    private double LaterPricePerKwh(string bus, string[] passed) =>
        bus == _context.Network.MainBus
            ? _context.LaterPricePerKwh
            : _context
                .Site.Assets.OfType<Feeder>()
                .Where(feeder => feeder.To == bus && !passed.Contains(bus))
                .Select(feeder =>
                    feeder is Gas gas
                        ? gas.Price.Means(_context.Window).Average()
                        : LaterPricePerKwh(_context.Network.BusOf(feeder), [.. passed, bus]) * feeder.BusKw(1)
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
}
