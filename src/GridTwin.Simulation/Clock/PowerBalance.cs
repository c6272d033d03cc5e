namespace GridTwin.Simulation;

/// <summary>
/// The last phase of an instant. Cabinets divide their power, a call on the reserve is answered, each bus keeps to its
/// feeder's rating, and the grid takes the rest. A site without a grid, or whose grid is out, is balanced as an island.
/// </summary>
internal sealed class PowerBalance(Site site, Network network, List<Device> devices, Recorder recorder)
{
    private readonly Device? _grid = devices.Find(device => device.Asset is Grid);
    private readonly ReserveDispatch? _reserve = ReserveDispatch.For(site, network, devices);
    private readonly List<CabinetDispatch> _cabinets = CabinetDispatch.For(devices);
    private readonly List<(Feeder Feeder, Device Device)> _feeders =
    [
        .. network.Feeders.Select(feeder => (feeder, devices.First(device => device.Id == feeder.Id))),
    ];
    private readonly List<(Branch Branch, Device Device)> _branches =
    [
        .. (network.Circuit?.Branches ?? []).Join(
            devices,
            branch => branch.Asset.Id,
            device => device.Id,
            (branch, device) => (branch, device)
        ),
    ];
    private readonly Dictionary<string, Profile> _feederAvailability = network.Feeders.ToDictionary(
        feeder => feeder.Id,
        feeder => site.Availability(feeder.Id)
    );

    public void Revise(Site truth)
    {
        site = truth;
        _reserve?.Revise(truth);
        foreach (var feeder in network.Feeders)
            _feederAvailability[feeder.Id] = truth.Availability(feeder.Id);
    }

    /// <summary>
    /// Each round lists the devices whose instruction has changed. Their new readings must be in before the next round
    /// is taken.
    /// </summary>
    public IEnumerable<List<Device>> Rounds(Instant now)
    {
        yield return ReleaseOverrides();
        foreach (var cabinet in _cabinets)
        {
            foreach (var changed in cabinet.Rounds(now))
                yield return changed;
        }

        if (_reserve is not null)
            yield return _reserve.AnswerCall(now);

        var heldBackKw = HeldBackKwByFeeder(now);
        foreach (var forced in EnforceFeederRatings(now))
            yield return forced;

        var isIsland = _grid is null || _grid.IsGridTripped || site.IsOutageAt(now);
        if (isIsland)
        {
            foreach (var forced in RemoveExcess(network.MainBus, now, flows => flows.ImportKw))
                yield return forced;

            // The island may have asked more of a store than its feeder can carry.
            foreach (var forced in EnforceFeederRatings(now))
                yield return forced;
        }

        yield return Settle(now, isIsland, heldBackKw);
        AttributeGridBreach(now);
        AttributeLineBreaches(now);
    }

    private static void SetSlack(Device device, SetPoint setPoint, List<Device> changed)
    {
        if ((device.SetPoint ?? default) != setPoint)
            changed.Add(device);
        device.SetPoint = setPoint;
    }

    private List<Device> ReleaseOverrides()
    {
        var released = devices.FindAll(device => device.ForcedDrawKw is not null);
        foreach (var device in released)
            device.ForcedDrawKw = null;
        return released;
    }

    /// <summary>How much more than each feeder can carry its bus asks for, before any override.</summary>
    private double[] HeldBackKwByFeeder(Instant now)
    {
        if (_feeders.Count == 0)
            return [];

        var flows = FlowsAt(now);
        return [.. _feeders.Select(entry => flows.UnmetKw(entry.Feeder))];
    }

    private IEnumerable<List<Device>> EnforceFeederRatings(Instant now) =>
        _feeders.SelectMany(entry => RemoveExcess(entry.Feeder.To, now, flows => flows.UnmetKw(entry.Feeder)));

    private IEnumerable<List<Device>> RemoveExcess(string bus, Instant now, Func<BusFlows, double> excessKw)
    {
        if (excessKw(FlowsAt(now)) == 0)
            yield break;

        var onBus = devices.FindAll(device => !device.IsSlack && network.DrawsOn(device.Asset, bus));
        var balance = new ForcedBalance(onBus, network, () => FlowsAt(now), excessKw);
        foreach (var forced in balance.Rounds())
            yield return forced;
    }

    /// <summary>Gives the reserve and the slack devices their final flows, and returns those that change.</summary>
    private List<Device> Settle(Instant now, bool isIsland, double[] heldBackKw)
    {
        var flows = FlowsAt(now);
        var islandImbalanceKw = isIsland ? Math.Abs(flows.ImportKw) : 0;
        recorder.RecordImbalance(now, islandImbalanceKw + flows.OverloadKw);
        recorder.RecordPowerFlow(now, flows.Lines?.Voltages);

        var changed = _reserve?.Settle(now, isIsland) ?? [];
        foreach (var cabinet in _cabinets)
            changed.AddRange(cabinet.Settle());
        foreach (var (index, (feeder, device)) in _feeders.Index())
            SetSlack(device, new SetPoint(flows.CarriedKw(feeder), ShedKw: heldBackKw[index]), changed);
        if (_grid is not null)
            SetSlack(_grid, new SetPoint(isIsland ? 0 : flows.ImportKw), changed);
        if (flows.Lines is { } lines)
            SetCurrents(lines, isIsland, changed);
        return changed;
    }

    private void SetCurrents(CircuitFlows lines, bool isIsland, List<Device> changed)
    {
        foreach (var (branch, device) in _branches)
        {
            var isGrid = device == _grid;
            var currents = isGrid && isIsland ? default : lines.CurrentsIn(branch);
            if (currents == device.Currents)
                continue;

            device.Currents = currents;
            if (!isGrid)
                device.SetPoint = new SetPoint(lines.PowerKwIn(branch));
            if (!isGrid || !changed.Contains(device))
                changed.Add(device);
        }
    }

    /// <summary>Adds to a new breach of the grid's limit the assets that cause it.</summary>
    private void AttributeGridBreach(Instant now)
    {
        if (_grid?.ReadAt != now || _grid.Reading.Breach is not { } breach)
            return;

        var draws = devices
            .Where(device => device != _grid && network.BusOf(device.Asset) == network.MainBus)
            .Select(device => (device.Asset.Id, device.DrawKw));
        _grid.Reading.Breach = Grid.WithContributors(breach, draws);
    }

    private void AttributeLineBreaches(Instant now)
    {
        foreach (var (branch, device) in _branches)
        {
            if (device.ReadAt == now)
                device.Reading.Loading?.NameContributors(branch, PlantFlows.CircuitDraws(devices, network));
        }
    }

    private bool IsDark(Feeder feeder) => _feeders.Exists(entry => entry.Device.IsDark && entry.Feeder.Id == feeder.Id);

    private BusFlows FlowsAt(Instant now)
    {
        Func<Feeder, double>? availability =
            _feeders.Count == 0 ? null : feeder => IsDark(feeder) ? 0 : _feederAvailability[feeder.Id].At(now);
        return PlantFlows.Of(devices, network, availability);
    }
}
