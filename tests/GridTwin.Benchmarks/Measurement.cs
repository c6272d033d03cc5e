using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GridTwin.Benchmarks;

/// <summary>One whole process, from its start to its exit, outputs included.</summary>
internal sealed record Measurement(double Seconds, double CpuSeconds, double PeakMegabytes, JsonNode Summary)
{
    private const string Port = "4054";
    private static readonly TimeSpan SampledEvery = TimeSpan.FromMilliseconds(20);

    public static Measurement Of(string program, string root, Benchmark benchmark)
    {
        var folder = Directory.CreateTempSubdirectory("gridtwin-benchmark-");
        using var worker = benchmark.HasWorker
            ? Process.Start(program, ["worker", "--join", Port, "--workers", "1", "--quiet"])
            : null;
        try
        {
            string[] arguments =
            [
                .. benchmark.Arguments,
                .. worker is null ? [] : new[] { "--listen", Port },
                "--json",
                "--quiet",
                "--out",
                folder.FullName,
            ];
            var clock = Stopwatch.StartNew();
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { WorkingDirectory = root, RedirectStandardOutput = true }
            ) ?? throw new InvalidOperationException($"{program} did not start.");
            var (output, usage) = (process.StandardOutput.ReadToEndAsync(), (CpuSeconds: 0.0, PeakBytes: 0L));
            while (!process.WaitForExit(SampledEvery))
                usage = UsageOf(process) ?? usage;
            return process.ExitCode == 0 && JsonNode.Parse(output.Result) is { } summary
                ? new(clock.Elapsed.TotalSeconds, usage.CpuSeconds, usage.PeakBytes / 1e6, summary)
                : throw new InvalidOperationException($"It exited with code {process.ExitCode}.");
        }
        finally
        {
            worker?.Kill();
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Null if it has just exited.</summary>
    private static (double, long)? UsageOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 is > 0 and var bytes
                ? (process.TotalProcessorTime.TotalSeconds, bytes)
                : null;
        }
        catch (Exception exception)
            when (exception is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }
}
