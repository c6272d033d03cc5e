using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace GridTwin.Cluster;

/// <summary>Writes and reads a fixed list of messages as JSON, and refuses every other type.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
    };

    // A manifest names a message's type on the wire. Released versions expect these exact names, whatever the types
    // are called here.
    private static readonly Dictionary<string, Type> TypesByManifest = new()
    {
        ["Report"] = typeof(WorkerStatus),
        ["Assign"] = typeof(Assign),
        ["Fetch"] = typeof(Fetch),
        ["Chunk"] = typeof(Chunk),
        ["Dismiss"] = typeof(Dismiss),
    };

    private static readonly Dictionary<Type, string> ManifestsByType = TypesByManifest.ToDictionary(
        entry => entry.Value,
        entry => entry.Key
    );

    /// <summary>Akka passes in the settings of the serializer that this one replaces.</summary>
    public WireSerializer(ExtendedActorSystem system, Config _)
        : this(system) { }

    public override int Identifier => 4053;

    public static T Read<T>(byte[] bytes) =>
        JsonSerializer.Deserialize<T>(bytes, Json)
        ?? throw new SerializationException($"There is no {typeof(T).Name}.");

    public override string Manifest(object o) => ManifestsByType[SendableTypeOf(o)];

    public override byte[] ToBinary(object obj) => JsonSerializer.SerializeToUtf8Bytes(obj, SendableTypeOf(obj), Json);

    public override object FromBinary(byte[] bytes, string manifest)
    {
        // Akka passes null for a message that came without a manifest.
        var type = manifest is null ? null : TypesByManifest.GetValueOrDefault(manifest);
        var message = type is null ? null : JsonSerializer.Deserialize(bytes, type, Json);
        return message ?? throw new SerializationException("This message may not be received.");
    }

    private static Type SendableTypeOf(object message)
    {
        var type = message.GetType();
        if (!ManifestsByType.ContainsKey(type))
            throw new SerializationException($"{type.Name} may not be sent.");
        return type;
    }
}
