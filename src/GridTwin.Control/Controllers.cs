using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>A controller as the user names it: <c>llf</c>, <c>llf:margin_kw=5</c>, <c>process:python3 my.py</c> or a URL.</summary>
/// <param name="Name">That text.</param>
/// <param name="Solver">For those that plan.</param>
/// <param name="Horizon">Null is the controller's own default.</param>
/// <param name="ReplanEvery">Likewise.</param>
internal sealed record ControllerOptions(
    string Name,
    SolverOptions Solver,
    Duration? Horizon = null,
    Duration? ReplanEvery = null
)
{
    public static Duration DefaultTimeout { get; } = Duration.FromSeconds(10);

    /// <summary>How long an outside controller may take over one answer.</summary>
    public Duration Timeout { get; init; } = DefaultTimeout;

    /// <summary>The controller that decides when an outside one fails. Null ends the run instead.</summary>
    public string? Fallback { get; init; }
}

/// <summary>Makes a controller for one run. One that is <see cref="IDisposable"/> is disposed when the run ends.</summary>
internal delegate IController ControllerFactory(PriorKnowledge knowledge, Site truth, IPlanner planner);

internal static class Controllers
{
    public const string Default = "mpc";
    public const string Oracle = "oracle";
    private const string ProcessPrefix = "process:";

    private static readonly OrderedDictionary<
        string,
        Func<ControllerParameters, ControllerOptions, ControllerFactory>
    > Planners = new()
    {
        ["day-ahead"] = (given, options) =>
            Planning(
                options with
                {
                    Horizon = given.Duration("horizon") ?? options.Horizon,
                },
                (knowledge, planner, set) => new DayAheadController(knowledge, planner, set)
            ),
        ["mpc"] = (given, options) =>
            Planning(
                options with
                {
                    Horizon = given.Duration("horizon") ?? options.Horizon,
                    ReplanEvery = given.Duration("replan_every") ?? options.ReplanEvery,
                },
                (knowledge, planner, set) => new MpcController(knowledge, planner, set)
            ),

        // The one place where a controller is handed the truth.
        [Oracle] = (_, options) => (_, truth, planner) => new OracleController(truth, planner, options),
        ["plan"] = (_, options) => SinglePlans.Plain(options),
        ["iterated"] = (_, options) => SinglePlans.Iterated(options),
        ["interval"] = SinglePlans.Interval,
        ["point-estimate"] = SinglePlans.OnPoints,
        ["two-stage"] = SinglePlans.OnScenarios,
        ["wait-and-see"] = SinglePlans.OnLikeliestScenario,
    };

    private static readonly OrderedDictionary<
        string,
        Func<ControllerParameters, ControllerOptions, ControllerFactory>
    > Rules = new()
    {
        ["uncontrolled"] = (_, _) => (_, _, _) => new UncontrolledController(),
        ["fcfs"] = (given, _) => Rule(given, _ => new PriorityRule((car, _) => car.Session.Arrival.ToUnixTimeTicks())),
        ["edf"] = (given, _) => Rule(given, _ => new PriorityRule((car, _) => car.Session.Departure.ToUnixTimeTicks())),
        ["llf"] = (given, _) => Rule(given, _ => new PriorityRule((car, now) => car.SpareHours(now))),
        ["equal-share"] = (given, _) => Rule(given, _ => new EqualShareRule()),
        ["cheapest-hours"] = (given, _) =>
            Rule(given, ReserveOf(given), (knowledge, reserve) => new CheapestHoursRule(knowledge, reserve)),
        ["self-consumption"] = (given, _) =>
            Rule(given, ReserveOf(given), (knowledge, reserve) => new ThresholdRule(knowledge.Site, _ => 0, reserve)),
        ["peak-shaving"] = (given, _) =>
            Rule(given, (Reserve: ReserveOf(given), PeakKw: given.Number("peak_kw")), (knowledge, set) =>
                new ThresholdRule(knowledge.Site, limitKw => set.PeakKw ?? (0.8 * limitKw), set.Reserve)
            ),
    };

