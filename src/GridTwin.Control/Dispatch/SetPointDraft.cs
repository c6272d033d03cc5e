namespace GridTwin.Control;

/// <summary>The set-points of one decision while they are being corrected, and the flows that they add up to.</summary>
internal sealed class SetPointDraft(Dictionary<string, SetPoint> setPoints, Observation observation, Network network)
{
    public Observation Observation => observation;

    public Network Network => network;

    public BusFlows Flows { get; } = observation.FlowsUnder(setPoints, network);

    /// <summary>For a battery, a draw below which only a hard limit may take it.</summary>
    public Dictionary<string, double> ProtectedDrawKw { get; } = [];

    public IEnumerable<(string Id, BatteryState State)> StationaryBatteries =>
        observation.StatesOf<BatteryState>().Where(store => store.State is not VehicleState);

    /// <summary>A draft of the same set-points, for a site whose states are changed.</summary>
    public SetPointDraft WithStates(Func<AssetState, AssetState> change)
    {
        var states = observation.States.Map((_, state) => change(state));
        return new SetPointDraft(setPoints, observation with { States = states }, network);
    }

    public bool IsImportAbove(double ceilingKw) => Flows.ImportKw > ceilingKw + Tolerance.Kw;

    public bool IsImportBelow(double floorKw) => Flows.ImportKw < floorKw - Tolerance.Kw;

    public double DrawKw(string id, AssetState state) =>
        state.DrawKwUnder(setPoints.TryGetValue(id, out var setPoint) ? setPoint : null);

    /// <summary>Lowers a draw, to a minimum at most, until the import is down to a ceiling.</summary>
    public void LowerDraw(string id, AssetState state, double minDrawKw, double ceilingKw)
    {
        if (IsImportAbove(ceilingKw) && DrawKw(id, state) > minDrawKw)
            MoveDraw(id, state, minDrawKw, ceilingKw);
    }

    /// <summary>Raises a draw, to a maximum at most, until the import is up to a floor.</summary>
    public void RaiseDraw(string id, AssetState state, double maxDrawKw, double floorKw)
    {
        if (IsImportBelow(floorKw) && DrawKw(id, state) < maxDrawKw - Tolerance.Kw)
            MoveDraw(id, state, maxDrawKw, floorKw);
    }

    /// <summary>Discharges the batteries, or charges them less, without taking any below its protected draw.</summary>
    public void LowerBatteries(double ceilingKw, Func<string, bool> isChosen)
    {
        foreach (var (id, battery) in StationaryBatteries.Where(store => isChosen(store.Id)))
        {
            LowerDraw(
                id,
                battery,
                Math.Max(battery.MinKw, ProtectedDrawKw.GetValueOrDefault(id, battery.MinKw)),
                ceilingKw
            );
        }
    }

    /// <summary>Curtails renewables as far as the export limit requires.</summary>
    public void Curtail(GridState meter)
    {
        foreach (var (id, source) in observation.StatesOf<RenewableState>())
            RaiseDraw(id, source, maxDrawKw: 0, floorKw: -meter.ExportLimitKw);
    }

    public void SetDraw(string id, AssetState state, double drawKw)
    {
        var beforeKw = DrawKw(id, state);
        setPoints[id] = state.SetPointFor(drawKw, setPoints.GetValueOrDefault(id));
        Flows.ChangeDraw(network.OutletOf(id, state), beforeKw, DrawKw(id, state));
    }

    public void StopAtTarget(string carId) => setPoints[carId] = setPoints[carId] with { UntilTarget = true };

    private void MoveDraw(string id, AssetState state, double limitKw, double targetImportKw)
    {
        var outlet = network.OutletOf(id, state);
        if (network.DrawsOn(outlet.Asset, network.MainBus))
            SetDraw(id, state, Flows.DrawToReach(outlet, DrawKw(id, state), limitKw, targetImportKw));
    }
}
