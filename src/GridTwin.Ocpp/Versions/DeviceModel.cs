using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>A charge point's settings as the components and variables of OCPP 2.0.1.</summary>
internal sealed class DeviceModel(ChargePoint point, ChargerClock clock)
{
    private const string Component = "component";
    private const string Variable = "variable";
    private const string AttributeType = "attributeType";
    private const string AttributeValue = "attributeValue";
    private const string Actual = "Actual";
    private const int MaxNameLength = 50;
    private const int MaxValueLength = 1000;

    private static readonly List<Setting> Settings = [.. Setting.All.Where(setting => setting.Variable is not null)];

    public JsonObject Get(Payload call)
    {
        var results = Frames.ArrayOf(call.Children("getVariableData"), item =>
        {
            var (setting, status) = Find(item.Only(Component, Variable, AttributeType, "customData"));
            var result = ResultFor(item, status);
            result[AttributeValue] = setting is null ? null : point.Configuration[setting];
            return result;
        });
        return new JsonObject { ["getVariableResult"] = results };
    }

    public JsonObject Set(Payload call)
    {
        // All are read first, so that an invalid call changes nothing.
        var changes = call.Children("setVariableData")
            .ConvertAll(item => item.Only(Component, Variable, AttributeType, AttributeValue, "customData"))
            .ConvertAll(item => (Item: item, Target: Find(item), Value: item.Text(AttributeValue, MaxValueLength)));
        var results = Frames.ArrayOf(changes, change =>
        {
            var isRefused = change.Target.Setting is { } setting && !point.Configuration.TrySet(setting, change.Value);
            return ResultFor(change.Item, isRefused ? Answer.Rejected : change.Target.Status);
        });
        return new JsonObject { ["setVariableResult"] = results };
    }

    public JsonObject Report(Payload call)
    {
        var requestId = call.Id("requestId");
        var kind = call.Choice("reportBase", "ConfigurationInventory", "FullInventory", "SummaryInventory");
        if (kind == "SummaryInventory")
            return Dialect.Status("NotSupported");

        var reported = Settings.Where(setting => setting.IsWritable || kind == "FullInventory");
        var payload = new JsonObject
        {
            ["requestId"] = requestId,
            ["generatedAt"] = Frames.Stamp(clock.Now),
            ["seqNo"] = 0,
            ["reportData"] = Frames.ArrayOf(reported, Describe),
        };
        point.Link.Post(new Report("NotifyReport", payload) { IsRequested = true });
        return Dialect.Status(Answer.Accepted);
    }

    private static string[] PathOf(Setting setting) => setting.Variable?.Split('/') ?? [];

    /// <summary>A name, with its instance after a slash.</summary>
    private static string NameOf(Payload named)
    {
        var name = named.Text("name", MaxNameLength);
        return named.OptionalText("instance", MaxNameLength) is { } instance ? $"{name}/{instance}" : name;
    }

    private static (Setting? Setting, string Status) Find(Payload item)
    {
        var component = NameOf(item.Child(Component));
        var path = $"{component}/{NameOf(item.Child(Variable))}";
        var attribute = item.OptionalChoice(AttributeType, Actual, "Target", "MinSet", "MaxSet") ?? Actual;
        if (!Settings.Exists(known => component.Equals(PathOf(known)[0], StringComparison.OrdinalIgnoreCase)))
            return (null, "UnknownComponent");
        if (Settings.Find(known => path.Equals(known.Variable, StringComparison.OrdinalIgnoreCase)) is not { } setting)
            return (null, "UnknownVariable");
        return attribute == Actual ? (setting, Answer.Accepted) : (null, "NotSupportedAttributeType");
    }

    private static JsonObject ResultFor(Payload item, string status) =>
        new()
        {
            ["attributeStatus"] = status,
            [AttributeType] = item.OptionalText(AttributeType, MaxNameLength),
            [Component] = JsonObject.Create(item.Child(Component).Element),
            [Variable] = JsonObject.Create(item.Child(Variable).Element),
        };

    private JsonObject Describe(Setting setting)
    {
        var path = PathOf(setting);
        var attribute = new JsonObject
        {
            ["value"] = point.Configuration[setting],
            ["mutability"] = setting.IsWritable ? "ReadWrite" : "ReadOnly",
        };
        var characteristics = new JsonObject
        {
            ["dataType"] = setting.Type switch
            {
                SettingType.Integer => "integer",
                SettingType.Boolean => "boolean",
                SettingType.Text => "string",
                _ => "MemberList",
            },
            ["valuesList"] = setting.Type == SettingType.MemberList ? setting.Initial(point.Charger) : null,
            ["supportsMonitoring"] = false,
        };
        return new JsonObject
        {
            [Component] = new JsonObject { ["name"] = path[0] },
            [Variable] = new JsonObject { ["name"] = path[1], ["instance"] = path.ElementAtOrDefault(2) },
            ["variableAttribute"] = new JsonArray(attribute),
            ["variableCharacteristics"] = characteristics,
        };
    }
}
