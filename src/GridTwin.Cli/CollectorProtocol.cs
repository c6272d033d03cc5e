using System.Net;

namespace GridTwin.Cli;

/// <summary>Finds out whether an OpenTelemetry collector takes gRPC or HTTP. It drops the other in silence.</summary>
internal static class CollectorProtocol
{
    public const string Grpc = "grpc";
    public const string Http = "http/protobuf";

    private const int GrpcPort = 4317;
    private const int HttpPort = 4318;
    private const string GrpcMediaType = "application/grpc";
    private const string ExportMethod = "/opentelemetry.proto.collector.trace.v1.TraceService/Export";

    // A flag and a length of zero.
    private const int EmptyMessageBytes = 5;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>Goes by the standard's ports, and on any other port asks the collector.</summary>
    public static async Task<string> OfAsync(string? endpoint)
    {
        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
            return Http;
        if (url.Port is GrpcPort or HttpPort)
            return url.Port == GrpcPort ? Grpc : Http;
        return await AnswersGrpcAsync(url).ConfigureAwait(false) ? Grpc : Http;
    }

    /// <summary>A gRPC server answers in its own media type, even if it refuses the call.</summary>
    private static async Task<bool> AnswersGrpcAsync(Uri url)
    {
        using var client = new HttpClient { Timeout = Patience };
        using var export = new HttpRequestMessage(HttpMethod.Post, new Uri(url, ExportMethod))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new ByteArrayContent(new byte[EmptyMessageBytes])
            {
                Headers = { ContentType = new(GrpcMediaType) },
            },
        };
        try
        {
            using var response = await client
                .SendAsync(export, HttpCompletionOption.ResponseHeadersRead)
                .ConfigureAwait(false);
            return response.Content.Headers.ContentType?.MediaType?.StartsWith(GrpcMediaType, StringComparison.Ordinal)
                == true;
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException)
        {
            return false;
        }
    }
}
