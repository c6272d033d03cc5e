using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using InfluxDB.Client.Core.Exceptions;

namespace GridTwin.Reporting;

/// <summary>Classifies failed requests to InfluxDB, and says what the user can do about them.</summary>
internal static partial class InfluxErrors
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

    public static bool IsTooLarge(Exception exception) => StatusOf(exception) == HttpStatusCode.RequestEntityTooLarge;

    /// <summary>Whether the server objects to points of a batch, and may well take the next one.</summary>
    public static bool IsRejection(Exception exception) =>
        StatusOf(exception) is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity;

    /// <summary>Null unless the server's message has the count.</summary>
    public static int? DroppedPoints(Exception exception) =>
        DroppedCount().Match(exception.Message) is { Success: true } match
            ? int.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture)
            : null;

    /// <summary>The server's own count is left out, since it is that of a single batch.</summary>
    public static string CauseOf(Exception exception, TimeSpan askedPause)
    {
        var cause = DroppedCount().Replace(exception.Message, "").TrimEnd('.', '\n');
        if (cause.Length == 0)
            cause = $"status {(int)StatusOf(exception)}";

        var pause = Duration.FromSeconds(Math.Ceiling(askedPause.TotalSeconds));
        return pause > Duration.Zero ? $"{cause}, and it asks for a pause of {Text.Span(pause)}" : cause;
    }

    /// <summary><paramref name="bucketOptions"/> are the command's options that choose the bucket.</summary>
    public static string FixFor(Exception exception, string bucketOptions) =>
        StatusOf(exception) switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                "Set INFLUX_TOKEN, or for 1.x INFLUX_USERNAME and INFLUX_PASSWORD.",
            HttpStatusCode.NotFound => $"Check the URL, {bucketOptions}.",
            HttpStatusCode.RequestEntityTooLarge =>
                "Raise the server's limit on a request's size: one point exceeds it.",
            HttpStatusCode.TooManyRequests => "Try again later, or allow more time with --influx-wait.",
            _ when exception.Message.Contains("type conflict", StringComparison.Ordinal) =>
                "The bucket holds that field with another type. Choose another bucket with --influx-bucket.",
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

    [GeneratedRegex(@" dropped=(?<count>[0-9]{1,9})\b")]
    private static partial Regex DroppedCount();
}
