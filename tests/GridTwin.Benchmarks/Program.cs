using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GridTwin.Benchmarks;

/// <summary>Publishes gridtwin as the tool is, times it, and prints a Markdown table. Arguments choose benchmarks by a part of their name.</summary>
internal static class Program
{
    private const int Repeats = 3;
    private const double RepeatedBelowSeconds = 30;

    public static int Main(string[] names)
    {
        var chosen = Benchmark
            .All.Where(benchmark =>
                names.Length == 0 || names.Any(name => benchmark.Name.Contains(name, StringComparison.Ordinal))
            )
            .ToList();
        if (chosen.Count == 0)
        {
            Console.Error.WriteLine(
                $"Give no arguments, or some of: {string.Join(", ", Benchmark.All.Select(benchmark => benchmark.Name))}."
            );
            return 2;
        }

        var root = RootOf(new(AppContext.BaseDirectory));
        var program = Publish(root);
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}. The median of {Repeats} runs, or one run above {RepeatedBelowSeconds} s.\n"
        );
        Console.WriteLine(
            "| Benchmark | Seconds | Target | CPU seconds | Peak MB | Result |\n|---|---|---|---|---|---|"
        );
        foreach (var benchmark in chosen)
            Console.WriteLine($"| {benchmark.Name} | {Row(benchmark, program, root)} |");
        return 0;
    }

    private static string Publish(string root)
    {
        var folder = Path.Combine(root, "artifacts", "benchmarks");
        string[] arguments =
        [
            "publish",
            "src/GridTwin.Cli",
            "-c",
            "Release",
            "--use-current-runtime",
            "--no-self-contained",
            "--artifacts-path",
            folder,
            "-o",
            Path.Combine(folder, "tool"),
            "-v",
            "quiet",
        ];
        using var publish = Process.Start(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = root });
        publish?.WaitForExit();
        return publish?.ExitCode == 0
            ? Path.Combine(folder, "tool", OperatingSystem.IsWindows() ? "gridtwin.exe" : "gridtwin")
            : throw new InvalidOperationException("gridtwin could not be published.");
    }

    private static string Row(Benchmark benchmark, string program, string root)
    {
        if (
            benchmark.Arguments.FirstOrDefault(argument =>
                argument.EndsWith(".yaml", StringComparison.Ordinal) && !File.Exists(Path.Combine(root, argument))
            ) is
            { } missing
        )
        {
            return $"| | | | skipped: no {missing}";
        }

        List<Measurement> runs = [Measurement.Of(program, root, benchmark)];
        while (runs.Count < Repeats && runs[0].Seconds < RepeatedBelowSeconds)
            runs.Add(Measurement.Of(program, root, benchmark));

        var median = runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2) with
        {
            PeakMegabytes = runs.Max(run => run.PeakMegabytes),
        };
        return $"{median.Seconds:F1} | {benchmark.TargetSeconds:0.##}{(benchmark.IsMetBy(median) ? "" : ", MISSED")} | {median.CpuSeconds:F1} | {median.PeakMegabytes:F0} | {benchmark.Result(median.Summary)}";
    }

    private static string RootOf(DirectoryInfo folder) =>
        folder.EnumerateFiles("GridTwin.sln").Any()
            ? folder.FullName
            : RootOf(folder.Parent ?? throw new InvalidOperationException("This must be run from a checkout."));
}
