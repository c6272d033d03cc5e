using System.CommandLine;
using System.Diagnostics;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Planning;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>One call of a command, with its twin loaded.</summary>
internal sealed record Invocation(
    ParseResult Arguments,
    LoadedTwin Loaded,
    Terminal Terminal,
    Stopwatch Clock,
    CancellationToken Cancellation
)
{
    public string CommandName => Arguments.CommandResult.Command.Name;

    public string TwinPath => Arguments.GetRequiredValue(TwinCommand.TwinPath);

    public int Seed => Arguments.GetValue(SharedOptions.Seed) ?? Loaded.Twin.Seed;

    public bool IsIdeal => Arguments.GetValue(SharedOptions.Ideal);

    public SolverOptions Solver =>
        new(
            Arguments.GetValue(SharedOptions.Gap) ?? SolverOptions.Default.Gap,
            Arguments.GetValue(SharedOptions.TimeLimit) ?? SolverOptions.Default.TimeLimit
        );

    /// <summary>What another machine needs in order to load the twin.</summary>
    public static TwinSource SourceOf(LoadedTwin loaded)
    {
        // The first input is the twin file itself, for which the resolved text stands in.
        List<InputFile> dataFiles = [.. loaded.Inputs.Skip(1)];
        var startsPrograms = loaded.FirstProgram is not null;
        return new TwinSource(loaded.ResolvedYaml, dataFiles, startsPrograms, Case: null, Sets: []);
    }

    /// <summary>Loads the twin again, with further overrides after the user's own.</summary>
    public LoadedTwin Reload(IEnumerable<string> overrides) =>
        TwinCommand.Load(Arguments, overrides, withCases: false, Loaded.Cache);

    public RunPool CreateRunPool() => ClusterOptions.CreateRunPool(Arguments, Terminal);

    public NamedController CreateController(string name)
    {
        var horizon = Arguments.GetValue(SharedOptions.Horizon);
        var replanEvery = Arguments.GetValue(SharedOptions.ReplanEvery);
        var options = new ControllerOptions(name, Solver, horizon, replanEvery)
        {
            Timeout = Arguments.GetValue(SharedOptions.ControllerTimeout) ?? ControllerOptions.DefaultTimeout,
            Fallback = Arguments.GetValue(SharedOptions.Fallback),
        };
        return NamedController.Of(options);
    }

    /// <summary>Shows progress during work that cannot be cancelled. Ctrl-C abandons the work.</summary>
    public Task<T> ComputeAsync<T>(string activity, Func<T> work) =>
        Terminal.WithProgressAsync(activity, Task.Run(work).WaitAsync(Cancellation));

    /// <inheritdoc cref="ParseResultExtensions.WordsFor"/>
    public IEnumerable<string> WordsFor(params IEnumerable<Option> options) => Arguments.WordsFor(options);

    /// <summary>Records how to repeat this call from within its output folder.</summary>
    /// <param name="arguments">The arguments that affect the results, other than the twin and the seed.</param>
    /// <param name="extraInputs">The files that the call read, other than the twin's.</param>
    public Provenance CreateProvenance(IEnumerable<string> arguments, params IEnumerable<InputFile> extraInputs)
    {
        string[] command = [CommandName, Provenance.ResolvedTwinFile, .. arguments, SharedOptions.Seed.Name, $"{Seed}"];
        InputFile[] inputs = [.. Loaded.Inputs, .. extraInputs];
        return new Provenance(command, Loaded.Twin.Expected, Seed, Loaded.ResolvedYaml, inputs);
    }
}
