namespace GridTwin.Api;

/// <summary>All that a controller is shown. Outside programs get the same as JSON, with names in snake case.</summary>
public sealed record SiteView
{
    /// <summary>The version of the protocol. Later releases add members, and change none.</summary>
    public int Protocol { get; } = 1;

    public required DateTimeOffset Time { get; init; }

    /// <summary>When the run ends.</summary>
    public required DateTimeOffset End { get; init; }

    /// <summary>Null on an island.</summary>
    public required GridView? Grid { get; init; }

    /// <summary>All but the grid and the car parks, in the twin's order.</summary>
    public required IReadOnlyList<AssetView> Assets { get; init; }

    /// <summary>The parked cars, in order of arrival.</summary>
    public required IReadOnlyList<CarView> Cars { get; init; }

    public required ForecastView Forecast { get; init; }
}

/// <summary>In an outage both limits are 0.</summary>
public sealed record GridView
{
    public required double ImportLimitKw { get; init; }

    public required double ExportLimitKw { get; init; }

    /// <summary>The month's highest step-mean import so far. It is followed only where there is a demand charge.</summary>
    public required double MonthPeakKw { get; init; }
}

public sealed record AssetView
{
    public required string Id { get; init; }

    public required string Type { get; init; }

    /// <summary>Null is the grid's bus.</summary>
    public string? Bus { get; init; }

    /// <summary>What it draws from its bus if it is given no set-point. Supply is negative.</summary>
    public required double FreeDrawKw { get; init; }

    /// <summary>The lowest set-point that it can follow now, in its own sign.</summary>
    public required double MinKw { get; init; }

    public required double MaxKw { get; init; }

    public double? Soc { get; init; }

    public double? CapacityKwh { get; init; }

    public double? PressureBar { get; init; }

    public bool? IsOn { get; init; }
}

public sealed record CarView
{
    /// <summary>As in a schedule: <c>lot/car1</c>.</summary>
    public required string Id { get; init; }

    public required DateTimeOffset Arrival { get; init; }

    /// <summary>As the driver stated it.</summary>
    public required DateTimeOffset Departure { get; init; }

    /// <summary>What it still needs to reach its target, at the meter.</summary>
    public required double NeededKwh { get; init; }

    /// <summary>Negative where it can discharge.</summary>
    public required double MinKw { get; init; }

    /// <summary>What it can take now, after taper and faults.</summary>
    public required double MaxKw { get; init; }

    /// <summary>Below this its charger gives nothing.</summary>
    public required double MinChargeKw { get; init; }

    /// <summary>Null for a car known only by its energy.</summary>
    public double? Soc { get; init; }
}

/// <summary>One value a step for the next 24 hours, or to the end of the run, beginning with the present step.</summary>
public sealed record ForecastView
{
    public required DateTimeOffset Start { get; init; }

    public required double StepHours { get; init; }

    /// <summary>The grid's series are empty on an island.</summary>
    public required IReadOnlyList<double> BuyPrice { get; init; }

    public required IReadOnlyList<double> SellPrice { get; init; }

    public required IReadOnlyList<double> ImportLimitKw { get; init; }

    /// <summary>By id: the demand of each load, and what each renewable has available.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<double>> PowerKw { get; init; }

    /// <summary>Cars that are known ahead and have not yet come.</summary>
    public required IReadOnlyList<CarView> Bookings { get; init; }
}
