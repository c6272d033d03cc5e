using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace GridTwin.Cluster;

/// <summary>Writes and reads the messages of a fixed list, as JSON without type names. It refuses all else.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
    };

    private static readonly Type[] Types =
    [
        typeof(WorkerStatus),
        typeof(Assign),
        typeof(Fetch),
        typeof(Chunk),
        typeof(Dismiss),
    ];

    /// <summary>Akka hands over the settings of the serializer that this one replaces.</summary>
    public WireSerializer(ExtendedActorSystem system, Config _)
        : this(system) { }

    public override int Identifier => 4053;

    public static T Read<T>(byte[] bytes) =>
        JsonSerializer.Deserialize<T>(bytes, Json)
        ?? throw new SerializationException($"There is no {typeof(T).Name}.");

    public override string Manifest(object o) =>
        Types.Contains(o.GetType())
            ? o.GetType().Name
            : throw new SerializationException($"{o.GetType().Name} may not be sent.");

    public override byte[] ToBinary(object obj) =>
        Manifest(obj).Length > 0 ? JsonSerializer.SerializeToUtf8Bytes(obj, obj.GetType(), Json) : [];

    public override object FromBinary(byte[] bytes, string manifest) =>
        (
            Array.Find(Types, type => type.Name == manifest) is { } known
                ? JsonSerializer.Deserialize(bytes, known, Json)
                : null
        ) ?? throw new SerializationException("This message may not be received.");
}
