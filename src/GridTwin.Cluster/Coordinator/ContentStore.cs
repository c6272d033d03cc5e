using System.Security.Cryptography;
using System.Text.Json;
using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>The twins, data files and plans that workers may fetch, by hash. They can fetch nothing else.</summary>
internal sealed class ContentStore
{
    private const int ChunkBytes = 500_000;

    private readonly Dictionary<string, byte[]> _contentByHash = [];

    // Many runs share one twin or plan, which is serialised only once.
    private readonly Dictionary<object, string> _hashByOrigin = new(ReferenceEqualityComparer.Instance);

    /// <summary>Stores all that the run needs, and returns an assignment that refers to it by hash.</summary>
    public Assignment ToAssignment(QueuedRun run)
    {
        var (source, controller, seed, ideal, sessionSeed) = run.Request;
        return new Assignment(
            Id: run.Id,
            Twin: StoreTwin(source),
            Case: source.Case,
            Sets: [.. source.Sets],
            Controller: controller.Options is { } options ? SentController.Of(options) : null,
            Plan: controller.Plan is { } plan ? StorePlan(plan) : null,
            Seed: seed,
            Ideal: ideal,
            SessionSeed: sessionSeed
        );
    }

    public Chunk ReadChunk(Fetch fetch)
    {
        if (!_contentByHash.TryGetValue(fetch.Hash, out var content))
            return Chunk.NotFound;
        if (fetch.Offset < 0 || fetch.Offset > content.Length)
            return Chunk.NotFound;

        var end = Math.Min(content.Length, fetch.Offset + ChunkBytes);
        return new Chunk(content.Length, content[fetch.Offset..end]);
    }

    private string StoreTwin(TwinSource source) => StoreOnce(source.Yaml, () =>
        {
            var hashByPath = new Dictionary<string, string>();
            foreach (var input in source.Inputs)
                hashByPath.Add(input.Path, StoreFile(input));
            return new SentTwin(source.Yaml, hashByPath);
        });

    private string StorePlan(Plan plan) => StoreOnce(plan, () => SentPlan.Of(plan));

    private string StoreOnce<T>(object origin, Func<T> createPayload)
    {
        if (!_hashByOrigin.TryGetValue(origin, out var hash))
        {
            hash = Store(JsonSerializer.SerializeToUtf8Bytes(createPayload(), WireSerializer.Json));
            _hashByOrigin[origin] = hash;
        }

        return hash;
    }

    private string StoreFile(InputFile input)
    {
        if (_contentByHash.ContainsKey(input.Sha256))
            return input.Sha256;

        var hash = Store(File.ReadAllBytes(input.Path));
        if (hash != input.Sha256)
            throw new IOException($"{input.Path} has changed since it was read.");
        return hash;
    }

    private string Store(byte[] content)
    {
        var hash = Convert.ToHexStringLower(SHA256.HashData(content));
        _contentByHash[hash] = content;
        return hash;
    }
}
