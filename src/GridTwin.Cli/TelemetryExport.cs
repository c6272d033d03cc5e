using GridTwin.Reporting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace GridTwin.Cli;

/// <summary>Exports GridTwin's own traces and metrics, as the standard OpenTelemetry variables configure it.</summary>
internal static class TelemetryExport
{
    private static readonly string[] Signals = ["TRACES", "METRICS"];

    /// <summary>Returns null unless a variable names an endpoint. Disposing the result sends what is left.</summary>
    public static async Task<IDisposable?> StartIfConfiguredAsync()
    {
        if ("true".Equals(Variable("OTEL_SDK_DISABLED"), StringComparison.OrdinalIgnoreCase))
            return null;

        var exportsTraces = IsExported("TRACES");
        var exportsMetrics = IsExported("METRICS");
        if (!exportsTraces && !exportsMetrics)
            return null;
        return Start(exportsTraces, exportsMetrics, await SettingsAsync().ConfigureAwait(false));
    }

    private static OpenTelemetrySdk Start(bool exportsTraces, bool exportsMetrics, IConfiguration settings) =>
        OpenTelemetrySdk.Create(builder =>
        {
            builder.Services.AddSingleton(settings);
            builder
                .ConfigureResource(DescribeService)
                .WithTracing(tracing => tracing.AddSource(exportsTraces ? [Telemetry.Name] : []))
                .WithMetrics(meters => meters.AddMeter(exportsMetrics ? [Telemetry.Name] : []))
                .UseOtlpExporter();
        });

    /// <summary>The variables, with the collector's protocol where none of them names it.</summary>
    private static async Task<IConfiguration> SettingsAsync()
    {
        var settings = new ConfigurationBuilder().AddEnvironmentVariables().AddInMemoryCollection().Build();
        var withoutProtocol = Signals.Where(signal => IsExported(signal) && Setting(signal, "PROTOCOL") is null);
        foreach (var signals in withoutProtocol.GroupBy(signal => Setting(signal, "ENDPOINT")))
        {
            var protocol = await CollectorProtocol.OfAsync(signals.Key).ConfigureAwait(false);
            foreach (var signal in signals)
                settings[$"OTEL_EXPORTER_OTLP_{signal}_PROTOCOL"] = protocol;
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
