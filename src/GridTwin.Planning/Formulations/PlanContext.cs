namespace GridTwin.Planning;

/// <summary>What the formulations of one plan share: the model, the site, the window and the buses.</summary>
internal sealed class PlanContext
{
    /// <summary>
    /// Energy that is left in a store counts for this share of what it would save later, so that it is never bought
    /// for its own sake.
    /// </summary>
    public const double LeftoverValueShare = 0.99;

    // It makes stored surplus worth something even on an island where nothing has a price.
    private const double MinIslandPricePerKwh = 0.001;

    // As a share of the default shortfall penalty, which is a hundred times the site's highest price.
    private const double TieBreakShare = 1e-6;

    private readonly PlanRequest _request;
    private readonly SetPointVariables _setPointVariables;
    private readonly Dictionary<string, Bus> _buses;
    private readonly Dictionary<string, Asset> _nameplates;

    // In a two-stage program, the powers that all scenarios have in common. Null in any other plan.
    private readonly Dictionary<Label, Var>? _firstStagePowers;

    private PlanContext(PlanRequest request, PlanContext? firstStage, Dictionary<Label, Var>? firstStagePowers)
    {
        _request = request;
        _firstStagePowers = firstStagePowers;
        _nameplates = request.Site.Assets.ToDictionary(asset => asset.Id);

        var withNextDay = request.Site.Time.WithDayAfter(Periods.Reach);
        Site = request.Site.Idealised(withNextDay);
        Network = new Network(Site.Assets);
        Reserve = Site.Reserve;
        Model = firstStage?.Model ?? new LinearModel();
        PowerLevels = new PowerLevels(Model);
        _setPointVariables = new SetPointVariables(Model, request);
        TieBreakPerKwh = TieBreakShare * Site.Penalties.Shortfall;
        _buses = firstStage?.CopyBuses() ?? CreateBuses();
        OwedEnergy = new OwedEnergy(Site);
        Curves = new CurveRows(this);
        Cabinets = new CabinetUses(this);
        if (Site.Grid is { } grid)
        {
            var prices = Periods.Means(grid.BuyPrice).Concat(Periods.Means(grid.SellPrice));
            HasNegativePrices = prices.Min() + grid.Tariff.SurchargeRange(Site.Time).Min < 0;
            Meter = StateOf<GridState>(grid)?.Reading ?? grid.Tariff.Opening;
            Resale = firstStage?.Resale ?? (grid.Tariff.BansResale ? new ResaleFormulation() : null);
        }

        HeldReserve = EachPeriod(_ => new List<Var>());
        AreDecisionsMade = request.FixedDecisions is not null;
        if (!EndsRun)
            LaterPricePerKwh = TypicalPricePerKwh(withNextDay.Slice(Periods.Reach.Count, withNextDay.Count));
    }

    public LinearModel Model { get; }

    /// <summary>The site as the planner models it, with constant efficiencies in place of curves.</summary>
    public Site Site { get; }

    public Network Network { get; }

    public Reserve? Reserve { get; }

    /// <summary>For each period, the reserve that each store holds.</summary>
    public List<Var>[] HeldReserve { get; }

    /// <summary>
    /// Whether the set-points were chosen for other profiles than this site's. Only the supply, curtailment and
    /// shedding can then respond to the difference.
    /// </summary>
    public bool AreDecisionsMade { get; private init; }

    /// <summary>
    /// What a kWh is likely to cost after the last period. It values energy that is left in a store or still owed to a
    /// car.
    /// </summary>
    public double LaterPricePerKwh { get; }

    /// <summary>
    /// A cost too small to outweigh a real difference in price, but large enough for a solver to see.
    /// </summary>
    public double TieBreakPerKwh { get; }

    /// <summary>The billing meter when the window starts.</summary>
    public MeterReading Meter { get; } = MeterReading.Empty;

    /// <summary>Null unless the tariff bans resale.</summary>
    public ResaleFormulation? Resale { get; }

    public OwedEnergy OwedEnergy { get; }
    public PowerLevels PowerLevels { get; }

    public CurveRows Curves { get; }

    public CabinetUses Cabinets { get; }

    /// <summary>The cars that outlast the run, each with the energy that is left to be charged after it.</summary>
    public List<(OwedCar Car, Var Later)> OwedCars { get; } = [];

    /// <summary>Whether drawing energy can earn money.</summary>
    public bool HasNegativePrices { get; }

    public PlanRequest Request => _request;

    public PlanPeriods Periods => _request.Periods;

    public TimeGrid Window => Periods.Window;

    /// <summary>Whether the periods reach the end of the run.</summary>
    public bool EndsRun => Periods.End >= Site.Time.End;

    public double HoursLeftInRun => Periods.End.HoursUntil(Site.Time.End);

