using GridTwin.Reporting;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace GridTwin.Cli;

/// <summary>Exports GridTwin's own traces and metrics, as the standard OpenTelemetry variables configure it.</summary>
internal static class TelemetryExport
{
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
            builder
                .ConfigureResource(DescribeService)
                .WithTracing(tracing => tracing.AddSource(exportsTraces ? [Telemetry.Name] : []))
                .WithMetrics(meters => meters.AddMeter(exportsMetrics ? [Telemetry.Name] : []))
                .UseOtlpExporter()
        );

    private static void DescribeService(ResourceBuilder resource)
    {
        var name = Variable("OTEL_SERVICE_NAME") ?? "gridtwin";
        resource.AddService(name, serviceVersion: Provenance.Version).AddEnvironmentVariableDetector();
    }

    private static bool IsExported(string signal)
    {
        var endpoint = Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT");
        return endpoint is not null && Variable($"OTEL_{signal}_EXPORTER") != "none";
    }

    private static string? Variable(string name)
    {
        var value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }
}
