namespace GridTwin.Simulation;

/// <summary>What a car or a vehicle would take from its cabinet if it had the cabinet to itself.</summary>
/// <param name="CabinetId">The cabinet.</param>
/// <param name="Kw">The power. Discharging is negative.</param>
/// <param name="MinKw">The size of the least power that it can run at.</param>
internal readonly record struct CabinetRequest(string CabinetId, double Kw, double MinKw = 0);

/// <summary>What a cabinet gives its cars and vehicles in all, who has its plugs, and what it has to refuse.</summary>
internal sealed record CabinetOutput(double PowerKw, IReadOnlyList<Plug> Plugs, Breach? Breach)
{
    public static CabinetOutput Idle { get; } = new(PowerKw: 0, Plugs: [], Breach: null);
}

/// <summary>Reports what <see cref="CabinetDispatch"/> has decided, and wakes when a change-over ends.</summary>
internal sealed class CabinetPhysics(Cabinet cabinet, Site site) : Physics(site.Time.Start)
{
    private Profile _availability = site.Availability(cabinet.Id);
    private IReadOnlyList<Plug> _plugs = [];
    private HashSet<string> _connected = [];

    protected override void Revise(Site truth) => _availability = truth.Availability(cabinet.Id);

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        var connected = _plugs.Select(plug => plug.VehicleId).ToList();
        foreach (var id in connected.Where(id => !_connected.Contains(id)))
            reading.Events.Add(new RunEvent(from, id, "connected", cabinet.Id));
        _connected = [.. connected];
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        var output = instruction.CabinetOutput ?? CabinetOutput.Idle;
        _plugs = output.Plugs;

        reading.PowerKw = output.PowerKw;
        reading.Breach = output.Breach;
        reading.State = new CabinetState(cabinet.AvailableKw(_availability.At(now)), cabinet.Plugs is not null, _plugs);
        reading.WakeAt(_availability.NextChangeAfter(now));
        foreach (var plug in _plugs.Where(plug => plug.FreeAt > now))
            reading.WakeAt(plug.FreeAt);
    }
}
