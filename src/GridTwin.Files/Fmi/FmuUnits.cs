namespace GridTwin.Files;

/// <summary>A value in this unit, times the factor and plus the offset, is in the twin's unit.</summary>
internal sealed record FmuUnit(string Name, double Factor, double Offset = 0);

/// <summary>The units in which an FMU may have each value, spelt as Modelica and Simulink spell them.</summary>
internal static class FmuUnits
{
    private static readonly FmuUnit[] Power = [new("W", 1e-3), new("kW", 1), new("MW", 1e3)];
    private static readonly FmuUnit[] Irradiance = [new("W/m2", 1), new("kW/m2", 1e3)];
    private static readonly FmuUnit[] Speed = [new("m/s", 1), new("km/h", 1 / 3.6)];
    private static readonly FmuUnit[] Fraction = [new("1", 1), new("%", 0.01)];
    private static readonly FmuUnit[] Temperature =
    [
        new("K", 1, Offset: -273.15),
        new("degC", 1),
        new("degF", 5 / 9.0, Offset: -160 / 9.0),
    ];
    private static readonly FmuUnit[] Energy =
    [
        new("J", 1 / 3.6e6),
        new("kJ", 1 / 3.6e3),
        new("MJ", 1 / 3.6),
        new("Wh", 1e-3),
        new("kWh", 1),
        new("MWh", 1e3),
    ];

    /// <summary>The twin's keys end in their unit, and those without one are fractions.</summary>
    public static FmuUnit[] For(string key) =>
        key.Split('_')[^1] switch
        {
            "kw" => Power,
            "kwh" => Energy,
            "m2" => Irradiance,
            "c" => Temperature,
            "s" => Speed,
            _ => Fraction,
        };

    /// <summary>Null if the unit is not one of the key's. Only a fraction may have no unit.</summary>
    public static FmuUnit? Find(string key, string? unit)
    {
        var units = For(key);
        if (unit is null or "-")
            return units == Fraction ? Fraction[0] : null;

        var plain = string.Concat(unit.Where(letter => !".*^() ".Contains(letter, StringComparison.Ordinal)))
            .Replace("°", "deg", StringComparison.Ordinal)
            .Replace('²', '2');
        return Array.Find(units, known => known.Name == plain);
    }
}
