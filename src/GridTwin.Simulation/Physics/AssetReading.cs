namespace GridTwin.Simulation;

/// <summary>An asset's answer to an instruction: what it does from now on, and what has just happened to it.</summary>
internal sealed class AssetReading
{
    /// <summary>Signed by the asset's own convention, so that a generator's output is positive.</summary>
    public double PowerKw { get; set; }

    public AssetState? State { get; set; }

    public Breach? Breach { get; set; }

    public Flexibility? Flexibility { get; set; }

    public Headroom? Headroom { get; set; }

    /// <summary>For a car or a vehicle at a cabinet.</summary>
    public CabinetRequest? CabinetRequest { get; set; }

    /// <summary>For a panel, and for a grid connection that has a voltage.</summary>
    public LineLoading? Loading { get; set; }

    /// <summary>For a panel or a grid connection that has a breaker or fuse.</summary>
    public ProtectionReading? Protection { get; set; }

    /// <summary>When the asset next needs an instruction, even if its set-point stays the same.</summary>
    public Instant NextChange { get; private set; } = Instant.MaxValue;

    /// <summary>A car has left, and its actor stops.</summary>
    public bool IsGone { get; set; }

    /// <summary>A car has what it truly needs, whatever its driver stated.</summary>
    public bool HasReachedTarget { get; set; }

    /// <summary>For a parked car, the state of its session a given number of hours after this reading.</summary>
    public Func<double, SessionOutcome>? SessionAfter { get; set; }

    /// <summary>Amounts per hour, which hold until the next reading.</summary>
    public List<(Quantity Quantity, double PerHour)> Rates { get; } = [];

    /// <summary>Null if nothing has happened, as in most readings. Asking for one of its lists creates it.</summary>
    public AssetNews? News { get; private set; }

    /// <inheritdoc cref="AssetNews.Amounts"/>
    public List<(Quantity Quantity, double Amount)> Amounts => OpenNews().Amounts;

    /// <summary>An amount of money is falling due, which only the next reading will report.</summary>
    public bool IsRunningUpAmounts { get; set; }

    /// <summary>
    /// Levels, as functions of the hours since this reading. They are called on another thread, so they must not
    /// capture mutable state.
    /// </summary>
    public List<(Quantity Quantity, Func<double, double> After)> Levels { get; } = [];

    public List<RunEvent> Events => OpenNews().Events;

    public List<Violation> Violations => OpenNews().Violations;

    public List<SessionOutcome> Outcomes => OpenNews().Outcomes;

    /// <inheritdoc cref="AssetNews.Arrivals"/>
    public List<CarPhysics> Arrivals => OpenNews().Arrivals;

    public void AddFinalShortfall(FinalShortfall? shortfall)
    {
        if (shortfall is null)
            return;

        Amounts.Add((Quantity.FinalShortfallKwh, shortfall.Kwh));
        Violations.Add(shortfall.Violation);
    }

    /// <summary>The amount an hour of one quantity, until the next reading.</summary>
    public double RateOf(Quantity quantity)
    {
        foreach (var rate in Rates)
        {
            if (rate.Quantity == quantity)
                return rate.PerHour;
        }

        return quantity == Quantity.EnergyKwh ? PowerKw : 0;
    }

    public void WakeAt(Instant time) => NextChange = Instant.Min(NextChange, time);

    public void WakeAfter(Instant now, double hours) => WakeAt(now.PlusHours(hours));

    private AssetNews OpenNews() => News ??= new AssetNews();
}
