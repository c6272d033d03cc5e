using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace GridTwin.Ocpp;

/// <summary>What a driver presents to start charging. Only OCPP 2.0.1 gives it a type.</summary>
internal sealed record IdToken(string Value, string Type = "Local")
{
    public const int MaxLength = 20;

    /// <summary>A car's own tag is its id, or a hash of an id that would not fit.</summary>
    public static IdToken Of(CarState car)
    {
        var readable = car.Id.Replace('/', '-');
        if (readable.Length <= MaxLength && Ascii.IsValid(readable))
            return new IdToken(readable);
        return new IdToken(Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(car.Id)))[..MaxLength]);
    }
}

/// <summary>A backend's request to start charging. It waits for a car for a limited time.</summary>
internal sealed record RemoteStart(IdToken Token, long? Id, ChargingProfile? Profile);

internal enum StopReason
{
    Unplugged,
    Remote,
    Deauthorized,
    SoftReset,
    HardReset,
    PowerLoss,
    EndOfRun,
}

/// <summary>The statuses of OCPP 1.6, from which those of 2.0.1 follow.</summary>
internal enum ConnectorStatus
{
    Available,
    Preparing,
    Charging,
    SuspendedEV,
    SuspendedEVSE,
    Finishing,
    Unavailable,
    Faulted,
}

/// <summary>One transaction. It outlives its end for as long as its messages wait to be sent.</summary>
/// <param name="token">What authorised it.</param>
/// <param name="start">On the charge point's clock.</param>
/// <param name="remoteStart">Null if the driver started it.</param>
internal sealed class Transaction(IdToken token, Instant start, RemoteStart? remoteStart)
{
    private int _events;

    /// <summary>Its id in OCPP 2.0.1, which the charge point chooses.</summary>
    public string Id { get; } = Guid.NewGuid().ToString();

    /// <summary>Its id in OCPP 1.6, once the backend has chosen it.</summary>
    public long? Number { get; set; }

    public IdToken Token => token;

    public Instant Start => start;

    public RemoteStart? RemoteStart => remoteStart;

    public bool Has(string id) => id == Id || id == Number?.ToString(CultureInfo.InvariantCulture);

    public int NextSequenceNumber() => _events++;
}
