using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GridTwin.Tests;

internal sealed record Finished(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;
}

internal static class Processes
{
    private static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    // A build that is compiled ahead of time starts in half the time, which adds up over hundreds of processes.
    public static readonly string Assembly = Environment.GetEnvironmentVariable("GRIDTWIN_TEST_ASSEMBLY")
        ?? Path.Combine(AppContext.BaseDirectory, "gridtwin.dll");

    public static string GridTwinInShell => $"'{Host}' '{Assembly}'";

    public static Task<Finished> GridTwin(Scratch folder, params string[] arguments) => GridTwin(folder, [], arguments);

    public static Task<Finished> GridTwin(
        Scratch folder,
        Dictionary<string, string> environment,
        params string[] arguments
    ) => Finish(StartGridTwin(folder, environment, arguments));

    public static Process StartGridTwin(
        Scratch folder,
        Dictionary<string, string> environment,
        params string[] arguments
    ) => Start(Host, folder, environment, [Assembly, .. arguments]);

    public static Process Start(
        string program,
        Scratch folder,
        Dictionary<string, string> environment,
        params string[] arguments
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    /// <summary>
    /// A shell's background jobs, and all that they start, ignore Ctrl-C. Being told to terminate takes the same path.
    /// </summary>
    public static Task CtrlC(Process process, Scratch folder)
    {
        var ignored = OperatingSystem.IsLinux()
            ? Convert.ToUInt64(
                File.ReadLines("/proc/self/status")
                    .Single(line => line.StartsWith("SigIgn:", StringComparison.Ordinal))[7..]
                    .Trim(),
                16
            )
            : 0;
        return Finish(
            Start(Repository.Tool("kill"), folder, [], (ignored & 2) == 0 ? "-INT" : "-TERM", $"{process.Id}")
        );
    }

    /// <summary>Waits for something that another process brings about.</summary>
    public static async Task Until(Func<Task<bool>> holds)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(50))
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), "It never came about.");
    }

    public static async Task<Finished> Finish(Process process)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(4));
        using (process)
        using (patience.Token.Register(() => process.Kill(entireProcessTree: true)))
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return new(process.ExitCode, await output, await error);
        }
    }
}
