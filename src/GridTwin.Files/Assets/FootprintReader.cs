namespace GridTwin.Files;

/// <summary>Reads the environmental cost and the emissions of a kWh from the grid, a generator or gas.</summary>
internal static class FootprintReader
{
    public static Footprint Read(Section section)
    {
        var ecoCostPerKwh = section.Number("eco_cost_per_kwh", Bounds.NotNegative, fallback: 0);
        var kgPerKwh = ReadByPollutant(section.Optional("emissions_kg_per_kwh"));
        return new Footprint(ecoCostPerKwh, kgPerKwh);
    }

    /// <summary>Reads a map from pollutants' names to numbers, such as <c>{co2: 0.4, nox: 0.001}</c>.</summary>
    public static Dictionary<string, double> ReadByPollutant(Field? field)
    {
        var numbers = new Dictionary<string, double>();
        foreach (var (pollutant, number) in field?.AsNamed() ?? [])
            numbers.Add(pollutant, number.AsNumber(Bounds.NotNegative));
        return numbers;
    }
}
