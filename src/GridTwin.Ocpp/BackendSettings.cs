using System.Security.Cryptography.X509Certificates;

namespace GridTwin.Ocpp;

/// <summary>Where an OCPP backend is, and how the charge points behave towards it.</summary>
/// <param name="Url">Each charge point adds its id as one more segment.</param>
/// <param name="Speed">The multiple of real time.</param>
/// <param name="Timeout">How long the backend may take to connect or to answer, on the wall clock.</param>
internal sealed record BackendSettings(Uri Url, double Speed, TimeSpan Timeout)
{
    public static Duration DefaultReactionTime { get; } = Duration.FromSeconds(2);

    /// <summary>The time from a new limit's arrival until the car follows it. It is at least a second.</summary>
    public Duration ReactionTime { get; init; } = DefaultReactionTime;

    /// <summary>Whether the messages' times begin at the present, and not at the twin's start.</summary>
    public bool ShowsPresentDates { get; init; }

    /// <summary>The versions of OCPP to offer, the preferred one first.</summary>
    public IReadOnlyList<string> Protocols { get; init; } = [Dialect.Version2, Dialect.Version1];

    /// <summary>The tag that every driver presents. Null gives each car its own.</summary>
    public string? IdTag { get; init; }

    /// <summary>The authorities to trust for <c>wss</c>. Null trusts those of the operating system.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>For how long the backend may answer nothing at all, before the run ends.</summary>
    public TimeSpan MaxSilence => 3 * Timeout;

    public string TimeoutText => Text.RoundedSpan(Duration.FromTimeSpan(Timeout));
}
