using System.Text;
using System.Text.Json;
using GridTwin.Cluster;

namespace GridTwin.Tests;

/// <summary>The cluster's messages as they are sent. Every version must be able to greet and refuse another.</summary>
public sealed class WireFormatTests
{
    private const string Outcome = """{"Id":2,"Metrics":{"total_cost":1.5},"Error":"e","IsOfInput":true}""";
    private const string Controller =
        """{"Name":"mpc","Gap":0.5,"TimeLimitTicks":1,"HorizonTicks":2,"ReplanTicks":3,"TimeoutTicks":4,"""
        + "\"Fallback\":\"llf\"}";
    private const string Run =
        $$"""{"Id":3,"Twin":"t","Case":"c","Sets":["a=1"],"Controller":{{Controller}},"Plan":"p","Seed":4,"""
        + "\"Ideal\":true,\"SessionSeed\":5}";

    [Theory]
    [InlineData(
        "Report",
        $$"""{"Version":"0.1.0","Slots":2,"AllowsPrograms":true,"Held":[1],"Results":[{{Outcome}}]}"""
    )]
    [InlineData("Assign", $$"""{"Acknowledged":[2],"Runs":[{{Run}}]}""")]
    [InlineData("Fetch", """{"Hash":"h","Offset":1}""")]
    [InlineData("Chunk", """{"Length":3,"Bytes":"AQID"}""")]
    [InlineData("Dismiss", """{"Refusal":"r"}""")]
    public void A_released_message_is_read_and_written_back_unchanged(string manifest, string json)
    {
        var serializer = new WireSerializer(system: null!);

        var message = serializer.FromBinary(Encoding.UTF8.GetBytes(json), manifest);

        Assert.Equal(manifest, serializer.Manifest(message));
        Assert.Equal(json, Encoding.UTF8.GetString(serializer.ToBinary(message)));
    }

    [Fact]
    public void A_twin_and_a_plan_are_read_and_written_back_unchanged()
    {
        const string SetPoint = """{"PowerKw":7,"UntilTarget":true,"ShedKw":1}""";

        AssertRoundTrip<SentTwin>("""{"Yaml":"y","Files":{"a.csv":"h"}}""");
        AssertRoundTrip<SentPlan>($$$"""{"SetPoints":{"battery":[{"UnixTicks":1,"SetPoint":{{{SetPoint}}}}]}}""");
    }

    private static void AssertRoundTrip<T>(string json)
    {
        var payload = WireSerializer.Read<T>(Encoding.UTF8.GetBytes(json));
        Assert.Equal(json, JsonSerializer.Serialize(payload, WireSerializer.Json));
    }
}
