using System.Globalization;
using System.Text.Json.Nodes;
using static GridTwin.Ocpp.Dialect;

namespace GridTwin.Ocpp;

/// <summary>The backend's calls in OCPP 1.6.</summary>
internal sealed class Commands16(ChargePoint point) : ICommands
{
    private const string ConnectorId = "connectorId";
    private const int MaxKeyLength = 50;
    private const int MaxValueLength = 500;

    private static readonly ProfileRules Rules = new(isVersion2: false);
    private static readonly ProfileJson Profiles = new(isVersion2: false);
    private static readonly string[] Unsupported =
    [
        "CancelReservation",
        "CertificateSigned",
        "DeleteCertificate",
        "ExtendedTriggerMessage",
        "GetDiagnostics",
        "GetInstalledCertificateIds",
        "GetLocalListVersion",
        "GetLog",
        "InstallCertificate",
        "ReserveNow",
        "SendLocalList",
        "SignedUpdateFirmware",
        "UpdateFirmware",
    ];

    public JsonObject Handle(string action, Payload call) =>
        action switch
        {
            "SetChargingProfile" => SetProfile(call.Only(ConnectorId, "csChargingProfiles")),
            "ClearChargingProfile" => ClearProfiles(
                call.Only("id", ConnectorId, ProfileJson.PurposeField, "stackLevel")
            ),
            "GetCompositeSchedule" => GetComposite(call.Only(ConnectorId, "duration", ProfileJson.UnitField)),
            "GetConfiguration" => GetConfiguration(call.Only("key")),
            "ChangeConfiguration" => ChangeConfiguration(call.Only("key", "value")),
            "TriggerMessage" => Trigger(call.Only("requestedMessage", ConnectorId)),
            "RemoteStartTransaction" => Start(call.Only(ConnectorId, "idTag", "chargingProfile")),
            "RemoteStopTransaction" => Stop(call.Only("transactionId")),
            "ChangeAvailability" => ChangeAvailability(call.Only(ConnectorId, "type")),
            "Reset" => Reset(call.Only("type")),

            // The core profile has an answer for a charge point without extensions, a cache or a lock.
            "DataTransfer" => Status("UnknownVendorId"),
            "ClearCache" => Status(Answer.Rejected),
            "UnlockConnector" => Status("NotSupported"),
            _ => throw Unhandled(action, Unsupported),
        };

    private static Setting? SettingOf(string key) =>
        Setting.All.FirstOrDefault(setting => key.Equals(setting.Key, StringComparison.OrdinalIgnoreCase));

    private JsonObject SetProfile(Payload call)
    {
        var profile = Profiles.Read(call.Child("csChargingProfiles"), call.Integer(ConnectorId));
        return AcceptedIf(point.SmartCharging.Install(profile, Rules, point) is null);
    }

    /// <summary>An id overrides the other criteria.</summary>
    private JsonObject ClearProfiles(Payload call)
    {
        var id = call.OptionalId("id");
        var matches = Profiles.ReadFilter(call, call.OptionalInteger(ConnectorId));
        var isCleared = point.SmartCharging.Clear(profile => id is null ? matches(profile) : profile.Id == id);
        return AcceptedIf(isCleared, otherwise: "Unknown");
    }

    private JsonObject GetComposite(Payload call)
    {
        var connector = call.Integer(ConnectorId);
        var unit = call.OptionalChoice<RateUnit>(ProfileJson.UnitField);
        if (point.SmartCharging.Composite(connector, call.Integer("duration"), unit) is not { } composite)
            return Status(Answer.Rejected);

        var schedule = ProfileJson.Write(composite);
        schedule["startSchedule"] = Frames.Stamp(composite.Start);
        return new JsonObject
        {
            ["status"] = Answer.Accepted,
            [ConnectorId] = connector,
            ["scheduleStart"] = Frames.Stamp(composite.Start),
            ["chargingSchedule"] = schedule,
        };
    }

    private JsonObject GetConfiguration(Payload call)
    {
        var keys = call.Texts("key", MaxKeyLength);
        var known = keys.Count == 0 ? Setting.All.Where(setting => setting.Key is not null) : keys.Select(SettingOf);
        var unknown = keys.FindAll(key => SettingOf(key) is null);
        JsonObject Describe(Setting setting) =>
            new()
            {
                ["key"] = setting.Key,
                ["readonly"] = !setting.IsWritable,
                ["value"] = point.Configuration[setting],
            };

        return new JsonObject
        {
            ["configurationKey"] = Frames.ArrayOf(known.OfType<Setting>(), Describe),
            ["unknownKey"] = unknown.Count > 0 ? Frames.ArrayOf(unknown, key => key) : null,
        };
    }

    private JsonObject ChangeConfiguration(Payload call)
    {
        var value = call.Text("value", MaxValueLength);
        return SettingOf(call.Text("key", MaxKeyLength)) is { } setting
            ? AcceptedIf(point.Configuration.TrySet(setting, value))
            : Status("NotSupported");
    }

    private JsonObject Trigger(Payload call)
    {
        var requested = call.Choice("requestedMessage", [.. Triggers.OfBothVersions, "DiagnosticsStatusNotification"]);
        return Triggers.Trigger(point, requested, call.OptionalInteger(ConnectorId));
    }

    private JsonObject Start(Payload call)
    {
        var token = new IdToken(call.Text("idTag", IdToken.MaxLength));
        var connector = call.OptionalInteger(ConnectorId) ?? Charger.Connector;
        var profile = call.OptionalChild("chargingProfile") is { } json ? Profiles.Read(json, connector) : null;
        return AcceptedIf(point.StartRemotely(connector, new RemoteStart(token, Id: null, profile), Rules));
    }

    private JsonObject Stop(Payload call) =>
        AcceptedIf(point.StopRemotely(call.Id("transactionId").ToString(CultureInfo.InvariantCulture)));

    private JsonObject ChangeAvailability(Payload call)
    {
        var isOperative = call.Choice("type", "Operative", "Inoperative") == "Operative";
        return Status(point.SetOperative(call.Integer(ConnectorId), isOperative));
    }

    private JsonObject Reset(Payload call)
    {
        point.Reset(call.Choice("type", "Soft", "Hard") == "Soft" ? StopReason.SoftReset : StopReason.HardReset);
        return Status(Answer.Accepted);
    }
}
