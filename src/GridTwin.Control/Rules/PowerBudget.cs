using System.Buffers;

namespace GridTwin.Control;

/// <summary>
/// The set-points that a rule has handed out so far, and the import that they add up to. It hands out no power that
/// would exceed the site's limit, a feeder's rating or a line's. On an island, the import is what is still to be
/// supplied.
/// </summary>
internal sealed class PowerBudget(
    Observation observation,
    Network network,
    TimeGrid time,
    double marginKw,
    int expectedSetPoints
)
{
    private const double RoundingKw = 1e-9;
    private const double RoundingA = Tolerance.A / 100;

    private readonly GridState? _meter = observation.Meter;
    private readonly BusFlows _flows = observation.FlowsUnder(setPoints: null, network);

    public Dictionary<string, SetPoint> SetPoints { get; } = new(expectedSetPoints);

    public Instant Now => observation.Now;

    /// <summary>Null for a site that is only a balance of energy.</summary>
    public Circuit? Circuit => network.Circuit;

    /// <inheritdoc cref="Network.HasNestedLimits"/>
    public bool HasNestedLimits => network.HasNestedLimits;

    /// <summary>When the rule is asked again at the latest.</summary>
    public Instant StepEnd { get; } = time.NextBoundaryAfter(observation.Now);

    public double ImportKw => _flows.ImportKw;

    /// <summary>What an island's own sources can still give. It takes the place of the grid's import limit.</summary>
    public double? IslandSupplyKw { get; set; }

    /// <summary>The highest import, less the safety margin.</summary>
    public double LimitKw => Math.Max(0, (IslandSupplyKw ?? _meter?.ImportLimitKw ?? 0) - marginKw);

    /// <summary>The lowest import, which is negative where the site may export.</summary>
    public double FloorKw => -(_meter?.ExportLimitKw ?? 0);

    /// <summary>All that the feeders and the cabinets are asked for and cannot carry.</summary>
    private double OverloadKw => _flows.OverloadKw + _flows.CabinetExcessKw;

    /// <summary>The cars that still need energy and can take some, in order of arrival.</summary>
    public IEnumerable<CarState> WaitingCars => observation.Cars.Where(IsWaiting);

    /// <summary>The same cars by a key, lowest first. Ties go to the car that came first.</summary>
    public CarState[] WaitingCarsBy(Func<CarState, Instant, double> key)
    {
        // A rule ranks them at every event, and this sorts several times as fast as OrderBy.
        var cars = observation.States.Cars;
        var ranks = ArrayPool<Rank>.Shared.Rent(cars.Count);
        var waiting = 0;
        for (var index = 0; index < cars.Count; index++)
        {
            if (IsWaiting(cars[index]))
                ranks[waiting++] = new Rank(key(cars[index], Now), index);
        }

        ranks.AsSpan(0, waiting).Sort();
        var ranked = new CarState[waiting];
        for (var place = 0; place < waiting; place++)
            ranked[place] = cars[ranks[place].Index];
        ArrayPool<Rank>.Shared.Return(ranks);
        return ranked;
    }

    /// <inheritdoc cref="CabinetObservations.SharedLaxityHours"/>
    public double SharedLaxityHours(CarState car, Instant time) => observation.SharedLaxityHours(car, network, time);

    /// <summary>What an asset or a car draws under the set-points so far.</summary>
    public double DrawKw(string id, AssetState state) =>
        state.DrawKwUnder(SetPoints.TryGetValue(id, out var setPoint) ? setPoint : null);

    /// <summary>How far a car's draw can rise towards a power without raising the import above a ceiling.</summary>
    public double AllowedKw(CarState car, double towardKw, double ceilingKw)
    {
        var outlet = network.OutletOf(car);
        var fromKw = DrawKw(car.Id, car);
        var targetImportKw = Math.Min(ceilingKw, LimitKw);
        if (network.IsSingleLosslessBus || ImportKw > targetImportKw)
            return _flows.DrawToReach(outlet, fromKw, towardKw, targetImportKw);

        // A surplus that a feeder cannot take is used up first, or it would excuse an overload the other way.
        var relievedKw = RelievingKw(outlet, fromKw, lowestKw: fromKw, highestKw: towardKw);
        _flows.ChangeDraw(outlet, fromKw, relievedKw);
        var allowedKw = _flows.DrawToReach(outlet, relievedKw, towardKw, targetImportKw);
        _flows.ChangeDraw(outlet, relievedKw, fromKw);
        return allowedKw;
    }

    /// <summary>A quick test that is true only where the import leaves no power worth giving to a car.</summary>
    public bool IsSpentFor(CarState car, double ceilingKw) =>
        network is { IsSingleLosslessBus: true, Circuit: null }
        && Math.Min(ceilingKw, LimitKw) - ImportKw < Math.Min(Tolerance.Kw, car.MaxKw);

    /// <summary>A tapering car may draw less than its minimum, but its set-point must still reach that.</summary>
    public void Charge(CarState car, double drawKw) =>
        Set(car.Id, car, new SetPoint(Math.Max(car.LevelKwFor(drawKw), car.MinChargeKw), UntilTarget: true));

    /// <summary>Whether these draws of cars would exceed no limit, and add to no excess that there is.</summary>
    public bool WouldFit(IReadOnlyList<(CarState Car, double DrawKw)> draws)
    {
        var maxImportKw = Math.Max(ImportKw, LimitKw) + RoundingKw;
        var maxOverloadKw = OverloadKw + RoundingKw;
        var changes = draws
            .Select(each =>
                (Outlet: network.OutletOf(each.Car), FromKw: DrawKw(each.Car.Id, each.Car), ToKw: each.DrawKw)
            )
            .ToList();
        var taps = changes.Select(change => change.Outlet.TapAt(change.ToKw));
        var excessA = _flows.Lines?.ExcessGaugeFor(taps, VoltageSide.Low) ?? (() => 0);
        var maxExcessA = excessA() + RoundingA;

        foreach (var (outlet, fromKw, toKw) in changes)
            _flows.ChangeDraw(outlet, fromKw, toKw);
        var isOverLimit = ImportKw > maxImportKw || OverloadKw > maxOverloadKw || excessA() > maxExcessA;
        foreach (var (outlet, fromKw, toKw) in changes)
            _flows.ChangeDraw(outlet, toKw, fromKw);

        return !isOverLimit;
    }

    /// <summary>Fleet vehicles charge at full power as far as the limit allows, the next to leave first.</summary>
    public void ChargeVehicles()
    {
        if (!network.Has<Vehicle>())
            return;

        foreach (var (id, vehicle) in observation.StatesOf<VehicleState>().OrderBy(vehicle => vehicle.State.NextTrip))
        {
            var allowedKw = _flows.DrawToReach(network.OutletOf(id, vehicle), fromKw: 0, vehicle.MaxKw, LimitKw);
            if (allowedKw > Tolerance.Kw)
                Set(id, vehicle, new SetPoint(allowedKw, UntilTarget: true));
        }
    }

    /// <summary>Raises an asset's draw towards a power, until the import reaches a ceiling.</summary>
    public void Raise(Asset asset, double towardKw, double ceilingKw)
    {
        var fromKw = DrawKw(asset);
        if (towardKw > fromKw)
            SetDraw(asset, _flows.DrawToReach(network.OutletOf(asset), fromKw, towardKw, Math.Min(ceilingKw, LimitKw)));
    }

    /// <summary>Lowers an asset's draw towards a power, until the import reaches a floor.</summary>
    public void Lower(Asset asset, double towardKw, double floorKw)
    {
        var fromKw = DrawKw(asset);
        if (towardKw < fromKw)
            SetDraw(asset, _flows.DrawToReach(network.OutletOf(asset), fromKw, towardKw, Math.Min(floorKw, LimitKw)));
    }

    /// <summary>Moves an asset's draw within a range, until the feeders above it carry all that is asked.</summary>
    public void RelieveFeeders(Asset asset, double lowestKw, double highestKw)
    {
        if (!network.IsSingleLosslessBus)
            SetDraw(asset, RelievingKw(network.OutletOf(asset), DrawKw(asset), lowestKw, highestKw));
    }

    /// <summary>How far the import would fall if some assets went to these draws, as far as feeders allow.</summary>
    public double SupplyKwOf(IEnumerable<(Asset Asset, double DrawKw)> draws)
    {
        var flows = observation.FlowsUnder(SetPoints, network);
        var importBeforeKw = flows.ImportKw;
        foreach (var (asset, towardKw) in draws)
        {
            var fromKw = DrawKw(asset);
            var anyImportKw = towardKw > fromKw ? double.PositiveInfinity : double.NegativeInfinity;
            var outlet = network.OutletOf(asset);
            flows.ChangeDraw(outlet, fromKw, flows.DrawToReach(outlet, fromKw, towardKw, anyImportKw));
        }

        return importBeforeKw - flows.ImportKw;
    }

    /// <summary>Curtails renewables, one after another, until the feeders and the export are within limits.</summary>
    private void CurtailSurplus()
    {
        if (network.IsSingleLosslessBus && ImportKw >= FloorKw)
            return;

        foreach (var (id, source) in observation.StatesOf<RenewableState>())
        {
            var asset = network.AssetOf(id);
            if (!network.DrawsOn(asset, network.MainBus))
                continue;

            RelieveFeeders(asset, lowestKw: -source.AvailableKw, highestKw: 0);
            if (ImportKw < FloorKw)
                Raise(asset, towardKw: 0, FloorKw);
        }
    }

    /// <summary>Curtails what nothing can take, and relieves the lines. Call it last.</summary>
    public void Finish()
    {
        CurtailSurplus();
        RelieveLines();
    }

    /// <summary>Curtailing, or making room for a car, may have overloaded a line, and so may the loads alone.</summary>
    private void RelieveLines()
    {
        if (_flows.Lines is { } lines && (lines.IsOverloaded || observation.Cars.Any(car => car.IsSwitching)))
            new LineGuard(new SetPointDraft(SetPoints, observation, network), StepEnd).Apply();
    }

    public void Set(string id, AssetState state, SetPoint setPoint)
    {
        _flows.ChangeDraw(network.OutletOf(id, state), DrawKw(id, state), state.DrawKwUnder(setPoint));
        SetPoints[id] = setPoint;
    }

    private static bool IsWaiting(CarState car) => car.MissingKwh > Tolerance.StoredKwh && car.MaxKw > 0;

    private double DrawKw(Asset asset) => DrawKw(asset.Id, observation.States[asset.Id]);

    private void SetDraw(Asset asset, double drawKw)
    {
        // Adding zero turns a negative zero into a plain one.
        if (Math.Abs(drawKw - DrawKw(asset)) > Tolerance.Kw)
            Set(asset.Id, observation.States[asset.Id], new SetPoint((asset.DrawSign * drawKw) + 0.0));
    }

    /// <summary>The nearest draw in a range that ends the overload of the feeders above an asset.</summary>
    private double RelievingKw(Outlet outlet, double fromKw, double lowestKw, double highestKw)
    {
        var unmetKws = network.Upstream(network.BusOf(outlet.Asset)).Select(_flows.UnmetKw);
        var sign = Math.Sign(unmetKws.FirstOrDefault(kw => Math.Abs(kw) > Tolerance.Kw));
        if (sign == 0)
            return fromKw;

        double DrawKwAt(double share) => double.Lerp(fromKw, sign > 0 ? lowestKw : highestKw, share);
        bool IsStillOverloaded() => unmetKws.Any(kw => sign * kw > 0) && unmetKws.All(kw => sign * kw >= 0);

        return DrawKwAt(
            Bisection.LargestShare(share => _flows.WouldHold(outlet, fromKw, DrawKwAt(share), IsStillOverloaded))
        );
    }

    private readonly record struct Rank(double Key, int Index) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Key == other.Key ? Index - other.Index : (Key < other.Key ? -1 : 1);
    }
}
