using System.Text.Json;
using System.Threading.Channels;

namespace GridTwin.Control;

/// <summary>The Python program that has started a command, and whose functions can be its controllers.</summary>
internal sealed class PythonCaller : IJsonLink
{
    private readonly PythonPipe _pipe = PythonPipe.OverConsole();
    private readonly Channel<PythonMessage> _answers = Channel.CreateUnbounded<PythonMessage>();

    /// <summary>Null unless Python has started this process.</summary>
    public static PythonCaller? Current { get; private set; }

    /// <summary>Listens to Python from now on, and calls <paramref name="gone"/> when it has gone.</summary>
    public static void Attach(Action gone)
    {
        var caller = new PythonCaller();
        Current = caller;
        new Thread(Listen) { IsBackground = true }.Start();

        void Listen()
        {
            while (caller._pipe.Receive() is { } answer)
                caller._answers.Writer.TryWrite(answer);
            gone();
        }
    }

    /// <summary>There is no time limit, so that a function can be stepped through in a debugger.</summary>
    /// <exception cref="OutsideFailureException">The function has raised an exception.</exception>
    public ValueTask<PythonMessage> ExchangeAsync(
        Action<Utf8JsonWriter> writeMembers,
        ReadOnlySpan<byte> bytes = default
    )
    {
        _pipe.Send(writeMembers, bytes);
        return ReceiveAsync();
    }

    public async Task<T> AskAsync<T>(string json, Func<JsonElement, T> read)
    {
        var answer = await ExchangeAsync(writer =>
            {
                writer.WritePropertyName("site");
                writer.WriteRawValue(json, skipInputValidation: true);
            })
            .ConfigureAwait(false);
        return JsonAnswers.Read(answer.Head.GetRawText(), read, Failure);
    }

    /// <summary>The pipe outlasts every run.</summary>
    public void Dispose() { }

    private static OutsideFailureException Failure(string what) => new($"The Python function {what}");

    private async ValueTask<PythonMessage> ReceiveAsync()
    {
        var answer = await _answers.Reader.ReadAsync().ConfigureAwait(false);
        return answer.Head.TryGetProperty("error", out var error) ? throw Failure($"raised {error}") : answer;
    }
}
