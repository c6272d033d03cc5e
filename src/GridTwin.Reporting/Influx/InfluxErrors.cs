using System.Net;
using InfluxDB.Client.Core.Exceptions;

namespace GridTwin.Reporting;

/// <summary>Classifies failed requests to InfluxDB, and says what the user can do about them.</summary>
internal static class InfluxErrors
{
    private const HttpStatusCode NoResponse = 0;

    public static bool IsRequestFailure(Exception exception) =>
        exception is InfluxException or HttpRequestException or OperationCanceledException or TimeoutException;

    /// <summary>Whether the same request may succeed later.</summary>
    public static bool IsTransient(Exception exception)
    {
        if (!IsRequestFailure(exception))
            return false;

        var status = StatusOf(exception);
        var isServerError = status >= HttpStatusCode.InternalServerError;
        return isServerError || status is NoResponse or HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests;
    }

    /// <summary><paramref name="bucketOptions"/> are the command's options that choose the bucket.</summary>
    public static string FixFor(Exception exception, string bucketOptions) =>
        StatusOf(exception) switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                "Set INFLUX_TOKEN, or for 1.x INFLUX_USERNAME and INFLUX_PASSWORD.",
            HttpStatusCode.NotFound => $"Check the URL, {bucketOptions}.",
            HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity =>
                "Check --influx-org, and that the bucket's retention reaches back to the simulated dates.",
            _ => "Check that it is running and that the URL is right.",
        };

    private static HttpStatusCode StatusOf(Exception exception) =>
        exception switch
        {
            InfluxException influx => (HttpStatusCode)influx.Status,
            HttpRequestException { StatusCode: { } status } => status,
            _ => NoResponse,
        };
}
