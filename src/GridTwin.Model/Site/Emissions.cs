namespace GridTwin.Model;

internal sealed record EmissionPrices(double DefaultPerKg, IReadOnlyDictionary<string, double> ByPollutant)
{
    public double PerKg(string pollutant) => ByPollutant.GetValueOrDefault(pollutant, DefaultPerKg);
}

/// <summary>What a kWh from the grid or a generator does to the environment.</summary>
internal sealed record Footprint(double EcoCostPerKwh, IReadOnlyDictionary<string, double> KgPerKwh)
{
    public double CostPerKwh(EmissionPrices prices) => EcoCostPerKwh + KgPerKwh.Sum(pollutant => pollutant.Value * prices.PerKg(pollutant.Key));
}
