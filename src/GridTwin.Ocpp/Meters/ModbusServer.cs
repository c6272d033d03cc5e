using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace GridTwin.Ocpp;

/// <summary>Serves a site's meters over Modbus TCP. Registers can be read, and nothing can be written.</summary>
internal sealed class ModbusServer : IDisposable
{
    // A header is the transaction's id, the protocol's id, the length of what follows, and the unit.
    private const int HeaderBytes = 7;
    private const int MaxRequestBytes = 253;
    private const int ReadRequestBytes = 5;
    private const int MaxRegistersPerRead = 125;

    private const byte ReadHoldingRegisters = 3;
    private const byte ReadInputRegisters = 4;
    private const byte ExceptionFlag = 0x80;
    private const byte IllegalFunction = 1;
    private const byte IllegalAddress = 2;
    private const byte IllegalValue = 3;
    private const byte NoSuchUnit = 0x0B;

    private readonly TcpListener _listener;
    private readonly CancellationTokenSource _stop = new();

    /// <summary>Throws a <see cref="SocketException"/> if it cannot listen at that address.</summary>
    public ModbusServer(IPEndPoint address, SiteMeters meters)
    {
        Meters = meters;
        _listener = new TcpListener(address);
        _listener.Start();
        Address = (IPEndPoint)_listener.LocalEndpoint;
        _ = AcceptAsync(_stop.Token);
    }

    public SiteMeters Meters { get; }

    public IPEndPoint Address { get; }

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var client = await _listener.AcceptTcpClientAsync(stop).ConfigureAwait(false);
                _ = Task.Run(() => ServeAsync(client, stop), CancellationToken.None);
            }
            catch (SocketException)
            {
                // The client gave up while it waited, or there are too many. Later ones may succeed.
                await Task.Delay(TimeSpan.FromMilliseconds(100), stop).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Ends when the client leaves, or sends what is not Modbus.</summary>
    private async Task ServeAsync(TcpClient client, CancellationToken stop)
    {
        using var owned = client;
        try
        {
            client.NoDelay = true;
            var stream = client.GetStream();
            var header = new byte[HeaderBytes];
            await Meters.Measured.WaitAsync(stop).ConfigureAwait(false);
            while (true)
            {
                await stream.ReadExactlyAsync(header, stop).ConfigureAwait(false);
                var protocol = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(2));
                var requestBytes = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(4)) - 1;
                if (protocol != 0 || requestBytes is < 1 or > MaxRequestBytes)
                    return;

                var request = new byte[requestBytes];
                await stream.ReadExactlyAsync(request, stop).ConfigureAwait(false);
                var answer = Answer(unit: header[^1], request);
                BinaryPrimitives.WriteUInt16BigEndian(header.AsSpan(4), (ushort)(answer.Length + 1));
                await stream.WriteAsync((byte[])[.. header, .. answer], stop).ConfigureAwait(false);
            }
        }
        catch (Exception exception) when (exception is IOException or SocketException or OperationCanceledException)
        {
            // Nobody is left to tell.
        }
    }

    private byte[] Answer(byte unit, byte[] request)
    {
        var function = request[0];
        byte[] Refusal(byte code) => [(byte)(function | ExceptionFlag), code];

        if (function is not (ReadHoldingRegisters or ReadInputRegisters))
            return Refusal(IllegalFunction);
        if (request.Length != ReadRequestBytes)
            return Refusal(IllegalValue);

        var first = BinaryPrimitives.ReadUInt16BigEndian(request.AsSpan(1)) - SunSpecMeter.FirstAddress;
        var count = BinaryPrimitives.ReadUInt16BigEndian(request.AsSpan(3));
        if (count is < 1 or > MaxRegistersPerRead)
            return Refusal(IllegalValue);
        if (Meters.RegistersOf(unit) is not { } registers)
            return Refusal(NoSuchUnit);
        if (first < 0 || first + count > registers.Length)
            return Refusal(IllegalAddress);

        var bytes = registers.Skip(first).Take(count).SelectMany(word => new[] { (byte)(word >> 8), (byte)word });
        return [function, (byte)(2 * count), .. bytes];
    }
}
