namespace GridTwin.Model;

/// <summary>All that a controller learns of reality. States are keyed by asset id, or <c>park/car</c> for a parked car.</summary>
internal sealed record Observation(Instant Now, IReadOnlyDictionary<string, AssetState> States, MeteredProfiles Meters)
{
    /// <summary>The physical faults that have begun or been announced. One that came without notice is taken to last a while yet.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The ledger of the run up to now. It may be called only before the decision is given.</summary>
    public required Func<Ledger> LedgerSoFar { get; init; }

    public IEnumerable<CarState> Cars => States.Values.OfType<CarState>();

    public GridState? Meter => States.Values.OfType<GridState>().FirstOrDefault();

    /// <summary>What the site would draw under these set-points, or under none, as far as can be told from outside.</summary>
    public BusFlows FlowsUnder(Dictionary<string, SetPoint>? setPoints, Network network)
    {
        var flows = new BusFlows(network);
        foreach (var (id, state) in States)
        {
            if (
                state.DrawKwUnder(setPoints?.TryGetValue(id, out var setPoint) == true ? setPoint : null)
                is not 0
                    and var drawKw
            )
            {
                flows.Move(state is CarState car ? network.AssetOf(car) : network.AssetOf(id), 0, drawKw);
            }
        }

        return flows;
    }

    public IEnumerable<(string Id, T State)> All<T>()
        where T : AssetState => States.Where(state => state.Value is T).Select(state => (state.Key, (T)state.Value));
}

/// <summary>The true profiles, readable up to the present and no further.</summary>
internal sealed class MeteredProfiles(IReadOnlyDictionary<ProfileKey, Profile> truth, Instant now)
{
    public double Present(ProfileKey key) => truth[key].At(now);

    /// <summary>Null unless all of the interval has been measured.</summary>
    public double? Mean(ProfileKey key, Instant from, Instant to) =>
        to <= now && from >= truth[key].Start ? truth[key].Mean(from, to) : null;
}
