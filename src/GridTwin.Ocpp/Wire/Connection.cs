using System.Buffers;
using System.Net.WebSockets;
using System.Text;
using System.Threading.Channels;

namespace GridTwin.Ocpp;

/// <summary>One open WebSocket. Sending never waits, so that reading is never held up.</summary>
internal sealed class Connection(WebSocket socket)
{
    private const int MaxFrameBytes = 1 << 20;
    private const int ReadBytes = 2048;
    private const int MaxUnsentFrames = 4096;

    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(1);

    private readonly Channel<string> _unsent = Channel.CreateBounded<string>(MaxUnsentFrames);
    private WebSocketCloseStatus _closeStatus = WebSocketCloseStatus.NormalClosure;

    /// <summary>A backend that has long stopped reading loses the connection.</summary>
    public void Send(string frame)
    {
        if (!_unsent.Writer.TryWrite(frame))
            socket.Abort();
    }

    /// <summary>Closes it in good order, after all that has been sent.</summary>
    public void Close() => _unsent.Writer.TryComplete();

    /// <summary>Passes on each frame, with whether it is text, until the connection ends. Returns why it did.</summary>
    public async Task<string> RunAsync(Action<string, bool> receive, CancellationToken cancellation)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var reading = ReadAsync(receive, ending.Token);
        var writing = WriteAsync(ending.Token);
        await Task.WhenAny(reading, writing).ConfigureAwait(false);

        Close();
        ending.CancelAfter(ClosingTime);
        await Task.WhenAll(reading, writing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return reading.IsCompletedSuccessfully ? reading.Result : "The connection broke off without a closing frame.";
    }

    private async Task WriteAsync(CancellationToken cancellation)
    {
        await foreach (var frame in _unsent.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
        {
            var bytes = Encoding.UTF8.GetBytes(frame);
            await socket.SendAsync(bytes, WebSocketMessageType.Text, true, cancellation).ConfigureAwait(false);
        }

        await socket.CloseOutputAsync(_closeStatus, statusDescription: null, cancellation).ConfigureAwait(false);
    }

    private async Task<string> ReadAsync(Action<string, bool> receive, CancellationToken cancellation)
    {
        var frame = new ArrayBufferWriter<byte>(ReadBytes);
        while (true)
        {
            var part = await socket.ReceiveAsync(frame.GetMemory(ReadBytes), cancellation).ConfigureAwait(false);
            if (part.MessageType == WebSocketMessageType.Close)
                return $"It closed the connection, with the code {(int?)socket.CloseStatus}.";

            frame.Advance(part.Count);
            if (frame.WrittenCount > MaxFrameBytes)
            {
                _closeStatus = WebSocketCloseStatus.MessageTooBig;
                return "It sent a frame of more than 1 MB, which is too large, so the connection was closed.";
            }

            if (!part.EndOfMessage)
                continue;

            receive(Encoding.UTF8.GetString(frame.WrittenSpan), part.MessageType == WebSocketMessageType.Text);
            if (frame.Capacity > ReadBytes)
                frame = new ArrayBufferWriter<byte>(ReadBytes);
            frame.ResetWrittenCount();
        }
    }
}
