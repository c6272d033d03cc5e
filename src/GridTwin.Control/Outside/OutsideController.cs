using System.Text.Json;
using GridTwin.Api;

namespace GridTwin.Control;

/// <summary>A controller in another program. After a failure, it is asked on a new connection or process.</summary>
internal sealed class OutsideController(PriorKnowledge knowledge, Func<IJsonLink> connect) : IController, IDisposable
{
    private const int ProtocolVersion = 1;

    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };
    private readonly SiteViewTranslator _translator = new(knowledge);
    private IJsonLink? _link;

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        try
        {
            _link ??= connect();
            var question = JsonSerializer.Serialize(_translator.ViewOf(observation), SnakeCase);
            Decision ReadDecision(JsonElement answer) => _translator.DecisionOf(ReadAnswer(answer), observation);

            return await _link.AskAsync(question, ReadDecision).ConfigureAwait(false);
        }
        catch (OutsideFailureException)
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => Interlocked.Exchange(ref _link, null)?.Dispose();

    private static SetPoints ReadAnswer(JsonElement answer)
    {
        var members = answer.Members("The answer", "set_points", "watch", "protocol").ToLookup(member => member.Name);
        if (members["protocol"].Any(version => version.Number() != ProtocolVersion))
            throw new ArgumentException($"This version of GridTwin supports only protocol {ProtocolVersion}.");
        if (!members.Contains("set_points"))
            throw new ArgumentException("The answer has no 'set_points'.");

        var setPoints = new SetPoints { Watch = members["watch"].All(watch => watch.Flag()) };
        foreach (var asset in members["set_points"].SelectMany(all => all.Value.Members("'set_points'")))
            AddSetPoint(setPoints, asset);
        return setPoints;
    }

    /// <summary>A set-point is either a number, or an object that can also ask to stop at the target.</summary>
    private static void AddSetPoint(SetPoints setPoints, JsonProperty asset)
    {
        if (asset.Value.ValueKind != JsonValueKind.Object)
        {
            setPoints.Set(asset.Name, asset.Number());
            return;
        }

        var quotedId = Spelling.Quote(asset.Name);
        var members = asset.Value.Members(quotedId, "power_kw", "until_target").ToLookup(member => member.Name);
        if (!members.Contains("power_kw"))
            throw new ArgumentException($"{quotedId} has no 'power_kw'.");

        var powerKw = members["power_kw"].Last().Number();
        var untilTarget = members["until_target"].Any(flag => flag.Flag());
        setPoints.Set(asset.Name, powerKw, untilTarget);
    }
}
