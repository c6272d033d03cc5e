using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace GridTwin.Model;

/// <summary>The program's own OpenTelemetry traces and metrics. They cost little until something listens.</summary>
internal static class Telemetry
{
    public const string Name = "GridTwin";

    public static readonly ActivitySource Traces = new(Name);
    private static readonly Meter Meter = new(Name);

    public static Counter<long> Events { get; } =
        Meter.CreateCounter<long>(
            "gridtwin.events",
            "{event}",
            "Messages that the clock has exchanged with assets and cars"
        );

    public static Histogram<double> SolveSeconds { get; } =
        Meter.CreateHistogram<double>(
            "gridtwin.solve.duration",
            "s",
            "Time to make a plan",
            tags: null,
            advice: new() { HistogramBucketBoundaries = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100] }
        );

    public static Histogram<double> Gap { get; } =
        Meter.CreateHistogram<double>(
            "gridtwin.solve.gap",
            "1",
            "A plan's relative gap",
            tags: null,
            advice: new() { HistogramBucketBoundaries = [1e-6, 1e-4, 1e-3, 1e-2, 0.1, 1] }
        );

    public static Gauge<long> QueueDepth { get; } =
        Meter.CreateGauge<long>("gridtwin.influx.queue.depth", "{batch}", "Batches waiting for InfluxDB");

    public static Gauge<double> LagSeconds { get; } =
        Meter.CreateGauge<double>("gridtwin.clock.lag", "s", "How far a paced run is behind the wall clock");
}
