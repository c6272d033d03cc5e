namespace GridTwin.Model;

/// <summary>The price of each pollutant, and whether environmental costs count towards the objective.</summary>
internal sealed record EmissionPrices(double DefaultPerKg, IReadOnlyDictionary<string, double> ByPollutant)
{
    public bool CountsEcoCosts { get; init; } = true;

    public bool CountsEmissions { get; init; } = true;

    public double PerKg(string pollutant) => ByPollutant.GetValueOrDefault(pollutant, DefaultPerKg);
}
