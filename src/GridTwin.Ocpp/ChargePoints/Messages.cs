using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>
/// Something that a charge point has to tell its backend. It is put into a version's words only when it is sent, since
/// the version and a transaction's number may be unknown while it waits.
/// </summary>
internal abstract record Message
{
    /// <summary>The backend asked for it, so it may be sent before the boot is accepted.</summary>
    public bool IsRequested { get; init; }

    /// <summary>It is sent to find out whether a silent backend still answers anything.</summary>
    public bool IsProbe { get; init; }
}

internal sealed record Boot(string Reason) : Message;

internal sealed record Heartbeat : Message;

internal sealed record Authorize(IdToken Token) : Message;

/// <summary>Connector 0 is the charge point as a whole.</summary>
internal sealed record StatusReport(int Connector, ConnectorStatus Status, Instant Time) : Message;

/// <summary>Meter values that are no part of a transaction's record.</summary>
internal sealed record MeterReport(MeterSample Sample, Transaction? During) : Message;

/// <summary>A message that only one version has, already in its words.</summary>
internal sealed record Report(string Action, JsonObject Payload) : Message;

internal enum TransactionStage
{
    Started,
    Updated,
    Ended,
}

/// <summary>A part of a transaction's record. These are kept while the link is down, and sent in order.</summary>
internal sealed record TransactionEvent(Transaction Transaction, TransactionStage Stage, Instant Time) : Message
{
    public required int SequenceNumber { get; init; }

    public required ConnectorStatus Status { get; init; }

    /// <summary>Null for a mere change of status.</summary>
    public MeterSample? Sample { get; init; }

    public StopReason? StopReason { get; init; }

    public bool IsOffline { get; init; }
}

/// <summary>What matters of a backend's answer.</summary>
/// <param name="Status">Of the boot or the id tag, if the answer has one.</param>
internal sealed record Answer(string? Status = null)
{
    public const string Accepted = "Accepted";
    public const string Pending = "Pending";
    public const string Rejected = "Rejected";
    public const string Scheduled = "Scheduled";

    /// <summary>The time between heartbeats, or until the next attempt to boot.</summary>
    public int IntervalSeconds { get; init; }

    public long? TransactionNumber { get; init; }

    /// <summary>The charge points keep the simulation's time, so the backend's is only checked.</summary>
    public static Answer OfBoot(Payload answer)
    {
        answer.Time("currentTime");
        return new Answer(answer.Choice("status", Accepted, Pending, Rejected))
        {
            IntervalSeconds = answer.Integer("interval"),
        };
    }
}
