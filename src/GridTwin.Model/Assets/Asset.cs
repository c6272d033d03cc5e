namespace GridTwin.Model;

/// <summary>The nameplate of one thing on the site, and how its flows are priced.</summary>
internal abstract record Asset(string Id)
{
    /// <summary>The <c>type</c> in the twin file.</summary>
    public abstract string Type { get; }

    /// <summary>Plays the asset in place of the built-in physics.</summary>
    public OutsideProgram? PlantProgram { get; init; }

    /// <summary>Null is the grid's bus.</summary>
    public string? Bus { get; init; }

    /// <summary>Null where its terminals are on the bus. In a car park, each charger has one.</summary>
    public Connection? Connection { get; init; }

    public double FixedCostPerH { get; init; }

    /// <summary>The most that flows through its terminals in either direction, where its nameplate tells.</summary>
    public virtual double RatingKw => double.PositiveInfinity;

    /// <summary>1 where the asset's positive power draws from its bus, −1 where it supplies it, and 0 where it does neither.</summary>
    public virtual int DrawSign => 1;

    /// <summary>The user's price for a kWh that the asset should have had and did not get.</summary>
    public virtual double? StatedPenaltyPerKwh => null;

    /// <summary>Null where it has no level that meters could check.</summary>
    public virtual StorageModel? Storage => null;

    /// <summary>The most that a kWh can cost or earn here. The default penalty is a hundred times the site's highest.</summary>
    public virtual double HighestRate(TimeGrid time, EmissionPrices emissionPrices) => 0;

    public virtual Asset MapProfiles(ProfileChange change) => this;

    public virtual Asset Without(PlantEffects effects) =>
        this with
        {
            PlantProgram = effects.Keep(PlantEffects.Programs, PlantProgram),
            Connection = Connection?.Without(effects),
        };

    public double BusKw(double drawKw) => Connection?.BusKw(drawKw) ?? drawKw;

    /// <summary>An empty trace, holding whatever inputs <see cref="Account"/> needs step by step.</summary>
    public virtual AssetTrace NewTrace(TimeGrid steps) => new(steps.Count);

    /// <summary>Prices a trace, whether it was planned or realised.</summary>
    public abstract void Account(AssetTrace trace, Ledger ledger);
}
