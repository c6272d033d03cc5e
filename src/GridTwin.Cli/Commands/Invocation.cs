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
    public string TwinPath => Arguments.GetRequiredValue(TwinCommand.TwinPath);

    public int Seed => Arguments.GetValue(SharedOptions.Seed) ?? Loaded.Twin.Seed;

    public bool IsIdeal => Arguments.GetValue(SharedOptions.Ideal);

    public SolverOptions Solver =>
        new(
            Arguments.GetValue(SharedOptions.Gap) ?? SolverOptions.Default.Gap,
            Arguments.GetValue(SharedOptions.TimeLimit) ?? SolverOptions.Default.TimeLimit
        );

    public RunPool NewWorkers() => ClusterOptions.NewWorkers(Arguments, Terminal);

    /// <summary>The twin file itself is left out, since the resolved text stands for it.</summary>
    public static TwinSource SourceOf(LoadedTwin loaded) =>
        new(loaded.ResolvedYaml, [.. loaded.Inputs.Skip(1)], loaded.FirstProgram is not null, null, []);

    /// <summary>The twin again, with further overrides after the user's own.</summary>
    public LoadedTwin Reload(IEnumerable<string> sets) =>
        TwinFile.Load(
            TwinPath,
            [.. Arguments.GetValue(TwinCommand.Set) ?? [], .. sets],
            Arguments.GetValue(TwinCommand.Case),
            overlays: Arguments.GetValue(TwinCommand.Overlay)
        );

    /// <summary>Call before playing a twin. The ideal plant starts no programs.</summary>
    public void CheckPrograms(LoadedTwin loaded)
    {
        if (IsIdeal || loaded.FirstProgram is not { } place)
            return;
        if (!Arguments.GetValue(SharedOptions.AllowPrograms))
            loaded.RefusePrograms($"add {SharedOptions.AllowPrograms.Name}");
        foreach (
            var program in (loaded.Twin.Reality?.Site ?? loaded.Twin.Expected)
                .Assets.Select(asset => asset.PlantProgram)
                .OfType<OutsideProgram>()
        )
        {
            ProcessLink.RequireRunnable(program, place);
        }
    }

    /// <summary>Many runs that are all alike would look like evidence.</summary>
    public void WarnIfRunsAreAlike(Twin twin, int runs)
    {
        if (runs > 1 && !IsIdeal && twin.Reality is null && !twin.Expected.DrawsSessions)
        {
            Terminal.Warn([
                new(
                    new(TwinPath, 0),
                    $"The twin has no 'reality:', so all {runs} runs are the same.",
                    "Add how the world may depart from it, such as 'reality: {assets: {ID: {power_kw: {error: {relative: 0.1}}}}}'.",
                    IsWarning: true
                ),
            ]);
        }
    }

    public void WarnIfGeneratorsStayOff(IEnumerable<string> controllers)
    {
        var site = Loaded.Twin.Expected;
        if (
            site.Grid is null
            && site.Assets.OfType<Generator>().Any()
            && controllers.FirstOrDefault(Controllers.IsRule) is { } rule
        )
        {
            Terminal.Warn([
                new(
                    new(SharedOptions.Controller.Name, 0),
                    $"{rule} is a rule, and starts no generator, so this island may go dark.",
                    $"Use one that plans, such as {Controllers.Default}, or a controller of your own.",
                    IsWarning: true
                ),
            ]);
        }
    }

    public NamedController Controller(string name) =>
        NamedController.Of(
            new(name, Solver, Arguments.GetValue(SharedOptions.Horizon), Arguments.GetValue(SharedOptions.ReplanEvery))
            {
                Timeout = Arguments.GetValue(SharedOptions.ControllerTimeout) ?? ControllerOptions.DefaultTimeout,
                Fallback = Arguments.GetValue(SharedOptions.Fallback),
            }
        );

    /// <summary>Those of these options that the user gave, as they were written.</summary>
    public static IEnumerable<string> Given(ParseResult arguments, params IEnumerable<Option> options) =>
        options.SelectMany(option =>
            arguments.GetResult(option) switch
            {
                null or { Implicit: true } => [],
                _ when option is Option<bool> flag => arguments.GetValue(flag) ? [option.Name] : Array.Empty<string>(),
                var result => result.Tokens.SelectMany(token => new[] { option.Name, token.Value }),
            }
        );

    public IEnumerable<string> Given(params IEnumerable<Option> options) => Given(Arguments, options);

    /// <summary>What repeats this call from within its folder, given the arguments that decide its results.</summary>
    public Provenance Provenance(IEnumerable<string> arguments, params IEnumerable<InputFile> moreInputs) =>
        new(
            [
                Arguments.CommandResult.Command.Name,
                Reporting.Provenance.ResolvedTwinFile,
                .. arguments,
                SharedOptions.Seed.Name,
                $"{Seed}",
            ],
            Loaded.Twin.Expected,
            Seed,
            Loaded.ResolvedYaml,
            [.. Loaded.Inputs, .. moreInputs]
        );
}
