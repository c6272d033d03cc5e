using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>A charge point's own messages in OCPP 2.0.1, on one connection.</summary>
internal sealed class Messages201 : IMessages
{
    private const string TokenInfo = "idTokenInfo";
    private const string CustomData = "customData";

    private static readonly string[] TokenStatuses =
    [
        Answer.Accepted,
        "Blocked",
        "ConcurrentTx",
        "Expired",
        "Invalid",
        "NoCredit",
        "NotAllowedTypeEVSE",
        "NotAtThisLocation",
        "NotAtThisTime",
        "Unknown",
    ];

    private string? _lastStatus;

    public (string Action, JsonObject Payload)? Write(Message message) =>
        message switch
        {
            Boot boot => ("BootNotification", BootPayload(boot)),
            Heartbeat => ("Heartbeat", []),
            Authorize authorize => ("Authorize", new JsonObject { ["idToken"] = TokenJson(authorize.Token) }),
            StatusReport { Connector: Charger.Connector } report => WriteStatus(report),
            MeterReport report => ("MeterValues", MeterPayload(report.Sample)),
            TransactionEvent part => ("TransactionEvent", EventPayload(part)),
            Report report => (report.Action, report.Payload),
            _ => null,
        };

    public Answer ReadAnswer(string action, Payload answer)
    {
        switch (action)
        {
            case "BootNotification":
                return Answer.OfBoot(answer.Only("status", "currentTime", "interval", "statusInfo", CustomData));
            case "Heartbeat":
                answer.Only("currentTime", CustomData).Time("currentTime");
                return new Answer();
            case "Authorize":
                return new Answer(TokenStatus(answer.Only(TokenInfo, "certificateStatus", CustomData)));
            case "TransactionEvent":
                answer.Only(TokenInfo, "totalCost", "chargingPriority", "updatedPersonalMessage", CustomData);
                return new Answer(answer.Has(TokenInfo) ? TokenStatus(answer) : null);
            default:
                answer.Only(CustomData);
                return new Answer();
        }
    }

    private static string TokenStatus(Payload answer) => answer.Child(TokenInfo).Choice("status", TokenStatuses);

    private static JsonObject TokenJson(IdToken token) => new() { ["idToken"] = token.Value, ["type"] = token.Type };

    private static JsonObject BootPayload(Boot boot) =>
        new()
        {
            ["reason"] = boot.Reason,
            ["chargingStation"] = new JsonObject
            {
                ["vendorName"] = Product.Vendor,
                ["model"] = Product.ChargerModel,
                ["firmwareVersion"] = Product.Version,
            },
        };

    private static JsonObject MeterPayload(MeterSample sample) =>
        new() { ["evseId"] = Charger.Connector, ["meterValue"] = MeterValues(sample) };

    private static JsonArray MeterValues(MeterSample sample)
    {
        var values = Frames.ArrayOf(sample.Values(), value => new JsonObject
        {
            ["value"] = value.Value,
            ["context"] = sample.Context,
            ["measurand"] = value.Measurand,
            ["phase"] = value.Phase,
            ["unitOfMeasure"] = new JsonObject { ["unit"] = value.Unit },
        });
        return new JsonArray(new JsonObject { ["timestamp"] = Frames.Stamp(sample.Time), ["sampledValue"] = values });
    }

    private static JsonObject EventPayload(TransactionEvent part)
    {
        var transaction = part.Transaction;
        var isStart = part.Stage == TransactionStage.Started;
        var (trigger, stoppedReason) = part.StopReason is { } reason ? WordsFor(reason) : (TriggerOf(part), null);
        return new JsonObject
        {
            ["eventType"] = part.Stage.ToString(),
            ["timestamp"] = Frames.Stamp(part.Time),
            ["triggerReason"] = trigger,
            ["seqNo"] = part.SequenceNumber,
            ["offline"] = part.IsOffline ? true : null,
            ["transactionInfo"] = new JsonObject
            {
                ["transactionId"] = transaction.Id,
                ["chargingState"] = ChargingStateOf(part),
                ["stoppedReason"] = stoppedReason,
                ["remoteStartId"] = isStart ? transaction.RemoteStart?.Id : null,
            },
            ["evse"] = new JsonObject { ["id"] = Charger.Connector, ["connectorId"] = Charger.Connector },
            ["idToken"] = part.Stage == TransactionStage.Updated ? null : TokenJson(transaction.Token),
            ["meterValue"] = part.Sample is { } sample ? MeterValues(sample) : null,
        };
    }

    private static string ChargingStateOf(TransactionEvent part) =>
        part switch
        {
            { StopReason: StopReason.Unplugged } => "Idle",
            { StopReason: not null } or { Status: ConnectorStatus.Preparing } => "EVConnected",
            _ => part.Status.ToString(),
        };

    private static string TriggerOf(TransactionEvent part) =>
        part switch
        {
            { Stage: TransactionStage.Started } => part.Transaction.RemoteStart is null ? "Authorized" : "RemoteStart",
            { Sample.Context: MeterSample.Periodic } => "MeterValuePeriodic",
            { Sample.Context: MeterSample.ClockAligned } => "MeterValueClock",
            { Sample.Context: MeterSample.Triggered } => "Trigger",
            _ => "ChargingStateChanged",
        };

    private static (string Trigger, string? StoppedReason) WordsFor(StopReason reason) =>
        reason switch
        {
            StopReason.Unplugged => ("EVCommunicationLost", "EVDisconnected"),
            StopReason.Remote => ("RemoteStop", "Remote"),
            StopReason.Deauthorized => ("Deauthorized", "DeAuthorized"),
            StopReason.SoftReset or StopReason.HardReset => ("ResetCommand", "ImmediateReset"),
            StopReason.PowerLoss => ("AbnormalCondition", "PowerLoss"),
            _ => ("StopAuthorized", "Other"),
        };

    /// <summary>All the statuses of a connector that is in use are one here, which is reported once.</summary>
    private (string, JsonObject)? WriteStatus(StatusReport report)
    {
        var isFree =
            report.Status is ConnectorStatus.Available or ConnectorStatus.Unavailable or ConnectorStatus.Faulted;
        var status = isFree ? report.Status.ToString() : "Occupied";
        if (status == _lastStatus && report is { IsRequested: false, IsProbe: false })
            return null;

        _lastStatus = status;
        var payload = new JsonObject
        {
            ["timestamp"] = Frames.Stamp(report.Time),
            ["connectorStatus"] = status,
            ["evseId"] = Charger.Connector,
            ["connectorId"] = Charger.Connector,
        };
        return ("StatusNotification", payload);
    }
}
