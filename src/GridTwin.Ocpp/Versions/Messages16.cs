using System.Globalization;
using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>A charge point's own messages in OCPP 1.6.</summary>
internal sealed class Messages16 : IMessages
{
    private const string TagInfo = "idTagInfo";

    // It stands for the number of a transaction whose start the backend has failed to answer.
    private const long UnknownTransaction = -1;

    public (string Action, JsonObject Payload)? Write(Message message) =>
        message switch
        {
            Boot => ("BootNotification", BootPayload()),
            Heartbeat => ("Heartbeat", []),
            Authorize authorize => ("Authorize", new JsonObject { ["idTag"] = authorize.Token.Value }),
            StatusReport report => ("StatusNotification", StatusPayload(report)),
            MeterReport report => ("MeterValues", MeterPayload(report.Sample, report.During)),
            TransactionEvent { Sample: { } sample } part => part.Stage switch
            {
                TransactionStage.Started => ("StartTransaction", StartPayload(part, sample)),
                TransactionStage.Ended => ("StopTransaction", StopPayload(part, sample)),
                _ => ("MeterValues", MeterPayload(sample, part.Transaction)),
            },
            Report report => (report.Action, report.Payload),
            _ => null,
        };

    public Answer ReadAnswer(string action, Payload answer)
    {
        switch (action)
        {
            case "BootNotification":
                return Answer.OfBoot(answer.Only("status", "currentTime", "interval"));
            case "Heartbeat":
                answer.Only("currentTime").Time("currentTime");
                return new Answer();
            case "Authorize":
                return new Answer(TagStatus(answer.Only(TagInfo)));
            case "StartTransaction":
                answer.Only(TagInfo, "transactionId");
                return new Answer(TagStatus(answer)) { TransactionNumber = answer.Id("transactionId") };
            case "StopTransaction":
                return new Answer(answer.Only(TagInfo).Has(TagInfo) ? TagStatus(answer) : null);
            default:
                answer.Only();
                return new Answer();
        }
    }

    private static string TagStatus(Payload answer) =>
        answer
            .Child(TagInfo)
            .Only("status", "expiryDate", "parentIdTag")
            .Choice("status", Answer.Accepted, "Blocked", "Expired", "Invalid", "ConcurrentTx");

    private static JsonObject BootPayload() =>
        new()
        {
            ["chargePointVendor"] = Product.Vendor,
            ["chargePointModel"] = Product.ChargerModel,
            ["firmwareVersion"] = Product.Version,
        };

    private static JsonObject StatusPayload(StatusReport report) =>
        new()
        {
            ["connectorId"] = report.Connector,
            ["errorCode"] = report.Status == ConnectorStatus.Faulted ? "OtherError" : "NoError",
            ["status"] = report.Status.ToString(),
            ["timestamp"] = Frames.Stamp(report.Time),
        };

    private static JsonObject StartPayload(TransactionEvent start, MeterSample sample) =>
        new()
        {
            ["connectorId"] = Charger.Connector,
            ["idTag"] = start.Transaction.Token.Value,
            ["meterStart"] = sample.EnergyWh,
            ["timestamp"] = Frames.Stamp(start.Time),
        };

    private static JsonObject StopPayload(TransactionEvent stop, MeterSample sample) =>
        new()
        {
            ["transactionId"] = stop.Transaction.Number ?? UnknownTransaction,
            ["idTag"] = stop.Transaction.Token.Value,
            ["meterStop"] = sample.EnergyWh,
            ["timestamp"] = Frames.Stamp(stop.Time),
            ["reason"] = stop.StopReason switch
            {
                StopReason.Unplugged => "EVDisconnected",
                StopReason.Deauthorized => "DeAuthorized",
                StopReason.EndOfRun => "Other",
                var same => same.ToString(),
            },
        };

    private static JsonObject MeterPayload(MeterSample sample, Transaction? transaction)
    {
        var values = Frames.ArrayOf(sample.Values(), value => new JsonObject
        {
            ["value"] = value.Value.ToString("0.##", CultureInfo.InvariantCulture),
            ["context"] = sample.Context,
            ["measurand"] = value.Measurand,
            ["phase"] = value.Phase,
            ["unit"] = value.Unit,
        });
        var meterValue = new JsonObject { ["timestamp"] = Frames.Stamp(sample.Time), ["sampledValue"] = values };
        return new JsonObject
        {
            ["connectorId"] = Charger.Connector,
            ["transactionId"] = transaction?.Number,
            ["meterValue"] = new JsonArray(meterValue),
        };
    }
}
