namespace GridTwin.Reporting;

/// <summary>
/// A bucket of an InfluxDB server, and how long to retry a request to it. Credentials are read from the environment
/// when they are needed, and are never kept here.
/// </summary>
internal sealed record InfluxTarget(Uri Url, string Bucket, string? Organisation, TimeSpan RetryFor)
{
    public const string DefaultBucket = "gridtwin";

    /// <summary>A pause that the server asks for is kept up to this length, even beyond the time for retries.</summary>
    public TimeSpan LongestAskedPause { get; init; }

    /// <summary>The user is told once a request has been delayed for this long.</summary>
    public TimeSpan WarnAfter { get; init; } = TimeSpan.FromSeconds(15);
}
