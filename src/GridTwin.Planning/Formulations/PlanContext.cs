namespace GridTwin.Planning;

/// <summary>What the formulations of one plan share: the model, the window and the buses.</summary>
internal sealed class PlanContext
{
    // Per kWh. It is far below any price, and below the cost of a change.
    private const double EffortCost = 1e-6;

    // A decision that comes from another solve is as exact as that solver was.
    private const double FixedSlackKw = 5e-7;

    private readonly PlanRequest _request;
    private readonly Dictionary<string, Bus> _buses;
    private readonly Dictionary<string, Asset> _nameplates;
    private readonly Dictionary<Label, Var>? _shared;

    /// <param name="request">What to plan.</param>
    /// <param name="firstStage">For a scenario: the context whose model, draws and decisions it shares.</param>
    /// <param name="isFirstStage">Scenarios will follow.</param>
    public PlanContext(PlanRequest request, PlanContext? firstStage = null, bool isFirstStage = false)
    {
        _request = request;
        var withNextDay = request.Site.Time.WithDayAfter(Window);
        Site = request.Site.Idealised(withNextDay);
        (Model, Network, Reserve) = (firstStage?.Model ?? new(), new(Site.Assets), Site.Reserve);
        _nameplates = request.Site.Assets.ToDictionary(asset => asset.Id);
        _shared = firstStage?._shared ?? (isFirstStage ? [] : null);
        _buses = firstStage?._buses.ToDictionary(bus => bus.Key, bus => bus.Value.Copy())
            ?? Network
                .Feeders.Select(feeder => feeder.To)
                .Prepend(Network.MainBus)
                .ToDictionary(name => name, name => new Bus(name == Network.MainBus ? Island.Id : name, Model, Window));
        HeldReserve = EachStep(_ => new List<Var>());
        AreDecisionsMade = request.Fixed is not null;
        if (!EndsRun)
            LaterPricePerKwh = MedianPrice(withNextDay.Slice(Window.Count, withNextDay.Count));
    }

    public LinearModel Model { get; }

    public Site Site { get; }

    public Network Network { get; }

    public Reserve? Reserve { get; }

    /// <summary>By step, what each store holds.</summary>
    public List<Var>[] HeldReserve { get; }

    /// <summary>The set-points were chosen for another picture of the site, and only the grid and the renewables answer to this one.</summary>
    public bool AreDecisionsMade { get; init; }

    public TimeGrid Window => _request.Window;

    public double Hours => Window.StepHours;

    public bool EndsRun => Window.End >= Site.Time.End;

    public double HoursLeftInRun => Window.End.HoursUntil(Site.Time.End);

    /// <summary>What a kWh is likely to cost after the window. Energy left in a store, or still owed to a car, is valued by it.</summary>
    public double LaterPricePerKwh { get; }

    public IEnumerable<ForecastCohort> Cohorts => _request.Cohorts;

    public IEnumerable<CarState> ParkedCars => _request.States.Values.OfType<CarState>();

    public bool IsIterated => _request.OperatingKw is not null;

    public T? StateOf<T>(Asset asset)
        where T : AssetState => _request.States.GetValueOrDefault(asset.Id) as T;

    /// <summary>The share of its rating that faults leave an asset in each step.</summary>
    public double[] Availability(Asset asset) => Site.Availability(asset.Id).Means(Window);

    public T[] EachStep<T>(Func<int, T> make) => [.. Enumerable.Range(0, Window.Count).Select(make)];

    public Bus BusNamed(string name) => _buses[name];

    public Bus BusOf(Asset asset) => _buses[Network.BusOf(asset)];

    /// <summary>The asset with its curves, as the twin states it.</summary>
    public T Nameplate<T>(T asset)
        where T : Asset => (T)_nameplates[asset.Id];

    /// <summary>In an iterated plan, the size of the power at which something last ran in this step, drawing (1) or supplying (−1).</summary>
    public double? OperatingKw(string owner, int step, int direction) =>
        _request.OperatingKw?.TryGetValue(new(owner, step, direction), out var kw) == true ? kw : null;

    /// <summary>The power on the bus for each kW at the terminals.</summary>
    public double BusFactor(Asset asset, string owner, int step, int direction)
    {
        if (asset.Connection is not { } connection)
            return 1;
        var efficiency = (
            OperatingKw(owner, step, direction) is { } kw ? Nameplate(asset).Connection?.EfficiencyAt(kw) : null
        ) ?? connection.Efficiency;
        return direction > 0 ? 1 / efficiency : efficiency;
    }