    public IEnumerable<CarState> ParkedCars => _request.States.Values.OfType<CarState>();

    /// <summary>Whether this is one solve of an <see cref="IteratedPlan"/>.</summary>
    public bool IsIterated => _request.OperatingKw is not null;

    public static PlanContext ForSinglePlan(PlanRequest request) =>
        new(request, firstStage: null, firstStagePowers: null);

    /// <summary>The first stage of a <see cref="TwoStageProgram"/>, whose powers all scenarios share.</summary>
    public static PlanContext ForFirstStage(PlanRequest request) =>
        new(request, firstStage: null, firstStagePowers: []);

    /// <summary>A context that adds to this first stage's model and powers, but only to copies of its buses.</summary>
    public PlanContext WithCopiedBuses() => new(_request, firstStage: this, _firstStagePowers);

    /// <summary>One scenario's second stage, which starts from this first stage's model, powers and buses.</summary>
    public PlanContext ForScenario(Site site) =>
        new(_request with { Site = site }, firstStage: this, _firstStagePowers) { AreDecisionsMade = true };

    /// <summary>An asset's state at the window's start, or null if it is as the twin starts it.</summary>
    public T? StateOf<T>(Asset asset)
        where T : AssetState => _request.States.GetValueOrDefault(asset.Id) as T;

    /// <summary>The asset with its efficiency curves, as the twin states it.</summary>
    public T Nameplate<T>(T asset)
        where T : Asset => (T)_nameplates[asset.Id];

    /// <summary>The share of its rating that faults leave an asset in each period.</summary>
    public double[] Availability(Asset asset) => Periods.Means(Site.Availability(asset.Id));

    public double Hours(int period) => Periods.Hours(period);

    /// <summary>Whether the plan is followed in a period, and not replaced before it.</summary>
    public bool IsFollowed(int period) => Periods.IsInWindow(period) && Periods.At(period) < _request.FollowedUntil;

    public T[] EachPeriod<T>(Func<int, T> make) => [.. Enumerable.Range(0, Periods.Count).Select(make)];

    public Bus BusNamed(string name) => _buses[name];

    public Bus BusOf(Asset asset) => _buses[Network.BusOf(asset)];

    /// <summary>Adds a power to the model and to its bus's balance, and returns its variable.</summary>
    public Var AddPower(ControlledPower power)
    {
        var variable = VariableFor(power);

        // Lowering a load supplies nothing. It lowers a draw, and so has the losses of a draw.
        var lossDirection = power.Asset is Load ? BusDirection.Draw : power.Direction;
        var busFactor = BusFactor(power.Asset, power.Period, lossDirection, power.Label.Owner);
        BusOf(power.Asset).AddDraw(power.Period, variable, power.Direction.Sign() * power.ShareOfPeriod * busFactor);
        if (Network.Circuit is not null)
        {
            // A line must carry the whole power of a car, however short its part of the period.
            var share = IsFollowed(power.Period) && power.Taps is not { Count: > 1 } ? 1 : power.ShareOfPeriod;
            AddToCircuit(power.Asset, power.Period, variable, power.Direction.Sign() * share * busFactor, power.Taps);
        }
        return variable;
    }

    /// <summary>Adds a draw that is no set-point to an asset's bus, as kW there for each unit of a variable.</summary>
    /// <param name="asset">The asset that draws it.</param>
    /// <param name="period">The period of the plan.</param>
    /// <param name="variable">Null for a fixed draw.</param>
    /// <param name="kw">It is negative for a supply.</param>
    public void AddDraw(Asset asset, int period, Var? variable, double kw)
    {
        if (variable is { } present)
            BusOf(asset).AddDraw(period, present, kw);
        else
            BusOf(asset).AddFixedDraw(period, kw);
        AddToCircuit(asset, period, variable, kw, taps: null);
    }

    /// <summary>Among equal plans, makes a store use a power as early as it can, and so in one stretch.</summary>
    public void PreferEarly(Asset store, Var power, int period)
    {
        var lateness = Periods.Start.HoursUntil(Periods.At(period)) / Periods.Start.HoursUntil(Periods.End);
        Model.AddTieBreak(power, Hurry(store, charger: 0) * TieBreakPerKwh * lateness * Hours(period));
    }

    /// <summary>
    /// Each further store and charger is in a little less of a hurry, so that like ones charge in turn.
    /// </summary>
    public double Hurry(Asset asset, int charger)
    {
        var (place, places) = (charger, 0);
        foreach (var other in Site.Assets)
        {
            if (other.Id == asset.Id)
                place += places;
            places += other.StoreCount;
        }

        return 1 - ((double)place / Math.Max(place + 1, places));
    }

