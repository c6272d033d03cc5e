using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace GridTwin.Control;

/// <summary>A program started without a shell, which is ended with everything that it started.</summary>
internal sealed partial class ChildProcess : IDisposable
{
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(1);
    private static readonly ConcurrentDictionary<ChildProcess, bool> Running = new();

    // setsid gives the program a process group, through which its children can be ended even after it has exited.
    private static readonly string? Setsid = OperatingSystem.IsLinux() ? Find("setsid", folder: "/") : null;

    static ChildProcess() =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            foreach (var child in Running.Keys)
                child.Kill();
        };

    public ChildProcess(OutsideProgram program)
    {
        var words = Words(program.Command);
        words[0] = Find(words[0], program.Folder) ?? words[0];
        if (Setsid is not null)
            words.Insert(0, Setsid);

        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var start = new ProcessStartInfo(words[0], words.Skip(1))
        {
            WorkingDirectory = program.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
            StandardErrorEncoding = utf8,
        };

        // A forgotten flush is the commonest reason for a Python program to seem hung.
        start.Environment["PYTHONUNBUFFERED"] = "1";
        Process = Process.Start(start) ?? throw new InvalidOperationException("No process was started.");
        Running[this] = true;
    }

    public Process Process { get; }

    /// <summary>Splits at spaces outside quotes. Nothing else is special.</summary>
    public static List<string> Words(string command) => Word().Matches(command).Select(Unquoted).ToList();

    public static bool HasOpenQuote(string command) => !string.IsNullOrWhiteSpace(Word().Replace(command, ""));

    /// <summary>A name with a slash is looked for in the folder, and any other on the PATH.</summary>
    public static string? Find(string name, string folder)
    {
        var hasSlash = name.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);
        var folders = hasSlash ? [folder] : FoldersOnPath();
        var fileNames = OperatingSystem.IsWindows()
            ? WindowsFileNames(name, Environment.GetEnvironmentVariable("PATHEXT"))
            : [name];
        return folders
            .SelectMany(_ => fileNames, (candidate, fileName) => Path.GetFullPath(Path.Combine(candidate, fileName)))
            .FirstOrDefault(File.Exists);
    }

    /// <summary>
    /// The files that a name can stand for on Windows, in the order of <c>PATHEXT</c>. A file without an extension is
    /// not one of them: npm puts a shell script of that name beside each of its commands.
    /// </summary>
    public static string[] WindowsFileNames(string name, string? pathExtensions)
    {
        // PATHEXT also lists scripts, which only a shell can start.
        string[] startable = [".com", ".exe", ".bat", ".cmd"];
        if (startable.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase))
            return [name];

        var listed = pathExtensions?.Split(';', StringSplitOptions.TrimEntries) ?? startable;
        return [.. listed.Intersect(startable, StringComparer.OrdinalIgnoreCase).Select(extension => name + extension)];
    }

    /// <summary>Closes its input and gives it a moment to finish by itself.</summary>
    public void Dispose()
    {
        if (!Running.ContainsKey(this))
            return;
        try
        {
            Process.StandardInput.Close();
            Process.WaitForExit(GracePeriod);
        }
        catch (Exception exception) when (exception is IOException or InvalidOperationException)
        {
            // It has stopped reading.
        }

        Kill();
        Running.TryRemove(this, out _);
        Process.Dispose();
    }

    public void Kill()
    {
        const int SigKill = 9;
        Process.Kill(entireProcessTree: true);

        // A negative id stands for the whole process group.
        if (Setsid is not null)
            _ = Signal(-Process.Id, SigKill);
    }

    private static string Unquoted(Match word) =>
        string.Concat(word.Groups["part"].Captures.Select(part => part.Value));

    private static string[] FoldersOnPath()
    {
        var path = Environment.GetEnvironmentVariable("PATH") ?? "";
        return path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    [GeneratedRegex("""(?:"(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>[^\s"']+))+""")]
    private static partial Regex Word();
}
