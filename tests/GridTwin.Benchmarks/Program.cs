using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GridTwin.Benchmarks;

/// <summary>
/// Publishes gridtwin in the same way as the packaged tool, times it, and prints a Markdown table. Arguments choose
/// benchmarks by a part of their name.
/// </summary>
internal static class Program
{
    private const int Repeats = 3;
    private const double RepeatedBelowSeconds = 30;
    private const int BadUsageExitCode = 2;

    public static int Main(string[] nameParts)
    {
        var chosen = BenchmarkSuite.All.Where(benchmark => IsChosen(benchmark, nameParts)).ToList();
        if (chosen.Count == 0)
        {
            var names = string.Join(", ", BenchmarkSuite.All.Select(benchmark => benchmark.Name));
            Console.Error.WriteLine($"Give no arguments, or some of: {names}.");
            return BadUsageExitCode;
        }

        var root = FindCheckoutRoot(new DirectoryInfo(AppContext.BaseDirectory));
        var program = Publish(root);
        PrintHeader();
        foreach (var benchmark in chosen)
            Console.WriteLine($"| {benchmark.Name} | {ResultCells(benchmark, program, root)} |");
        return 0;
    }

    private static bool IsChosen(Benchmark benchmark, string[] nameParts) =>
        nameParts.Length == 0 || nameParts.Any(part => benchmark.Name.Contains(part, StringComparison.Ordinal));

    private static string FindCheckoutRoot(DirectoryInfo folder)
    {
        if (folder.EnumerateFiles("GridTwin.sln").Any())
            return folder.FullName;

        var parent = folder.Parent ?? throw new InvalidOperationException("This must be run from a checkout.");
        return FindCheckoutRoot(parent);
    }

    /// <summary>Returns the path of the published program.</summary>
    private static string Publish(string root)
    {
        var artifactsFolder = Path.Combine(root, "artifacts", "benchmarks");
        var toolFolder = Path.Combine(artifactsFolder, "tool");
        string[] arguments =
        [
            "publish",
            "src/GridTwin.Cli",
            "-c",
            "Release",
            "--use-current-runtime",
            "--no-self-contained",
            "--artifacts-path",
            artifactsFolder,
            "-o",
            toolFolder,
            "-v",
            "quiet",
        ];
        using var publish = Process.Start(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = root });
        publish?.WaitForExit();
        if (publish?.ExitCode != 0)
            throw new InvalidOperationException("gridtwin could not be published.");
        return Path.Combine(toolFolder, OperatingSystem.IsWindows() ? "gridtwin.exe" : "gridtwin");
    }

    private static void PrintHeader()
    {
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, "
                + $"{RuntimeInformation.FrameworkDescription}. "
                + $"The median of {Repeats} runs, or one run above {RepeatedBelowSeconds} s."
        );
        Console.WriteLine();
        Console.WriteLine("| Benchmark | Seconds | Target | CPU seconds | Peak MB | Result |");
        Console.WriteLine("|---|---|---|---|---|---|");
    }

    private static string ResultCells(Benchmark benchmark, string program, string root)
    {
        var missingTwin = benchmark
            .Arguments.Where(argument => argument.EndsWith(".yaml", StringComparison.Ordinal))
            .FirstOrDefault(twin => !File.Exists(Path.Combine(root, twin)));
        if (missingTwin is not null)
            return $"| | | | skipped: no {missingTwin}";
        if (benchmark.IsPython && !Measurement.HasPythonWithNumpy())
            return "| | | | skipped: python3 has no numpy, and PYTHON names no other";

        // Of a script, only Python's own use would be measured, and not that of the process which does the work.
        var median = MeasureMedian(benchmark, program, root);
        var missed = benchmark.IsMetBy(median) ? "" : ", MISSED";
        return string.Join(
            " | ",
            $"{median.Seconds:F2}",
            $"{benchmark.TargetSeconds:0.##}{missed}",
            benchmark.IsPython ? "" : $"{median.CpuSeconds:F1}",
            benchmark.IsPython ? "" : $"{median.PeakMegabytes:F0}",
            benchmark.DescribeResult(median.Summary)
        );
    }

    /// <summary>Returns the run with the median time, but with the highest peak memory of all runs.</summary>
    private static Measurement MeasureMedian(Benchmark benchmark, string program, string root)
    {
        List<Measurement> runs = [Measurement.Of(program, root, benchmark)];
        while (runs.Count < Repeats && runs[0].Seconds < RepeatedBelowSeconds)
            runs.Add(Measurement.Of(program, root, benchmark));

        var median = runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);
        return median with { PeakMegabytes = runs.Max(run => run.PeakMegabytes) };
    }
}
