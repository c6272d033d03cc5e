namespace GridTwin.Reporting;

/// <summary>
/// A bucket of an InfluxDB server, and how long to retry a request to it. Credentials are read from the environment
/// when they are needed, and are never kept here.
/// </summary>
internal sealed record InfluxTarget(Uri Url, string Bucket, string? Organisation, TimeSpan RetryFor)
{
    public const string DefaultBucket = "gridtwin";
}
