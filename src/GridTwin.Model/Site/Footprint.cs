namespace GridTwin.Model;

/// <summary>What a kWh from the grid or a generator does to the environment.</summary>
internal sealed record Footprint(double EcoCostPerKwh, IReadOnlyDictionary<string, double> KgPerKwh)
{
    /// <summary>The part of its cost that the objective counts.</summary>
    public double CostPerKwh(EmissionPrices prices)
    {
        var ecoCost = prices.CountsEcoCosts ? EcoCostPerKwh : 0;
        var emissionCost = prices.CountsEmissions
            ? KgPerKwh.Sum(pollutant => pollutant.Value * prices.PerKg(pollutant.Key))
            : 0;
        return ecoCost + emissionCost;
    }
}
