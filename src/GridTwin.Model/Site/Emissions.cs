namespace GridTwin.Model;

internal sealed record EmissionPrices(double DefaultPerKg, IReadOnlyDictionary<string, double> ByPollutant)
{
    public bool CountsEcoCosts { get; init; } = true;

    public bool CountsEmissions { get; init; } = true;

    public double PerKg(string pollutant) => ByPollutant.GetValueOrDefault(pollutant, DefaultPerKg);
}

/// <summary>What a kWh from the grid or a generator does to the environment.</summary>
internal sealed record Footprint(double EcoCostPerKwh, IReadOnlyDictionary<string, double> KgPerKwh)
{
    /// <summary>The part that the objective counts.</summary>
    public double CostPerKwh(EmissionPrices prices) =>
        (prices.CountsEcoCosts ? EcoCostPerKwh : 0)
        + (prices.CountsEmissions ? KgPerKwh.Sum(pollutant => pollutant.Value * prices.PerKg(pollutant.Key)) : 0);
}
