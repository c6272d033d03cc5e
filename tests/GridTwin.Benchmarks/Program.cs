using System.Runtime.InteropServices;

namespace GridTwin.Benchmarks;

/// <summary>Times gridtwin's Release build, and prints a Markdown table. Arguments choose benchmarks by a part of their name.</summary>
internal static class Program
{
    private const int Repeats = 3;
    private const double RepeatedBelowSeconds = 30;

    public static int Main(string[] names)
    {
        var root = RootOf(new(AppContext.BaseDirectory));
        var program = Path.Combine(root, "src", "GridTwin.Cli", "bin", "Release", "net10.0", OperatingSystem.IsWindows() ? "gridtwin.exe" : "gridtwin");
        var chosen = Benchmark.All.Where(benchmark => names.Length == 0 || names.Any(name => benchmark.Name.Contains(name, StringComparison.Ordinal))).ToList();
        if (chosen.Count == 0 || !File.Exists(program))
        {
            Console.Error.WriteLine($"Run this with -c Release, and with no arguments or with some of: {string.Join(", ", Benchmark.All.Select(benchmark => benchmark.Name))}.");
            return 2;
        }

        Console.WriteLine($"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}. The median of {Repeats} runs, or one run above {RepeatedBelowSeconds} s.\n");
        Console.WriteLine("| Benchmark | Seconds | Target | Peak MB | Result |\n|---|---|---|---|---|");
        foreach (var benchmark in chosen) Console.WriteLine($"| {benchmark.Name} | {Row(benchmark, program, root)} |");
        return 0;
    }

    private static string Row(Benchmark benchmark, string program, string root)
    {
        if (benchmark.Arguments.FirstOrDefault(argument => argument.EndsWith(".yaml", StringComparison.Ordinal) && !File.Exists(Path.Combine(root, argument))) is { } missing) return $"| | | skipped: no {missing}";

        List<Measurement> runs = [Measurement.Of(program, root, benchmark.Arguments)];
        while (runs.Count < Repeats && runs[0].Seconds < RepeatedBelowSeconds) runs.Add(Measurement.Of(program, root, benchmark.Arguments));
        var median = runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);
        var target = benchmark.TargetSeconds is { } seconds ? $"{seconds:0.##}{(median.Seconds > seconds ? ", MISSED" : "")}" : "";
        return $"{median.Seconds:F1} | {target} | {runs.Max(run => run.PeakMegabytes):F0} | {benchmark.Result(median.Summary)}";
    }

    private static string RootOf(DirectoryInfo folder) =>
        folder.EnumerateFiles("GridTwin.sln").Any() ? folder.FullName : RootOf(folder.Parent ?? throw new InvalidOperationException("This must be run from a checkout."));
}
