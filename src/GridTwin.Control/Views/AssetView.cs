namespace GridTwin.Api;

/// <summary>One asset as it is now. A reading that its type does not have is null.</summary>
public sealed record AssetView
{
    public required string Id { get; init; }

    public required string Type { get; init; }

    /// <summary>Null means the grid's bus.</summary>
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
