using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>Finds the controller that a user names: a built-in one, a program or a URL.</summary>
internal static class Controllers
{
    public const string Default = "mpc";
    public const string Oracle = "oracle";
    public const string Uncontrolled = "uncontrolled";
    private const string ProcessPrefix = "process:";

    private static readonly SourceLocation OptionLocation = new("--controller", Line: 0);

    private static readonly OrderedDictionary<string, ControllerSetup> BuiltIn = new(
        PlanningControllers.ByName.Concat(RuleControllers.ByName)
    );

    public static IReadOnlyCollection<string> Names => BuiltIn.Keys;

    public static bool IsBuiltIn(string name) => BuiltIn.ContainsKey(WithoutParameters(name));

    /// <summary>Whether it is a built-in controller that optimises.</summary>
    public static bool Plans(string name) => PlanningControllers.ByName.ContainsKey(WithoutParameters(name));

    /// <summary>Whether it is a built-in controller whose name and parameters are all valid.</summary>
    public static bool Exists(string name)
    {
        try
        {
            PrepareBuiltIn(new ControllerOptions(name, SolverOptions.Default));
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Whether the controller or its fallback starts a program or calls a URL.</summary>
    public static bool IsOutside(ControllerOptions options) =>
        !IsBuiltIn(options.Name) || (options.Fallback is { } fallback && !IsBuiltIn(fallback));

    /// <summary>Whether the name is the URL of an OCPP backend, which only the command line can prepare.</summary>
    public static bool IsBackend(string name) =>
        name.StartsWith("ws://", StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("wss://", StringComparison.OrdinalIgnoreCase);

    /// <summary>The program that a <c>process:</c> controller runs. Null for any other controller.</summary>
    public static OutsideProgram? ProgramOf(string name) =>
        name.StartsWith(ProcessPrefix, StringComparison.Ordinal)
            ? new OutsideProgram(name[ProcessPrefix.Length..], Environment.CurrentDirectory)
            : null;

    /// <summary>Throws <see cref="InputException"/> for a name or a parameter that does not exist.</summary>
    public static ControllerFactory Prepare(ControllerOptions options)
    {
        if (PythonController.Prepare(options, OptionLocation) is { } createPython)
            return PrepareOutside(options, createPython);

        return OutsideLink(options) is { } connect
            ? PrepareOutside(options, knowledge => new OutsideController(knowledge, connect))
            : PrepareBuiltIn(options);
    }

    private static ControllerFactory PrepareOutside(ControllerOptions options, Func<PriorKnowledge, IController> create)
    {
        if (options.Fallback is null)
            return (knowledge, _, _) => create(knowledge);

        var createFallback = Prepare(options with { Name = options.Fallback, Fallback = null });
        return (knowledge, truth, planner) =>
        {
            var outside = create(knowledge);
            var fallback = createFallback(knowledge, truth, planner);
            return new FallbackController(outside, fallback, knowledge.Site.Time);
        };
    }

    private static ControllerFactory PrepareBuiltIn(ControllerOptions options)
    {
        if (IsBackend(options.Name))
        {
            throw new InputException(
                OptionLocation,
                "An OCPP backend cannot be used here.",
                "Give it as the --controller of 'gridtwin run', 'stress' or 'break'."
            );
        }

        var parts = options.Name.Split(':', count: 2);
        var name = parts[0];
        if (!BuiltIn.TryGetValue(name, out var setup))
        {
            throw new InputException(
                OptionLocation,
                $"There is no controller {Spelling.Quote(name)}.",
                Spelling.Suggest(name, [.. Names, "process:COMMAND", "http://URL", "ws://URL"])
            );
        }

        var parameters = new ControllerParameters(name, parts.ElementAtOrDefault(1) ?? "", OptionLocation);
        var factory = setup(parameters, options);
        parameters.RefuseUnknown();
        return factory;
    }

    /// <summary>How to connect to an outside controller. Null if the name is neither a program nor a URL.</summary>
    private static Func<IJsonLink>? OutsideLink(ControllerOptions options)
    {
        if (ProgramOf(options.Name) is { } program)
        {
            ProcessLink.RequireRunnable(program, OptionLocation);
            return () => new ProcessLink(program, options.Timeout);
        }

        if (!IsUrl(options.Name))
            return null;

        if (!Uri.TryCreate(options.Name, UriKind.Absolute, out var url) || url.UserInfo.Length > 0)
        {
            throw new InputException(
                OptionLocation,
                "The URL is malformed, or holds credentials.",
                $"Write it like http://127.0.0.1:8000/decide, with any token in {HttpLink.TokenVariable}."
            );
        }

        return () => new HttpLink(url, options.Timeout);
    }

    private static bool IsUrl(string name) =>
        name.StartsWith("http://", StringComparison.Ordinal) || name.StartsWith("https://", StringComparison.Ordinal);

    private static string WithoutParameters(string name) => name.Split(':')[0];
}
