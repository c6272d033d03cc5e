namespace GridTwin.Reporting;

/// <summary>Points did not reach InfluxDB.</summary>
/// <param name="Message">How many, why, and what to do.</param>
/// <param name="StoredAtStart">This many points from the first were all stored, so another try may skip them.</param>
internal sealed record UnsentPoints(string Message, int StoredAtStart);
