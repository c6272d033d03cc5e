using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace GridTwin.Control;

/// <summary>A line of JSON from the Python package, and the numbers that followed it.</summary>
internal sealed record PythonMessage(JsonElement Head, double[] Numbers)
{
    public ArraySettings? Settings =>
        Head.TryGetProperty("arrays", out var arrays) ? arrays.Deserialize<ArraySettings>(PythonPipe.SnakeCase) : null;
}

/// <summary>
/// Standard input and output, when the Python package has started this process. A message is one line of JSON, and then
/// as many raw bytes as its key <c>bytes</c> says. Only the package of the same version speaks it, so it may change.
/// </summary>
internal sealed class PythonPipe(Stream input, Stream output)
{
    public static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    private const string LengthKey = "bytes";
    private const int InputBufferSize = 65_536;

    private readonly ArrayBufferWriter<byte> _received = new();
    private readonly ArrayBufferWriter<byte> _toSend = new();

    public static PythonPipe OverConsole() =>
        new(new BufferedStream(Console.OpenStandardInput(), InputBufferSize), Console.OpenStandardOutput());

    /// <summary>Blocks until a message has come. Returns null once Python has closed the pipe or has died.</summary>
    public PythonMessage? Receive()
    {
        _received.ResetWrittenCount();
        for (var next = input.ReadByte(); next != '\n'; next = input.ReadByte())
        {
            if (next < 0)
                return null;
            _received.Write([(byte)next]);
        }

        var head = JsonElement.Parse(_received.WrittenSpan);
        var length = head.TryGetProperty(LengthKey, out var stated) ? stated.GetInt32() : 0;
        var numbers = new double[length / sizeof(double)];
        var lengthRead = input.ReadAtLeast(MemoryMarshal.AsBytes(numbers.AsSpan()), length, throwOnEndOfStream: false);
        return lengthRead == length ? new PythonMessage(head, numbers) : null;
    }

    public void Send(Action<Utf8JsonWriter> writeMembers, ReadOnlySpan<byte> bytes = default)
    {
        _toSend.ResetWrittenCount();
        using (var writer = new Utf8JsonWriter(_toSend))
        {
            writer.WriteStartObject();
            writer.WriteNumber(LengthKey, bytes.Length);
            writeMembers(writer);
            writer.WriteEndObject();
        }

        _toSend.Write("\n"u8);
        _toSend.Write(bytes);
        output.Write(_toSend.WrittenSpan);
    }
}
