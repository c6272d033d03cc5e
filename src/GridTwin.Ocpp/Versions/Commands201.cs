using System.Text.Json.Nodes;
using static GridTwin.Ocpp.Dialect;

namespace GridTwin.Ocpp;

/// <summary>The backend's calls in OCPP 2.0.1, apart from those that <see cref="DeviceModel"/> answers.</summary>
internal sealed class Commands201(ChargePoint point, ChargerClock clock) : ICommands
{
    private const string EvseId = "evseId";
    private const string Profile = "chargingProfile";
    private const string TransactionId = "transactionId";
    private const int MaxTokenLength = 36;

    private static readonly ProfileRules Rules = new(isVersion2: true);
    private static readonly ProfileJson Profiles = new(isVersion2: true);
    private static readonly string[] TokenTypes =
    [
        "Central",
        "eMAID",
        "ISO14443",
        "ISO15693",
        "KeyCode",
        "Local",
        "MacAddress",
        "NoAuthorization",
    ];
    private static readonly string[] Triggerable =
    [
        .. Triggers.OfBothVersions,
        "TransactionEvent",
        "LogStatusNotification",
        "PublishFirmwareStatusNotification",
        "SignChargingStationCertificate",
        "SignCombinedCertificate",
        "SignV2GCertificate",
    ];
    private static readonly string[] Unsupported =
    [
        "CancelReservation",
        "CertificateSigned",
        "ClearDisplayMessage",
        "ClearVariableMonitoring",
        "CostUpdated",
        "CustomerInformation",
        "DeleteCertificate",
        "GetDisplayMessages",
        "GetInstalledCertificateIds",
        "GetLocalListVersion",
        "GetLog",
        "GetMonitoringReport",
        "GetReport",
        "InstallCertificate",
        "PublishFirmware",
        "ReserveNow",
        "SendLocalList",
        "SetDisplayMessage",
        "SetMonitoringBase",
        "SetMonitoringLevel",
        "SetNetworkProfile",
        "SetVariableMonitoring",
        "UnlockConnector",
        "UnpublishFirmware",
        "UpdateFirmware",
    ];

    private readonly DeviceModel _deviceModel = new(point, clock);

    public JsonObject Handle(string action, Payload call) =>
        action switch
        {
            "SetChargingProfile" => SetProfile(Only(call, EvseId, Profile)),
            "ClearChargingProfile" => ClearProfiles(Only(call, "chargingProfileId", "chargingProfileCriteria")),
            "GetChargingProfiles" => ReportProfiles(Only(call, "requestId", EvseId, Profile)),
            "GetCompositeSchedule" => GetComposite(Only(call, EvseId, "duration", ProfileJson.UnitField)),
            "GetVariables" => _deviceModel.Get(Only(call, "getVariableData")),
            "SetVariables" => _deviceModel.Set(Only(call, "setVariableData")),
            "GetBaseReport" => _deviceModel.Report(Only(call, "requestId", "reportBase")),
            "TriggerMessage" => Trigger(Only(call, "requestedMessage", "evse")),
            "RequestStartTransaction" => Start(Only(call, EvseId, "idToken", "groupIdToken", "remoteStartId", Profile)),
            "RequestStopTransaction" => Stop(Only(call, TransactionId)),
            "GetTransactionStatus" => GetTransactionStatus(Only(call, TransactionId)),
            "ChangeAvailability" => ChangeAvailability(Only(call, "evse", "operationalStatus")),
            "Reset" => Reset(Only(call, "type", EvseId)),
            "DataTransfer" => Status("UnknownVendorId"),
            "ClearCache" => Status(Answer.Rejected),
            _ => throw Unhandled(action, Unsupported),
        };

    private static Payload Only(Payload payload, params string[] fields) => payload.Only([.. fields, "customData"]);

    /// <summary>Null for the whole station. An unknown connector gives an unknown EVSE.</summary>
    private static int? ReadEvse(Payload call)
    {
        if (call.OptionalChild("evse") is not { } evse)
            return null;

        var id = Only(evse, "id", "connectorId").Integer("id");
        return evse.OptionalInteger("connectorId") is null or Charger.Connector ? id : -1;
    }

    private static string SourceOf(ChargingProfile profile) =>
        profile.Purpose == Purpose.ExternalConstraints ? "Other" : "CSO";

    private JsonObject SetProfile(Payload call)
    {
        var profile = Profiles.Read(call.Child(Profile), call.Integer(EvseId));
        if (point.SmartCharging.Install(profile, Rules, point) is not { } refusal)
            return Status(Answer.Accepted);

        var answer = Status(Answer.Rejected);
        answer["statusInfo"] = new JsonObject { ["reasonCode"] = "InvalidProfile", ["additionalInfo"] = refusal };
        return answer;
    }

