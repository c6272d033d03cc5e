using System.Collections.Concurrent;
using Akka.Actor;

namespace GridTwin.Cluster;

/// <summary>Downloads content from the coordinator's <see cref="ContentStore"/>, and caches it by hash.</summary>
internal sealed class ContentFetcher(ICanTell coordinator, CancellationToken cancellation)
{
    private const int MaxAttemptsPerChunk = 4;
    private static readonly TimeSpan ChunkTimeout = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<string, Lazy<Task<byte[]>>> _downloads = [];

    public Task<byte[]> FetchAsync(string hash) =>
        _downloads.GetOrAdd(hash, _ => new Lazy<Task<byte[]>>(() => DownloadAsync(hash))).Value;

    private async Task<byte[]> DownloadAsync(string hash)
    {
        using var content = new MemoryStream();
        while (true)
        {
            var chunk = await RequestChunkAsync(new Fetch(hash, Offset: (int)content.Length)).ConfigureAwait(false);
            if (chunk.Length < 0)
                throw new OutsideFailureException("The coordinator could not supply a file that this run needs.");

            content.Write(chunk.Bytes);
            if (content.Length >= chunk.Length)
                return content.ToArray();
        }
    }

    private async Task<Chunk> RequestChunkAsync(Fetch request)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await coordinator.Ask<Chunk>(request, ChunkTimeout, cancellation).ConfigureAwait(false);
            }
            catch (AskTimeoutException) when (attempt < MaxAttemptsPerChunk)
            {
                // The request or its answer may have been lost, so it is sent again.
            }
        }
    }
}
