namespace GridTwin.Control;

/// <summary>
/// Corrects set-points until no line carries more than its limit. It adjusts one asset after another, the least
/// harmful first, and only those that add to an overload or can relieve one.
/// </summary>
/// <param name="draft">The set-points.</param>
/// <param name="stepEnd">The end of the present step, which cars with laxity can wait for.</param>
internal sealed class LineGuard(SetPointDraft draft, Instant stepEnd)
{
    // Relieving one line can load another, or raise the export, so it takes passes. Each leaves a part of the last.
    private const int MaxPasses = 30;

    private readonly Observation _observation = draft.Observation;

    private double ExcessA => draft.Flows.Lines?.ExcessA ?? 0;
    private bool IsOverloaded => draft.Flows.Lines is { IsOverloaded: true };

    public void Apply()
    {
        if (_observation.Meter is not { } meter)
            return;

        KeepLimits(meter);

        // A car that pauses to switch keeps its room, but for now it neither balances a line nor takes a surplus.
        if (_observation.Cars.Any(car => car.IsSwitching))
        {
            var duringPause = draft.WithStates(state =>
                state is CarState { IsSwitching: true } car ? car with { MinKw = 0, MaxKw = 0 } : state
            );
            duringPause.Curtail(meter);
            new LineGuard(duringPause, stepEnd).KeepLimits(meter);
        }
    }

    private void KeepLimits(GridState meter)
    {
        for (var pass = 0; pass < MaxPasses && IsOverloaded; pass++)
        {
            var importBeforeKw = draft.Flows.ImportKw;
            var excessBeforeA = ExcessA;
            Relieve(meter);
            draft.Curtail(meter);

            var isUnchanged =
                Math.Abs(draft.Flows.ImportKw - importBeforeKw) < Tolerance.Kw && ExcessA >= excessBeforeA;
            if (isUnchanged)
                break;
        }

        if (draft.Flows.Lines is { Voltages: not null } lines)
            new PowerFlowGuard(draft, lines, meter, stepEnd).Apply();
    }

    private void Relieve(GridState meter)
    {
        var carsByLaxity = _observation.Cars.OrderByDescending(car => car.LaxityHours(stepEnd)).ToList();
        foreach (var (id, battery) in draft.StationaryBatteries)
            Trim(id, battery);
        foreach (var (id, source) in _observation.StatesOf<RenewableState>())
            Support(id, source, -source.AvailableKw, meter);
        foreach (var car in carsByLaxity.Where(car => car.LaxityHours(stepEnd) > 0))
            Trim(car.Id, car);

        foreach (var (id, battery) in draft.StationaryBatteries)
        {
            Support(id, battery, battery.MinKw, meter);
            Support(id, battery, battery.MaxKw, meter);
        }

        foreach (var (id, hydrogen) in _observation.StatesOf<HydrogenState>())
            Trim(id, hydrogen);
        foreach (var car in carsByLaxity)
            Trim(car.Id, car);
        var vehicles = _observation.StatesOf<VehicleState>();
        foreach (var (id, vehicle) in vehicles.OrderByDescending(each => each.State.NextTrip))
            Trim(id, vehicle);
        foreach (var (id, store) in _observation.StatesOf<SocState>().Where(each => each.State is not BatteryState))
            Trim(id, store);
        foreach (var (id, source) in _observation.StatesOf<RenewableState>())
            Trim(id, source);
        foreach (var (id, load) in _observation.StatesOf<LoadState>())
            Support(id, load, load.NaturalKw - load.MaxShiftKw, meter);
    }

    /// <summary>Takes a draw or a supply towards zero, as far as it adds to an overload.</summary>
    private void Trim(string id, AssetState state)
    {
        var presentKw = draft.DrawKw(id, state);
        if (presentKw == 0 || !IsOverloaded)
            return;

        var allowedKw = new LineRoom(draft.Flows, draft.Network).AllowedKw(
            draft.Network.OutletOf(id, state),
            presentKw,
            presentKw
        );
        if (allowedKw != presentKw)
            draft.SetDraw(id, state, allowedKw);
    }

    /// <summary>Moves a draw towards a power, within the grid's limits, for as long as that relieves a line.</summary>
    private void Support(string id, AssetState state, double towardKw, GridState meter)
    {
        if (!IsOverloaded)
            return;

        var outlet = draft.Network.OutletOf(id, state);
        var fromKw = draft.DrawKw(id, state);
        var gridLimitKw = towardKw > fromKw ? meter.ImportLimitKw : -meter.ExportLimitKw;
        var furthestKw = draft.Flows.DrawToReach(outlet, fromKw, towardKw, gridLimitKw);

        var excessBeforeA = ExcessA;
        draft.Flows.ChangeDraw(outlet, fromKw, furthestKw);
        var leastExcessA = ExcessA + (Tolerance.A / 100);
        draft.Flows.ChangeDraw(outlet, furthestKw, fromKw);
        if (leastExcessA >= excessBeforeA)
            return;

        double DrawKwAt(double share) => double.Lerp(fromKw, furthestKw, share);
        bool IsTooLittle(double share) =>
            draft.Flows.WouldHold(outlet, fromKw, DrawKwAt(share), () => ExcessA > leastExcessA);
        draft.SetDraw(id, state, DrawKwAt(Bisection.LargestShare(IsTooLittle)));
    }
}