    /// <summary>External constraints go only where the call names them.</summary>
    private JsonObject ClearProfiles(Payload call)
    {
        var id = call.OptionalId("chargingProfileId");
        var criteria = call.OptionalChild("chargingProfileCriteria");
        if (criteria is not null)
            Only(criteria, EvseId, ProfileJson.PurposeField, "stackLevel");

        var matches = Profiles.ReadFilter(criteria, criteria?.OptionalInteger(EvseId));
        var namesPurpose = criteria?.Has(ProfileJson.PurposeField) == true;
        bool IsChosen(ChargingProfile profile) =>
            id is null
                ? matches(profile) && (namesPurpose || profile.Purpose != Purpose.ExternalConstraints)
                : profile.Id == id;

        return AcceptedIf(point.SmartCharging.Clear(IsChosen), otherwise: "Unknown");
    }

    private JsonObject ReportProfiles(Payload call)
    {
        const string Source = "chargingLimitSource";
        var requestId = call.Id("requestId");
        var criteria = Only(call.Child(Profile), ProfileJson.PurposeField, "stackLevel", "chargingProfileId", Source);
        var ids = criteria.Ids("chargingProfileId");
        var sources = criteria.Texts(Source, int.MaxValue);
        var groups = point
            .SmartCharging.Profiles.All.Where(Profiles.ReadFilter(criteria, call.OptionalInteger(EvseId)))
            .Where(profile => ids.Count == 0 || ids.Contains(profile.Id))
            .Where(profile => sources.Count == 0 || sources.Contains(SourceOf(profile)))
            .GroupBy(profile => (profile.Connector, Source: SourceOf(profile)))
            .ToList();

        foreach (var group in groups)
        {
            var payload = new JsonObject
            {
                ["requestId"] = requestId,
                [EvseId] = group.Key.Connector,
                [Source] = group.Key.Source,
                [Profile] = Frames.ArrayOf(group, profile => JsonObject.Create(profile.Source)),
                ["tbc"] = group != groups[^1],
            };
            point.Link.Post(new Report("ReportChargingProfiles", payload) { IsRequested = true });
        }

        return AcceptedIf(groups.Count > 0, otherwise: "NoProfiles");
    }

    private JsonObject GetComposite(Payload call)
    {
        var evse = call.Integer(EvseId);
        var unit = call.OptionalChoice<RateUnit>(ProfileJson.UnitField);
        if (point.SmartCharging.Composite(evse, call.Integer("duration"), unit) is not { } composite)
            return Status(Answer.Rejected);

        var schedule = ProfileJson.Write(composite);
        schedule[EvseId] = evse;
        schedule["scheduleStart"] = Frames.Stamp(composite.Start);
        return new JsonObject { ["status"] = Answer.Accepted, ["schedule"] = schedule };
    }

    private JsonObject Trigger(Payload call) =>
        Triggers.Trigger(
            point,
            call.Choice("requestedMessage", Triggerable),
            ReadEvse(call) is { } id and not 0 ? id : null
        );

    private JsonObject Start(Payload call)
    {
        var json = Only(call.Child("idToken"), "idToken", "type", "additionalInfo");
        var token = new IdToken(json.Text("idToken", MaxTokenLength), json.Choice("type", TokenTypes));
        var evse = call.OptionalInteger(EvseId) ?? Charger.Connector;
        var profile = call.OptionalChild(Profile) is { } given ? Profiles.Read(given, evse) : null;
        return AcceptedIf(point.StartRemotely(evse, new RemoteStart(token, call.Id("remoteStartId"), profile), Rules));
    }

    private JsonObject Stop(Payload call) =>
        AcceptedIf(point.StopRemotely(call.Text(TransactionId, Frames.MaxIdLength)));

    private JsonObject GetTransactionStatus(Payload call)
    {
        var id = call.OptionalText(TransactionId, Frames.MaxIdLength);
        return new JsonObject
        {
            ["ongoingIndicator"] = id is null ? null : point.Transaction?.Id == id,
            ["messagesInQueue"] = point.Link.Outbox.TransactionEvents.Any(part =>
                part.Transaction.Has(id ?? part.Transaction.Id)
            ),
        };
    }

    private JsonObject ChangeAvailability(Payload call)
    {
        var isOperative = call.Choice("operationalStatus", "Operative", "Inoperative") == "Operative";
        return Status(point.SetOperative(ReadEvse(call) ?? 0, isOperative));
    }

    /// <summary>Its EVSE cannot be reset by itself.</summary>
    private JsonObject Reset(Payload call)
    {
        var isImmediate = call.Choice("type", "Immediate", "OnIdle") == "Immediate";
        if (call.OptionalInteger(EvseId) is not (null or 0))
            return Status(Answer.Rejected);

        point.Reset(isImmediate ? StopReason.HardReset : null);
        return AcceptedIf(isImmediate || point.Transaction is null, otherwise: Answer.Scheduled);
    }
}
