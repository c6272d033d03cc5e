using System.Security.Cryptography;
using System.Text.Json;
using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Cluster;

/// <summary>The twins, files and plans that workers may fetch, by hash. Nothing else can be asked for.</summary>
internal sealed class ContentStore
{
    private const int ChunkBytes = 500_000;
    private readonly Dictionary<string, byte[]> _byHash = [];
    private readonly Dictionary<object, string> _hashes = new(ReferenceEqualityComparer.Instance);

    public Assignment Assign(QueuedRun job)
    {
        var (source, contender, seed, ideal, sessionSeed) = job.Order;
        var twin = Stock(source.Yaml, () =>
            new SentTwin(source.Yaml, source.Inputs.ToDictionary(input => input.Path, StockFile))
        );
        var plan = contender.Plan is { } followed
            ? Stock(followed, () => new SentPlan(new Dictionary<string, SetPointSeries>(followed.SetPoints)))
            : null;
        return new(
            job.Id,
            twin,
            source.Case,
            [.. source.Sets],
            contender.Options is { } options ? SentController.Of(options) : null,
            plan,
            seed,
            ideal,
            sessionSeed
        );
    }

    public Chunk Answer(Fetch fetch) =>
        _byHash.TryGetValue(fetch.Hash, out var bytes) && fetch.Offset >= 0 && fetch.Offset <= bytes.Length
            ? new(bytes.Length, bytes[fetch.Offset..Math.Min(bytes.Length, fetch.Offset + ChunkBytes)])
            : new(-1, []);

    private string Stock<T>(object key, Func<T> pack) =>
        _hashes.TryGetValue(key, out var hash)
            ? hash
            : _hashes[key] = Add(JsonSerializer.SerializeToUtf8Bytes(pack(), WireSerializer.Json));

    private string StockFile(InputFile input) =>
        _byHash.ContainsKey(input.Sha256) || Add(File.ReadAllBytes(input.Path)) == input.Sha256
            ? input.Sha256
            : throw new IOException($"{input.Path} has changed since it was read.");

    private string Add(byte[] bytes)
    {
        var hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
        _byHash[hash] = bytes;
        return hash;
    }
}
