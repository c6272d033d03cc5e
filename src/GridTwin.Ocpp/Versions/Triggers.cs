using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>Carries out TriggerMessage in either version. The messages follow its answer.</summary>
internal static class Triggers
{
    public static readonly string[] OfBothVersions =
    [
        "BootNotification",
        "Heartbeat",
        "MeterValues",
        "StatusNotification",
        "FirmwareStatusNotification",
    ];

    /// <summary>The connector matters only for some messages. Without one, it reports on all.</summary>
    public static JsonObject Trigger(ChargePoint point, string requested, int? connector)
    {
        var isOfConnector = requested is "MeterValues" or "StatusNotification" or "TransactionEvent";
        if (isOfConnector && connector is not (null or 0 or Charger.Connector))
            return Dialect.Status(Answer.Rejected);
        if (MessagesFor(point, requested, connector) is not { } messages)
            return Dialect.Status("NotImplemented");

        foreach (var message in messages)
            point.Link.Post(message with { IsRequested = true });
        return Dialect.AcceptedIf(messages.Length > 0);
    }

    private static Message[]? MessagesFor(ChargePoint point, string requested, int? connector) =>
        requested switch
        {
            "BootNotification" => [new Boot("Triggered")],
            "Heartbeat" => [new Heartbeat()],
            "MeterValues" => [new MeterReport(point.Sample(MeterSample.Triggered), point.Transaction)],
            "StatusNotification" => connector is { } one
                ? [point.StatusOf(one)]
                : [point.StatusOf(connector: 0), point.StatusOf(Charger.Connector)],
            "TransactionEvent" => point.Transaction is { } transaction
                ? [point.EventOf(transaction, TransactionStage.Updated, point.Sample(MeterSample.Triggered))]
                : [],
            _ => null,
        };
}
