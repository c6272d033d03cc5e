using GridTwin.Reporting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace GridTwin.Cli;

/// <summary>Exports GridTwin's own traces and metrics, as the standard OpenTelemetry variables configure it.</summary>
internal static class TelemetryExport
{
    private const int GrpcPort = 4317;

    private static readonly string[] Signals = ["TRACES", "METRICS"];

    /// <summary>Returns null unless a variable names an endpoint. Disposing the result sends what is left.</summary>
    public static IDisposable? StartIfConfigured()
    {
        if ("true".Equals(Variable("OTEL_SDK_DISABLED"), StringComparison.OrdinalIgnoreCase))
            return null;

        var exportsTraces = IsExported("TRACES");
        var exportsMetrics = IsExported("METRICS");
        return exportsTraces || exportsMetrics ? Start(exportsTraces, exportsMetrics) : null;
    }

    private static OpenTelemetrySdk Start(bool exportsTraces, bool exportsMetrics) =>
        OpenTelemetrySdk.Create(builder =>
        {
            builder.Services.AddSingleton(Settings());
            builder
                .ConfigureResource(DescribeService)
                .WithTracing(tracing => tracing.AddSource(exportsTraces ? [Telemetry.Name] : []))
                .WithMetrics(meters => meters.AddMeter(exportsMetrics ? [Telemetry.Name] : []))
                .UseOtlpExporter();
        });

    /// <summary>
    /// The library's default protocol is gRPC, which an HTTP collector drops in silence. The standard's default is
    /// HTTP, so that is used unless the endpoint is on gRPC's port or a variable names the protocol.
    /// </summary>
    private static IConfiguration Settings()
    {
        var settings = new ConfigurationBuilder().AddEnvironmentVariables().AddInMemoryCollection().Build();
        foreach (var signal in Signals.Where(signal => Setting(signal, "PROTOCOL") is null))
        {
            var isGrpc =
                Uri.TryCreate(Setting(signal, "ENDPOINT"), UriKind.Absolute, out var url) && url.Port == GrpcPort;
            settings[$"OTEL_EXPORTER_OTLP_{signal}_PROTOCOL"] = isGrpc ? "grpc" : "http/protobuf";
        }

        return settings;
    }

    private static void DescribeService(ResourceBuilder resource)
    {
        var name = Variable("OTEL_SERVICE_NAME") ?? "gridtwin";
        resource.AddService(name, serviceVersion: Provenance.Version).AddEnvironmentVariableDetector();
    }

    private static bool IsExported(string signal) =>
        Setting(signal, "ENDPOINT") is not null && Variable($"OTEL_{signal}_EXPORTER") != "none";

    private static string? Setting(string signal, string name) =>
        Variable($"OTEL_EXPORTER_OTLP_{signal}_{name}") ?? Variable($"OTEL_EXPORTER_OTLP_{name}");

    private static string? Variable(string name)
    {
        var value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }
}
