using OpenTelemetry;
using OpenTelemetry.Resources;

namespace GridTwin.Cli;

internal static class TelemetryExport
{
    /// <summary>Null, at no cost, unless the standard variables name an endpoint. Disposing it sends what is left.</summary>
    public static IDisposable? StartIfAsked()
    {
        var (traces, metrics) = (IsAskedFor("TRACES"), IsAskedFor("METRICS"));
        return (traces || metrics) && !"true".Equals(Variable("OTEL_SDK_DISABLED"), StringComparison.OrdinalIgnoreCase)
            ? Start(traces, metrics)
            : null;
    }

    private static OpenTelemetrySdk Start(bool traces, bool metrics) =>
        OpenTelemetrySdk.Create(builder =>
            builder
                .ConfigureResource(resource =>
                    resource
                        .AddService(
                            Variable("OTEL_SERVICE_NAME") ?? "gridtwin",
                            serviceVersion: Reporting.Provenance.Version
                        )
                        .AddEnvironmentVariableDetector()
                )
                .WithTracing(tracing => tracing.AddSource(traces ? [Telemetry.Name] : []))
                .WithMetrics(meters => meters.AddMeter(metrics ? [Telemetry.Name] : []))
                .UseOtlpExporter()
        );

    private static bool IsAskedFor(string signal) =>
        (Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")) is not null
        && Variable($"OTEL_{signal}_EXPORTER") != "none";

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
