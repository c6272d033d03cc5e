namespace GridTwin.Files;

/// <summary>A unit of a file's values, and how they convert to the twin's own unit.</summary>
/// <param name="Name">The unit as a twin spells it.</param>
/// <param name="Factor">What a value is multiplied by.</param>
internal sealed record Unit(string Name, double Factor)
{
    /// <summary>The twin's own unit, which needs no conversion.</summary>
    public static Unit Native { get; } = new(Name: "", Factor: 1);

    /// <summary>Whether a value is the energy in an interval, and so is also divided by the interval's hours.</summary>
    public bool IsPerInterval { get; init; }

    /// <summary>Added after the factor, for temperatures.</summary>
    public double Offset { get; init; }

    public string? Currency { get; init; }

    /// <summary>True for a spelling such as <c>MWh</c> that is read as a price, but could be an energy.</summary>
    public bool IsAmbiguous { get; init; }

    public double Convert(double value, Duration interval)
    {
        var hours = IsPerInterval ? interval.TotalHours : 1;
        return (value * Factor / hours) + Offset;
    }
}
