using System.Text.Json;
using GridTwin.Api;

namespace GridTwin.Control;

/// <summary>A controller in another program. After a failure the next question goes to a fresh connection or process.</summary>
internal sealed class OutsideController(PriorKnowledge knowledge, Func<IJsonLink> connect) : IController, IDisposable
{
    private static readonly JsonSerializerOptions Protocol = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };
    private readonly SiteViewTranslator _viewer = new(knowledge);
    private IJsonLink? _link;

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        try
        {
            _link ??= connect();
            return await _link
                .AskAsync(JsonSerializer.Serialize(_viewer.ViewOf(observation), Protocol), answer =>
                    _viewer.DecisionOf(Read(answer), observation)
                )
                .ConfigureAwait(false);
        }
        catch (OutsideFailureException)
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => Interlocked.Exchange(ref _link, null)?.Dispose();

    private static SetPoints Read(JsonElement answer)
    {
        var members = answer.Members("The answer", "set_points", "watch", "protocol").ToLookup(member => member.Name);
        if (members["protocol"].Any(version => version.Number() != 1))
            throw new ArgumentException("This version of GridTwin speaks protocol 1.");
        if (!members.Contains("set_points"))
            throw new ArgumentException("The answer has no 'set_points'.");

        var setPoints = new SetPoints { Watch = members["watch"].All(watch => watch.Flag()) };
        foreach (var asset in members["set_points"].SelectMany(all => all.Value.Members("'set_points'")))
        {
            if (asset.Value.ValueKind != JsonValueKind.Object)
            {
                setPoints.Set(asset.Name, asset.Number());
                continue;
            }

            var details = asset
                .Value.Members(Spelling.Quote(asset.Name), "power_kw", "until_target")
                .ToLookup(member => member.Name);
            if (!details.Contains("power_kw"))
                throw new ArgumentException($"{Spelling.Quote(asset.Name)} has no 'power_kw'.");
            setPoints.Set(
                asset.Name,
                details["power_kw"].Last().Number(),
                details["until_target"].Any(flag => flag.Flag())
            );
        }

        return setPoints;
    }
}
