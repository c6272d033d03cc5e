namespace GridTwin.Model;

/// <summary>All that a controller learns of reality at one instant.</summary>
internal sealed record Observation(Instant Now, SiteStates States, MeteredProfiles Meters)
{
    /// <summary>
    /// The physical faults that have begun or been announced. The end of one that came without notice is a guess.
    /// </summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The ledger of the run up to now. It may be called only before the decision is given.</summary>
    public required Func<Ledger> LedgerSoFar { get; init; }

    public IReadOnlyList<CarState> Cars => States.Cars;

    public GridState? Meter
    {
        get
        {
            foreach (var (_, state) in States.Assets)
            {
                if (state is GridState meter)
                    return meter;
            }

            return null;
        }
    }

    /// <summary>What the site would draw under these set-points, or under none, as far as measurements tell.</summary>
    public BusFlows FlowsUnder(Dictionary<string, SetPoint>? setPoints, Network network)
    {
        var flows = new BusFlows(network);
        foreach (var (id, state) in States.Assets)
        {
            AddDraw(id, state);
            if (state is CabinetState cabinet)
                flows.LoadOn(id).LimitKw = cabinet.LimitKw;
        }

        // A car draws nothing without a set-point.
        if (setPoints is not null)
        {
            foreach (var car in States.Cars)
                AddDraw(car.Id, car);
        }

        foreach (var branch in network.Circuit?.Branches ?? [])
        {
            if (LinesOf(branch) is { } meter)
                flows.Lines?.Observe(branch, meter);
        }

        return flows;

        void AddDraw(string id, AssetState state)
        {
            SetPoint? setPoint = setPoints is not null && setPoints.TryGetValue(id, out var given) ? given : null;
            var drawKw = state.DrawKwUnder(setPoint);
            if (drawKw != 0)
                flows.ChangeDraw(network.OutletOf(id, state), fromKw: 0, toKw: drawKw);
        }
    }

    /// <summary>What the meter on the lines of the grid connection or a panel shows.</summary>
    public LineState? LinesOf(Branch branch) =>
        States[branch.Asset.Id] is GridState grid ? grid.Lines : States[branch.Asset.Id] as LineState;

    /// <summary>The states of the assets of one type, with their ids. For cars, see <see cref="Cars"/>.</summary>
    public IEnumerable<(string Id, T State)> StatesOf<T>()
        where T : AssetState =>
        States.Assets.Where(state => state.Value is T).Select(state => (state.Key, (T)state.Value));
}
