using System.Text.Json.Nodes;

namespace GridTwin.Tests;

/// <summary>The dashboards, and a search through their JSON.</summary>
internal static class GrafanaFiles
{
    public static readonly JsonNode[] Dashboards =
    [
        .. Directory.GetFiles(Repository.At("dashboards/json")).Select(path => JsonNode.Parse(File.ReadAllText(path))!),
    ];

    public static IEnumerable<JsonNode> All(JsonNode node, string key) =>
        node switch
        {
            JsonObject map => map.Where(member => member.Value is not null)
                .SelectMany(member => member.Key == key ? [member.Value!] : All(member.Value!, key)),
            JsonArray list => list.OfType<JsonNode>().SelectMany(item => All(item, key)),
            _ => [],
        };
}
