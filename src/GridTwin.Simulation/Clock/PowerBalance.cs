namespace GridTwin.Simulation;

/// <summary>
/// The last phase of an instant. A call on the reserve is answered, each bus keeps to its feeder's rating, and the grid
/// takes the rest. Where there is none, or it is out, the site balances itself.
/// </summary>
internal sealed class PowerBalance(Site site, Network network, List<Device> devices, Recorder recorder)
{
    private readonly Device? _grid = devices.Find(device => device.Asset is Grid);
    private readonly ReserveDispatch? _reserve = devices.Find(device => device.Asset is Reserve)
        is { Asset: Reserve market } device
        ? new(market, device, devices, network, site)
        : null;
    private readonly List<(Feeder Feeder, Device Device)> _feeders =
    [
        .. network.Feeders.Select(feeder => (feeder, devices.First(device => device.Id == feeder.Id))),
    ];
    private readonly Dictionary<string, Profile> _availability = network.Feeders.ToDictionary(
        feeder => feeder.Id,
        feeder => site.Availability(feeder.Id)
    );

    /// <summary>Each list holds devices whose instruction has changed. Their new readings must be in before the next is taken.</summary>
    public IEnumerable<List<Device>> Rounds(Instant now)
    {
        var isIsland = _grid is null || site.Active(FaultKind.Outage, now) is not null;
        var released = devices.FindAll(device => device.ForcedDrawKw is not null);
        released.ForEach(device => device.ForcedDrawKw = null);
        yield return released;
        if (_reserve is not null)
            yield return _reserve.Call(now);

        var heldBackKw =
            _feeders.Count == 0
                ? []
                : _feeders.Select(feeder => feeder.Feeder).Select(FlowsAt(now).HeldBackKw).ToArray();
        foreach (var forced in WithinFeeders(now))
            yield return forced;
        if (isIsland)
        {
            // What the island asks of a store behind a feeder may be more than that can carry.
            foreach (var forced in Within(network.MainBus, now, flows => flows.ImportKw).Concat(WithinFeeders(now)))
                yield return forced;
        }

        var flows = FlowsAt(now);
        recorder.Imbalance(now, (isIsland ? Math.Abs(flows.ImportKw) : 0) + flows.OverloadKw);
        var changed = _reserve?.Settle(now, isIsland) ?? [];
        foreach (var (index, (feeder, device)) in _feeders.Index())
            Tell(device, new(flows.CarriedKw(feeder), ShedKw: heldBackKw[index]), changed);
        if (_grid is not null)
            Tell(_grid, new(isIsland ? 0 : flows.ImportKw), changed);
        yield return changed;

        if (_grid?.ReadAt == now && _grid.Reading.Breach is { } breach)
        {
            _grid.Reading.Breach = Grid.Blame(
                breach,
                devices
                    .Where(device => device != _grid && network.BusOf(device.Asset) == network.MainBus)
                    .Select(device => (device.Asset.Id, device.DrawKw))
            );
        }
    }

    private static void Tell(Device device, SetPoint setPoint, List<Device> changed)
    {
        if ((device.SetPoint ?? default) != setPoint)
            changed.Add(device);
        device.SetPoint = setPoint;
    }

    private IEnumerable<List<Device>> WithinFeeders(Instant now) =>
        _feeders.SelectMany(feeder => Within(feeder.Feeder.To, now, flows => flows.HeldBackKw(feeder.Feeder)));

    private IEnumerable<List<Device>> Within(string bus, Instant now, Func<BusFlows, double> excessKw)
    {
        if (excessKw(FlowsAt(now)) == 0)
            yield break;
        var part = devices.FindAll(device => !device.TakesTheRest && network.DrawsOn(device.Asset, bus));
        foreach (var forced in new ForcedBalance(part, () => FlowsAt(now), excessKw, network.IsPlain).Rounds())
            yield return forced;
    }

    private BusFlows FlowsAt(Instant now)
    {
        var flows = new BusFlows(network, _feeders.Count == 0 ? null : feeder => _availability[feeder.Id].At(now));
        foreach (var device in devices)
        {
            if (!device.TakesTheRest)
                flows.Move(device.Asset, 0, device.DrawKw);
        }

        return flows;
    }
}
