using System.ComponentModel;
using System.Text;
using System.Text.Json;

namespace GridTwin.Control;

/// <summary>One line of JSON to a program's standard input, and one line back from its standard output.</summary>
internal sealed class ProcessLink : IJsonLink
{
    private const int ErrorCharactersKept = 1500;
    private const int OutputBufferSize = 16_384;
    private const int ErrorBufferSize = 4096;
    private static readonly TimeSpan ExitWait = TimeSpan.FromSeconds(1);

    private readonly ChildProcess _child;
    private readonly StringBuilder _errors = new();
    private readonly Task _errorsRead;
    private readonly char[] _buffer = new char[OutputBufferSize];

    public ProcessLink(OutsideProgram program, Duration timeout)
    {
        Name = Spelling.Quote(program.Command);
        Timeout = timeout;
        try
        {
            _child = new ChildProcess(program);
        }
        catch (Win32Exception exception)
        {
            throw new OutsideFailureException(
                $"{Spelling.Quote(program.Command)} could not be started: {exception.Message}",
                exception
            );
        }

        _errorsRead = KeepLastErrorsAsync();
    }

    public Duration Timeout { get; set; }

    /// <summary>What messages call the program.</summary>
    public string Name { get; init; }

    public string TimeoutFix { get; init; } = "It must write one line for each line that it reads, and flush it.";

    public Func<int, string> DescribeExit { get; init; } = exitCode => $"ended with exit code {exitCode}.";

    /// <summary>Throws <see cref="InputException"/> if the command is malformed or names no existing program.</summary>
    public static void RequireRunnable(OutsideProgram program, SourceLocation location)
    {
        var name = ChildProcess.Words(program.Command).FirstOrDefault();
        if (string.IsNullOrEmpty(name) || ChildProcess.HasOpenQuote(program.Command))
        {
            throw new InputException(
                location,
                $"{Spelling.Quote(program.Command)} is empty, or has a quote that is not closed.",
                "Write it like: python3 my.py"
            );
        }

        if (ChildProcess.Find(name, program.Folder) is null)
        {
            throw new InputException(
                location,
                $"There is no program {Spelling.Quote(name)}.",
                $"Put it on the PATH or give its path, as in ./{Path.GetFileName(name)}. "
                    + "For a script, name its interpreter first, as in: python3 my.py"
            );
        }
    }

    public async Task<T> AskAsync<T>(string json, Func<JsonElement, T> read)
    {
        try
        {
            var answer = await ExchangeAsync(json).WaitAsync(Timeout.ToTimeSpan()).ConfigureAwait(false);
            return JsonAnswers.Read(answer, read, Failure);
        }
        catch (TimeoutException)
        {
            throw Failure($"did not answer within {Text.Span(Timeout)}. {TimeoutFix}");
        }
        catch (IOException)
        {
            var hasExited = _child.Process.WaitForExit(ExitWait);
            throw Failure(hasExited ? DescribeExit(_child.Process.ExitCode) : "closed its input or output.");
        }
    }

    public void Dispose() => _child.Dispose();

    private async Task<string> ExchangeAsync(string json)
    {
        // Leave the caller's thread, since writing blocks if the program does not read.
        await Task.Yield();
        await _child.Process.StandardInput.WriteAsync(json + "\n").ConfigureAwait(false);

        var line = new StringBuilder();
        while (line.Length == 0 || line[^1] != '\n')
        {
            var count = await _child.Process.StandardOutput.ReadAsync(_buffer).ConfigureAwait(false);
            if (count == 0)
                throw new EndOfStreamException();
            line.Append(_buffer, 0, count);
            if (line.Length > JsonAnswers.MaxCharacters)
                break;
        }

        return line.ToString().Trim();
    }

    private async Task KeepLastErrorsAsync()
    {
        var reader = _child.Process.StandardError;
        var buffer = new char[ErrorBufferSize];
        while (true)
        {
            var count = await reader.ReadAsync(buffer).ConfigureAwait(false);
            if (count == 0)
                return;

            lock (_errors)
            {
                _errors.Append(buffer, 0, count);
                _errors.Remove(0, Math.Max(0, _errors.Length - ErrorCharactersKept));
            }
        }
    }

    /// <summary>Ends the program, and describes its failure together with the last of its error output.</summary>
    private OutsideFailureException Failure(string what)
    {
        _child.Kill();
        Task.WaitAny([_errorsRead], ExitWait);

        string errorOutput;
        lock (_errors)
            errorOutput = _errors.ToString().Trim();

        var message = $"{Name} {what}";
        if (errorOutput.Length > 0)
            message += $" Its last error output:\n{errorOutput}";
        return new OutsideFailureException(message);
    }
}