    /// <summary>A store's linear model in one step.</summary>
    public ChargingModel ChargingAt(ChargingModel linear, Func<ChargingModel> nameplate, string owner, int step) =>
        !IsIterated
            ? linear
            : linear with
            {
                ChargeEfficiency = OperatingKw(owner, step, 1) is { } inKw
                    ? nameplate().StoredKw(inKw) / inKw
                    : linear.ChargeEfficiency,
                DischargeEfficiency = OperatingKw(owner, step, -1) is { } outKw
                    ? -outKw / nameplate().StoredKw(-outKw)
                    : linear.DischargeEfficiency,
            };

    /// <summary>
    /// A power that is part of an asset's set-point, drawn with <paramref name="sign"/> for a share of the step. Among equal
    /// plans it stays at what the last plan gave it, or else at zero.
    /// </summary>
    public Var Power(
        Asset asset,
        Label label,
        double maxKw,
        int sign,
        double costPerKwh,
        int setPointSign,
        double share = 1,
        double fallbackKw = 0
    )
    {
        var step = label.Step ?? 0;
        if (_shared is null || !_shared.TryGetValue(label, out var power))
            power = Decide(label, maxKw, costPerKwh, setPointSign, Hours * share, fallbackKw);
        _shared?.TryAdd(label, power);

        // Lowering a load lowers a draw, and supplies nothing.
        BusOf(asset).Draw(step, power, sign * share * BusFactor(asset, label.Owner, step, asset is Load ? 1 : sign));
        return power;
    }

    /// <summary>Notes that a store's powers flow for only this part of their step.</summary>
    public void NotePart(Asset asset, string owner, StoreStep powers, Instant from, Instant to)
    {
        var share = from.HoursUntil(to) / Hours;
        BusOf(asset)
            .NotePart(powers.Step, new(powers.Charge, BusFactor(asset, owner, powers.Step, 1), from, to, share));
        if (powers.Discharge is { } discharge)
        {
            BusOf(asset)
                .NotePart(powers.Step, new(discharge, -BusFactor(asset, owner, powers.Step, -1), from, to, share));
        }
    }

    private Var Decide(Label label, double maxKw, double costPerKwh, int setPointSign, double hours, double fallbackKw)
    {
        if (_request.Fixed?.GetValueOrDefault(label) is { } fixedKw)
        {
            return Model.Decision(
                label,
                Math.Max(0, fixedKw - FixedSlackKw),
                fixedKw > 0 ? fixedKw + FixedSlackKw : 0,
                costPerKwh * hours,
                fixedKw
            );
        }

        var power = Model.Decision(label, 0, maxKw, costPerKwh * hours, Math.Min(fallbackKw, maxKw));
        if (_request.Previous is not { } previous)
        {
            Model.BreakTies(power, EffortCost * hours);
            return power;
        }

        // |power − last| is linear where last lies on a bound, and otherwise power − last + 2 × max(0, last − power).
        var lastKw = setPointSign * (previous.SetPointAt(label.Owner, Window.At(label.Step ?? 0))?.PowerKw ?? 0);
        var (wasAtMax, changeCost) = (lastKw >= maxKw - Tolerance.Kw, _request.ChangeCostPerKwh * hours);
        Model.BreakTies(power, wasAtMax ? -changeCost : changeCost);
        if (lastKw > Tolerance.Kw && !wasAtMax)
        {
            var drop = Model.Add(label with { Name = label.Name + "_drop" }, 0, lastKw);
            Model.BreakTies(drop, 2 * changeCost);
            Model.AtLeast(label with { Name = "keep_last_plan" }, lastKw).Plus(power).Plus(drop);
        }

        return power;
    }

    private double MedianPrice(TimeGrid steps)
    {
        // An island has no price, so half of its dearest kWh stands in: enough to fill a store from surplus, not from fuel.
        if (Site.Grid is not { } grid)
            return Site.Assets.Max(asset => asset.HighestRate(steps, Site.EmissionPrices)) / 2 + 0.001;
        return Math.Max(
            0,
            grid.BuyPrice.Means(steps).Order().ElementAt(steps.Count / 2)
                + grid.Footprint.CostPerKwh(Site.EmissionPrices)
        );
    }
}
