using System.Runtime.InteropServices;
using System.Text.Json;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>Unpacks an FMU into a new folder, starts an <see cref="FmuHost"/> on it, and removes both.</summary>
internal sealed class FmuProcess(Fmu fmu) : IDisposable
{
    private const string ProgramName = "gridtwin";

    // The FMU's own timeout starts once the host is ready.
    private static readonly Duration HostStartTimeout = Duration.FromMinutes(1);

    // A run that is interrupted disposes of this on another thread.
    private readonly Lock _lock = new();
    private DirectoryInfo? _folder;
    private ProcessLink? _link;
    private bool _isDisposed;

    /// <summary>Returns the paths of the FMU's library and of its resources.</summary>
    public (string Library, string Resources) Start()
    {
        if (fmu.Archive.LibraryOf(fmu.Description) is not { } library)
        {
            var missing = fmu.Archive.MissingLibrary(fmu.Description, namedAt: default);
            throw new FmuException($"{missing.Cause} {missing.Fix}");
        }

        var folder = UnpackAndStartHost();
        Exchange("null");
        _link?.Timeout = fmu.Timeout;
        return (Path.GetFullPath(library, folder), Path.Combine(folder, "resources"));
    }

    /// <summary>Returns the values of the FMU's outputs.</summary>
    public double[] Ask(FmuRequest request) => Exchange(JsonSerializer.Serialize(request));

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            _link?.Dispose();
            try
            {
                _folder?.Delete(recursive: true);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // A temporary folder that stays is no reason to lose the run.
            }
        }
    }

    /// <summary>A program that only uses the library is not a host itself, and needs the tool.</summary>
    private static string[] HostWords()
    {
        if (Environment.ProcessPath is { } self && Path.GetFileNameWithoutExtension(self) == ProgramName)
            return [self];

        var assembly = Path.Combine(AppContext.BaseDirectory, $"{ProgramName}.dll");
        if (File.Exists(assembly))
            return [Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory()), assembly];

        var name = Environment.GetEnvironmentVariable("GRIDTWIN_PROGRAM") is { Length: > 0 } named
            ? named
            : ProgramName;
        var tool = ChildProcess.Find(name, Environment.CurrentDirectory);
        const string Missing =
            "An FMU runs in the gridtwin tool. Put that on the PATH, or name it in GRIDTWIN_PROGRAM.";
        return [tool ?? throw new FmuException(Missing)];
    }

    private static string Quoted(string word) => $"\"{word.Replace("\"", "\"'\"'\"", StringComparison.Ordinal)}\"";

    private static string DescribeExit(int exitCode) =>
        exitCode == FmuHost.RefusalExitCode ? "stopped with an error." : $"crashed, with exit code {exitCode}.";

    private string UnpackAndStartHost()
    {
        var command = string.Join(' ', HostWords().Append(FmuHost.Argument).Select(Quoted));
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            try
            {
                _folder = Directory.CreateTempSubdirectory("gridtwin-fmu-");
                fmu.Archive.UnpackInto(_folder.FullName);
            }
            catch (Exception exception)
                when (exception is IOException or InvalidDataException or UnauthorizedAccessException)
            {
                throw new FmuException($"{fmu.Archive.Name} could not be unpacked: {exception.Message}");
            }

            _link = new ProcessLink(new OutsideProgram(command, _folder.FullName), HostStartTimeout)
            {
                Name = $"The FMU {fmu.Archive.Name}",
                TimeoutFix = "It may be hung. If it is only slow, raise 'timeout' under 'fmu'.",
                DescribeExit = DescribeExit,
            };
            return _folder.FullName;
        }
    }

    private double[] Exchange(string json)
    {
        var link = _link ?? throw new InvalidOperationException("The FMU has not been started.");
        try
        {
            return link.AskAsync(json, answer => answer.Deserialize<double[]>() ?? []).GetAwaiter().GetResult();
        }
        catch (OutsideFailureException exception)
        {
            throw new FmuException(exception.Message);
        }
    }
}
