using System.ComponentModel;
using System.Text;
using System.Text.Json;

namespace GridTwin.Control;

/// <summary>One line of JSON to a program's standard input, and one line back from its standard output.</summary>
internal sealed class ProcessLink : IJsonLink
{
    private const int ErrorCharactersKept = 1500;
    private readonly OutsideProgram _program;
    private readonly Duration _timeout;
    private readonly ChildProcess _child;
    private readonly StringBuilder _errors = new();
    private readonly Task _errorsRead;
    private readonly char[] _buffer = new char[1 << 14];

    public ProcessLink(OutsideProgram program, Duration timeout)
    {
        (_program, _timeout) = (program, timeout);
        try
        {
            _child = new(program);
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

    public static void RequireRunnable(OutsideProgram program, SourceLocation place)
    {
        if (
            ChildProcess.HasOpenQuote(program.Command)
            || ChildProcess.Words(program.Command) is not [{ Length: > 0 } name, ..]
        )
        {
            throw new InputException(
                place,
                $"{Spelling.Quote(program.Command)} is empty, or has a quote that is not closed.",
                "Write it like: python3 my.py"
            );
        }

        if (ChildProcess.Find(name, program.Folder) is null)
        {
            throw new InputException(
                place,
                $"There is no program {Spelling.Quote(name)}.",
                $"Put it on the PATH or give its path, as in ./{Path.GetFileName(name)}. A script needs its interpreter before it."
            );
        }
    }

    public async Task<T> AskAsync<T>(string json, Func<JsonElement, T> read)
    {
        try
        {
            var answer = await ExchangeAsync(json).WaitAsync(_timeout.ToTimeSpan()).ConfigureAwait(false);
            return JsonAnswers.Read(answer, read, Failure);
        }
        catch (TimeoutException)
        {
            throw Failure(
                $"did not answer within {Text.Span(_timeout)}. It must write one line for each line that it reads, and flush it."
            );
        }
        catch (IOException)
        {
            throw Failure(
                _child.Process.WaitForExit(TimeSpan.FromSeconds(1))
                    ? $"ended with exit code {_child.Process.ExitCode}."
                    : "closed its input or output."
            );
        }
    }

    public void Dispose() => _child.Dispose();

    private async Task<string> ExchangeAsync(string json)
    {
        // Off the caller's thread, since writing blocks where the program does not read.
        await Task.Yield();
        await _child.Process.StandardInput.WriteAsync(json + "\n").ConfigureAwait(false);

        var line = new StringBuilder();
        while (line.Length == 0 || line[^1] != '\n')
        {
            var count = await _child.Process.StandardOutput.ReadAsync(_buffer).ConfigureAwait(false);
            if (count == 0)
                throw new EndOfStreamException();
            if (line.Append(_buffer, 0, count).Length > JsonAnswers.MostCharacters)
                break;
        }

        return line.ToString().Trim();
    }

    private async Task KeepLastErrorsAsync()
    {
        var (reader, buffer) = (_child.Process.StandardError, new char[4096]);
        while (await reader.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            lock (_errors)
                _errors.Append(buffer, 0, count).Remove(0, Math.Max(0, _errors.Length - ErrorCharactersKept));
        }
    }

    private OutsideFailureException Failure(string what)
    {
        _child.Kill();
        Task.WaitAny([_errorsRead], TimeSpan.FromSeconds(1));
        lock (_errors)
        {
            return new(
                $"{Spelling.Quote(_program.Command)} {what}{(_errors.ToString().Trim() is { Length: > 0 } errors ? $" Its last error output:\n{errors}" : "")}"
            );
        }
    }
}
