namespace GridTwin.Planning;

/// <summary>
/// The expected cost of a kWh that a car still lacks at an instant, since its driver may have left by then. It never
/// falls with time.
/// </summary>
internal delegate double DepartureRisk(Instant time);
