using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GridTwin.Benchmarks;

/// <summary>The time and memory of one whole process, from its start until it has written its outputs.</summary>
internal sealed record Measurement(double Seconds, double CpuSeconds, double PeakMegabytes, JsonNode Summary)
{
    private const string CoordinatorPort = "4054";
    private const string MeterPort = "4055";
    private const double BytesPerMegabyte = 1e6;
    private static readonly TimeSpan SampleInterval = TimeSpan.FromMilliseconds(20);
    private static readonly string Python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";

    public static Measurement Of(string program, string root, Benchmark benchmark)
    {
        if (benchmark.IsPython)
            return Measure(PythonStart(program, root, benchmark.Arguments));

        var outFolder = Directory.CreateTempSubdirectory("gridtwin-benchmark-");
        using var worker = benchmark.HasWorker ? StartWorker(program) : null;
        using var backend = benchmark.HasBackend ? StartBackend(root) : null;
        try
        {
            string[] listen = worker is null ? [] : ["--listen", CoordinatorPort];
            string[] controller = backend is null ? [] : ["--controller", UrlOf(backend), "--modbus", MeterPort];
            string[] files = benchmark.InputLines is { } lines
                ? [WriteInput(lines, outFolder)]
                : ["--out", outFolder.FullName];
            string[] arguments = [.. benchmark.Arguments, .. listen, .. controller, "--json", "--quiet", .. files];
            var start = new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = root,
                RedirectStandardOutput = true,
            };
            return Measure(start);
        }
        finally
        {
            worker?.Kill();
            backend?.Kill();
            outFolder.Delete(recursive: true);
        }
    }

    public static bool HasPythonWithNumpy()
    {
        try
        {
            var start = new ProcessStartInfo(Python, ["-c", "import numpy"]) { RedirectStandardError = true };
            using var python = Process.Start(start);
            python?.WaitForExit();
            return python?.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static ProcessStartInfo PythonStart(string program, string root, string[] arguments) =>
        new(Python, arguments)
        {
            WorkingDirectory = root,
            RedirectStandardOutput = true,
            Environment = { ["GRIDTWIN_PROGRAM"] = program, ["PYTHONPATH"] = Path.Combine(root, "src", "python") },
        };

    private static string WriteInput(IEnumerable<string> lines, DirectoryInfo folder)
    {
        var path = Path.Combine(folder.FullName, "input.csv");
        File.WriteAllLines(path, lines);
        return path;
    }

    private static Process StartWorker(string program) =>
        Process.Start(program, ["worker", "--join", CoordinatorPort, "--workers", "1", "--quiet"]);

    private static Process? StartBackend(string root)
    {
        string[] arguments = ["examples/ocpp/load-manager.mjs", "--port", "0", "--meter", MeterPort, "--fuse", "8000"];
        return Process.Start(
            new ProcessStartInfo("node", arguments) { WorkingDirectory = root, RedirectStandardOutput = true }
        );
    }

    private static string UrlOf(Process backend) =>
        backend.StandardOutput.ReadLine()?.Split(' ')[^1]
        ?? throw new InvalidOperationException("The load manager did not start. Run 'npm ci' first.");

    private static Measurement Measure(ProcessStartInfo start)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)
            ?? throw new InvalidOperationException($"{start.FileName} did not start.");
        var output = process.StandardOutput.ReadToEndAsync();

        // Usage cannot be read once the process has exited, so the last sample counts.
        var usage = new Usage(CpuSeconds: 0, PeakBytes: 0);
        while (!process.WaitForExit(SampleInterval))
            usage = SampleUsage(process) ?? usage;

        var summary = process.ExitCode == 0 ? JsonNode.Parse(output.Result) : null;
        if (summary is null)
            throw new InvalidOperationException($"It exited with code {process.ExitCode}.");
        return new Measurement(
            clock.Elapsed.TotalSeconds,
            usage.CpuSeconds,
            usage.PeakBytes / BytesPerMegabyte,
            summary
        );
    }

    /// <summary>Returns null if the process has just exited.</summary>
    private static Usage? SampleUsage(Process process)
    {
        try
        {
            process.Refresh();
            var peakBytes = process.PeakWorkingSet64;
            return peakBytes > 0 ? new Usage(process.TotalProcessorTime.TotalSeconds, peakBytes) : null;
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }

    private readonly record struct Usage(double CpuSeconds, long PeakBytes);
}