    private static readonly OrderedDictionary<
        string,
        Func<ControllerParameters, ControllerOptions, ControllerFactory>
    > BuiltIn = new(Planners.Concat(Rules));

    public static IReadOnlyCollection<string> Names => BuiltIn.Keys;

    public static bool IsRule(string name) => Rules.ContainsKey(name.Split(':')[0]);

    /// <summary>Throws <see cref="InputException"/> for a name or a parameter that does not exist.</summary>
    public static ControllerFactory Prepare(ControllerOptions options)
    {
        var place = new SourceLocation("--controller", 0);
        if (OutsideLink(options, place) is { } connect)
        {
            var fallback = options.Fallback is { } name ? Prepare(options with { Name = name, Fallback = null }) : null;
            return (knowledge, truth, planner) =>
            {
                var outside = new OutsideController(knowledge, connect);
                return fallback is null
                    ? outside
                    : new FallbackController(outside, fallback(knowledge, truth, planner), knowledge.Site.Time);
            };
        }

        var parts = options.Name.Split(':', 2);
        if (!BuiltIn.TryGetValue(parts[0], out var prepare))
        {
            throw new InputException(
                place,
                $"There is no controller {Spelling.Quote(parts[0])}.",
                Spelling.Suggest(parts[0], [.. Names, "process:COMMAND", "http://URL"])
            );
        }

        var parameters = new ControllerParameters(parts[0], parts.ElementAtOrDefault(1) ?? "", place);
        var factory = prepare(parameters, options);
        parameters.RefuseUnknown();
        return factory;
    }

    public static OutsideProgram? ProgramOf(string name) =>
        name.StartsWith(ProcessPrefix, StringComparison.Ordinal)
            ? new(name[ProcessPrefix.Length..], Environment.CurrentDirectory)
            : null;

    /// <summary>Whether it starts a program or calls a URL.</summary>
    public static bool IsOutside(ControllerOptions options) =>
        ((string?[])[options.Name, options.Fallback]).Any(name =>
            name is not null && !BuiltIn.ContainsKey(name.Split(':')[0])
        );

    private static Func<IJsonLink>? OutsideLink(ControllerOptions options, SourceLocation place)
    {
        if (ProgramOf(options.Name) is { } program)
        {
            ProcessLink.RequireRunnable(program, place);
            return () => new ProcessLink(program, options.Timeout);
        }

        if (
            !options.Name.StartsWith("http://", StringComparison.Ordinal)
            && !options.Name.StartsWith("https://", StringComparison.Ordinal)
        )
        {
            return null;
        }

        return Uri.TryCreate(options.Name, UriKind.Absolute, out var url) && url.UserInfo.Length == 0
            ? () => new HttpLink(url, options.Timeout)
            : throw new InputException(
                place,
                "The URL is malformed, or holds credentials.",
                $"Write it like http://127.0.0.1:8000/decide, with any token in {HttpLink.TokenVariable}."
            );
    }

    private static Duration ReserveOf(ControllerParameters given) =>
        given.Duration("reserve", mayBeZero: true) ?? Duration.FromHours(1);

    private static ControllerFactory Planning(
        ControllerOptions options,
        Func<PriorKnowledge, IPlanner, ControllerOptions, IController> create
    ) => (knowledge, _, planner) => create(knowledge, planner, options);

    private static ControllerFactory Rule<T>(
        ControllerParameters given,
        T settings,
        Func<PriorKnowledge, T, IRule> create
    ) => Rule(given, knowledge => create(knowledge, settings));

    private static ControllerFactory Rule(ControllerParameters given, Func<PriorKnowledge, IRule> create)
    {
        var marginKw = given.Number("margin_kw") ?? 0;
        return (knowledge, _, _) => new RuleController(create(knowledge), knowledge, marginKw);
    }
}
