using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace GridTwin.Simulation;

/// <summary>
/// The child process in which an FMU's native code runs, so that a crash or a hang ends only that process. It answers
/// each <see cref="FmuRequest"/> on its standard input with a line on its standard output.
/// </summary>
internal static class FmuHost
{
    /// <summary>The argument with which the <c>gridtwin</c> program becomes a host.</summary>
    public const string Argument = "--host-fmu";

    /// <summary>The exit code after the FMU has reported an error, which is then on standard error.</summary>
    public const int RefusalExitCode = 86;

    private const int StandardOutput = 1;
    private const int StandardError = 2;
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(2);

    public static int Run()
    {
        using var answers = new StreamWriter(new FileStream(TakeStandardOutput(), FileAccess.Write, bufferSize: 0));
        try
        {
            Serve(answers);
            return 0;
        }
        catch (FmuException exception)
        {
            Console.Error.WriteLine(exception.Message);
            return RefusalExitCode;
        }
    }

    private static void Serve(StreamWriter answers)
    {
        NativeFmu? fmu = null;
        foreach (var line in Requests())
        {
            var request = JsonSerializer.Deserialize<FmuRequest>(line);
            if (request?.Setup is { } setup)
                fmu = NativeFmu.Start(setup, request.Inputs, request.TimeS);
            else if (request is not null)
                fmu?.StepTo(request.TimeS, request.Inputs);

            answers.Write($"{JsonSerializer.Serialize(fmu?.ReadOutputs() ?? [])}\n");
            answers.Flush();
        }

        fmu?.Terminate();
    }

    /// <summary>Another thread reads them, so that even a hung FMU does not outlive its parent process.</summary>
    private static IEnumerable<string> Requests()
    {
        var lines = new BlockingCollection<string>();
        new Thread(ReadToEnd) { IsBackground = true }.Start();
        return lines.GetConsumingEnumerable();

        void ReadToEnd()
        {
            using var input = new StreamReader(Console.OpenStandardInput());
            while (input.ReadLine() is { } line)
                lines.Add(line);
            lines.CompleteAdding();
            Thread.Sleep(TimeToFinish);
            Process.GetCurrentProcess().Kill();
        }
    }

    /// <summary>Many FMUs print. From here on that goes to standard error, and so spoils no answer.</summary>
    private static SafeFileHandle TakeStandardOutput()
    {
        var isWindows = OperatingSystem.IsWindows();
        var copy = NativeFunctions.OfC<Duplicate>(isWindows ? "_dup" : "dup")(StandardOutput);
        NativeFunctions.OfC<DuplicateOnto>(isWindows ? "_dup2" : "dup2")(StandardError, StandardOutput);
        var handle = isWindows ? NativeFunctions.OfC<HandleOf>("_get_osfhandle")(copy) : copy;
        return new SafeFileHandle(handle, ownsHandle: true);
    }

    private delegate int Duplicate(int descriptor);

    private delegate int DuplicateOnto(int descriptor, int target);

    private delegate nint HandleOf(int descriptor);
}