    /// <summary>Tells a store's bus that its powers flow for only this part of their period.</summary>
    public void AddPartialDraws(Asset asset, string owner, StorePowers powers, Instant from, Instant to)
    {
        var bus = BusOf(asset);
        var share = from.HoursUntil(to) / Hours(powers.Period);
        void Add(Var power, BusDirection direction)
        {
            var factor = direction.Sign() * BusFactor(asset, powers.Period, direction, owner);
            bus.AddPartialDraw(powers.Period, new PartialDraw(power, factor, from, to, share));
        }

        Add(powers.Charge, BusDirection.Draw);
        if (powers.Discharge is { } discharge)
            Add(discharge, BusDirection.Supply);
    }

    /// <summary>In an iterated plan, the size of the power at which an asset or car last ran in this period.</summary>
    public double? OperatingKw(string owner, int period, BusDirection direction)
    {
        if (_request.OperatingKw is not { } operatingKw)
            return null;
        return operatingKw.TryGetValue(new OperatingPoint(owner, period, direction), out var kw) ? kw : null;
    }

    /// <summary>
    /// The power on the bus for each kW at an asset's terminals, given the losses in its connection. The owner is a
    /// car's id, or by default the asset's own.
    /// </summary>
    public double BusFactor(Asset asset, int period, BusDirection direction, string? owner = null)
    {
        if (asset.Connection is not { } connection)
            return 1;

        var efficiency = connection.Efficiency;
        if (OperatingKw(owner ?? asset.Id, period, direction) is { } kw && Nameplate(asset).Connection is { } withCurve)
            efficiency = withCurve.EfficiencyAt(kw);
        return direction == BusDirection.Draw ? 1 / efficiency : efficiency;
    }

    /// <summary>
    /// A store's linear charging model in one period. In an iterated plan, its efficiencies are those of the
    /// nameplate's curves at the powers at which it last ran.
    /// </summary>
    public ChargingModel ChargingAt(ChargingModel linear, Func<ChargingModel> nameplate, string owner, int period)
    {
        var charging = linear;
        if (OperatingKw(owner, period, BusDirection.Draw) is { } chargeKw)
            charging = charging with { ChargeEfficiency = nameplate().StoredKw(chargeKw) / chargeKw };
        if (OperatingKw(owner, period, BusDirection.Supply) is { } dischargeKw)
            charging = charging with { DischargeEfficiency = -dischargeKw / nameplate().StoredKw(-dischargeKw) };
        return charging;
    }

    private void AddToCircuit(Asset asset, int period, Var? variable, double kw, IReadOnlyList<TapShare>? taps)
    {
        if (Network.Circuit?.TapOf(asset) is not { } own)
            return;

        // To lower a load takes reactive power away too, while any other supply absorbs some.
        var lowersLoad = asset is Load && variable is not null && kw < 0;
        foreach (var (tap, share) in taps ?? [new TapShare(own, Share: 1)])
        {
            var kva = lowersLoad ? -tap.KvaAt(-kw * share) : tap.KvaAt(kw * share);
            BusOf(asset).AddCircuitDraw(period, new CircuitDraw(asset.Id, variable, tap, kva));
        }
    }

    private Var VariableFor(ControlledPower power)
    {
        if (_firstStagePowers is not null && _firstStagePowers.TryGetValue(power.Label, out var shared))
            return shared;

        var variable = _setPointVariables.Add(power);
        _firstStagePowers?.Add(power.Label, variable);
        return variable;
    }

    private Dictionary<string, Bus> CreateBuses()
    {
        var buses = new Dictionary<string, Bus> { [Network.MainBus] = new Bus(Island.Id, Model, Periods) };
        foreach (var feeder in Network.Feeders)
            buses.Add(feeder.To, new Bus(feeder.To, Model, Periods));
        return buses;
    }

    private Dictionary<string, Bus> CopyBuses() => _buses.ToDictionary(bus => bus.Key, bus => bus.Value.Copy());

    /// <summary>The median price of importing a kWh in these steps, with the price of its emissions.</summary>
    private double TypicalPricePerKwh(TimeGrid steps)
    {
        if (Site.Grid is not { } grid)
        {
            // An island has no price, so half of its dearest kWh stands in. That fills a store from surplus, but not
            // from fuel.
            var highestRate = Site.Assets.Max(asset => asset.MaxPricePerKwh(steps, Site.EmissionPrices));
            return (highestRate / 2) + MinIslandPricePerKwh;
        }

        var prices = grid.BuyPrices(steps, _request.MonthPlan?.Meter ?? Meter, Site.Time);
        var medianPrice = prices.Order().ElementAt(steps.Count / 2);
        return Math.Max(0, medianPrice + grid.Footprint.CostPerKwh(Site.EmissionPrices));
    }
}
