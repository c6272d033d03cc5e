namespace GridTwin.Control;

/// <summary>
/// A function in the Python program that has started the command. Runs take turns, so a function that keeps state sees
/// one run from its start to its end, however many are played at once.
/// </summary>
internal sealed class PythonController(PythonCaller caller, string name, PriorKnowledge knowledge)
    : IController,
        IDisposable
{
    private const string Prefix = "python:";

    private static readonly SemaphoreSlim Turn = new(initialCount: 1);

    private Task? _turn;
    private IController? _function;

    /// <summary>Null for any other kind of controller.</summary>
    public static Func<PriorKnowledge, IController>? Prepare(ControllerOptions options, SourceLocation location)
    {
        if (!options.Name.StartsWith(Prefix, StringComparison.Ordinal))
            return null;

        var caller = PythonCaller.Current
            ?? throw new InputException(
                location,
                $"{Spelling.Quote(options.Name)} stands for a Python function, which only its own program can call.",
                "Repeat the call from Python, or run a script with \"process:python3 my.py\"."
            );
        return knowledge => new PythonController(caller, options.Name, knowledge);
    }

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        _turn ??= Turn.WaitAsync();
        await _turn.ConfigureAwait(false);
        _function ??= await BeginAsync().ConfigureAwait(false);
        return await _function.DecideAsync(observation).ConfigureAwait(false);
    }

    /// <summary>A run that ends while it waits for its turn passes that turn on when it comes.</summary>
    public void Dispose() => _turn?.ContinueWith(_ => Turn.Release(), TaskScheduler.Default);

    /// <summary>Python answers with settings for a policy, and without any for a function of the whole site.</summary>
    private async Task<IController> BeginAsync()
    {
        var answer = await caller.ExchangeAsync(writer => writer.WriteString("begin", name)).ConfigureAwait(false);
        return answer.Settings is { } settings
            ? new PythonPolicy(caller, new ArrayTranslator(knowledge, settings), knowledge.Site.Time)
            : new OutsideController(knowledge, () => caller);
    }
}
