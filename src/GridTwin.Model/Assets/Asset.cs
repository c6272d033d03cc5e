namespace GridTwin.Model;

/// <summary>The nameplate of one thing on the site, and how its flows are priced.</summary>
internal abstract record Asset(string Id)
{
    /// <summary>The <c>type</c> in the twin file.</summary>
    public abstract string Type { get; }

    /// <summary>An outside program that simulates the asset in place of the built-in physics.</summary>
    public OutsideProgram? PlantProgram { get; init; }

    /// <summary>An FMU that simulates the asset in place of the built-in physics.</summary>
    public Fmu? Fmu { get; init; }

    /// <summary>The bus that it is connected to. Null means the grid's bus.</summary>
    public string? Bus { get; init; }

    /// <summary>Null where its terminals are directly on the bus. In a car park, each charger has one.</summary>
    public Connection? Connection { get; init; }

    /// <summary>The phases that it is on, or for the grid and a panel the lines that it has. Null means all.</summary>
    public Wiring? Phases { get; init; }

    /// <summary>The reactive power that it absorbs for each kW, whichever way that flows.</summary>
    public double KvarPerKw { get; init; }

    /// <summary>The cabinet of a vehicle, or those among which a car park's chargers are dealt in turn.</summary>
    public IReadOnlyList<string> CabinetIds { get; init; } = [];

    public double FixedCostPerH { get; init; }

    /// <summary>The maximum power at its terminals in either direction. Infinite if the nameplate gives none.</summary>
    public virtual double RatingKw => double.PositiveInfinity;

    /// <summary>The lowest and the highest set-point that its nameplate allows.</summary>
    public virtual (double Lowest, double Highest) SetPointRangeKw => (-RatingKw, RatingKw);

    /// <summary>Whether it is wired to lines, and so takes <see cref="Phases"/>.</summary>
    public virtual bool HasPhases => true;

    /// <summary>How many stores with a state of charge it has. A car park has one at each charger.</summary>
    public virtual int StoreCount => 0;

    /// <summary>Whether what it draws is stored, and so could also be drawn at another time.</summary>
    public bool StoresEnergy => StoreCount > 0 || Storage is not null;

    /// <summary>
    /// 1 if its positive power draws from its bus, −1 if it supplies the bus, and 0 if it does neither.
    /// </summary>
    public virtual int DrawSign => 1;

    /// <summary>The user's price for a kWh that the asset should have had and did not get.</summary>
    public virtual double? StatedPenaltyPerKwh => null;

    /// <summary>
    /// How its stored energy follows from its power. Null if it has no level that meters could check.
    /// </summary>
    public virtual StorageModel? Storage => null;

    /// <summary>The parameters of its <see cref="Storage"/> that calibration fits, the least important last.</summary>
    public virtual IReadOnlyList<Tunable> Tunables() => [];

    /// <summary>The least power at which it runs in the direction of a set-point, as a magnitude.</summary>
    public virtual double MinKwToward(double setPointKw) => 0;

    /// <summary>The energies that it buys or sells at prices that change with time.</summary>
    public virtual IReadOnlyList<PricedFlow> PricedFlows() => [];

    /// <summary>The most that a kWh can cost or earn here. The default <see cref="Penalties"/> build on it.</summary>
    public virtual double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices) => 0;

    /// <summary>A copy with each of its profiles replaced.</summary>
    public virtual Asset MapProfiles(ProfileChange change) => this;

    /// <summary>A copy in which these physical effects are switched off.</summary>
    public virtual Asset WithoutEffects(PlantEffects effects) =>
        this with
        {
            PlantProgram = effects.KeepUnlessRemoved(PlantEffects.Programs, PlantProgram),
            Fmu = effects.KeepUnlessRemoved(PlantEffects.Programs, Fmu),
            Connection = Connection?.WithoutEffects(effects),
        };

    /// <summary>Null for a charger, or a vehicle, that has its power and its plug to itself.</summary>
    public string? CabinetAt(int charger = 0) => CabinetIds.Count == 0 ? null : CabinetIds[charger % CabinetIds.Count];

    /// <summary>The power at the bus for a draw at the terminals, with the connection's losses.</summary>
    public double BusKw(double drawKw) => Connection?.BusKw(drawKw) ?? drawKw;

    /// <summary>An empty trace, holding whatever inputs <see cref="AddToLedger"/> needs step by step.</summary>
    public virtual AssetTrace NewTrace(TimeGrid steps) => new(steps.Count);

    /// <summary>Prices a trace, whether it was planned or realised.</summary>
    public abstract void AddToLedger(AssetTrace trace, Ledger ledger);
}
