namespace GridTwin.Planning;

/// <summary>
/// Cars that are forecast, not known. They are planned as one, and their number may be fractional. No two cohorts of a
/// car park share both their arrival and their departure.
/// </summary>
internal sealed record ForecastCohort(string ParkId, Instant Arrival, Instant Departure, double Cars, double EnergyKwh)
{
    /// <summary>Null if its drivers keep to their departure.</summary>
    public DepartureRisk? Risk { get; init; }
}
