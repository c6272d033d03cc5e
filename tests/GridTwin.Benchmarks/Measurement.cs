using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GridTwin.Benchmarks;

/// <summary>One whole process, from its start to its exit, outputs included.</summary>
internal sealed record Measurement(double Seconds, double PeakMegabytes, JsonNode Summary)
{
    private static readonly TimeSpan MemorySampledEvery = TimeSpan.FromMilliseconds(20);

    public static Measurement Of(string program, string root, IEnumerable<string> arguments)
    {
        var folder = Directory.CreateTempSubdirectory("gridtwin-benchmark-");
        try
        {
            var clock = Stopwatch.StartNew();
            using var process = Process.Start(new ProcessStartInfo(program, [.. arguments, "--json", "--quiet", "--out", folder.FullName]) { WorkingDirectory = root, RedirectStandardOutput = true })
                ?? throw new InvalidOperationException($"{program} did not start.");
            var (output, peakBytes) = (process.StandardOutput.ReadToEndAsync(), 0L);
            while (!process.WaitForExit(MemorySampledEvery)) peakBytes = Math.Max(peakBytes, PeakBytes(process));

            return process.ExitCode == 0 && JsonNode.Parse(output.Result) is { } summary
                ? new(clock.Elapsed.TotalSeconds, peakBytes / 1e6, summary)
                : throw new InvalidOperationException($"It exited with code {process.ExitCode}.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception exception) when (exception is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just exited.
            return 0;
        }
    }
}
