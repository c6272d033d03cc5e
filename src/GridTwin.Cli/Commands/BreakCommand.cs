using System.CommandLine;
using GridTwin.Control;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin break</c> searches for the mildest scenario in which a controller fails.</summary>
internal static class BreakCommand
{
    public const string BrokenTwinFile = "broken-twin.yaml";

    private const string Name = "break";
    private const int DefaultTries = 200;

    private static readonly Option<int?> Tries = OptionFactory.Number(
        "--tries",
        $"The number of scenarios to try before giving up. [default: {DefaultTries}]",
        min: 1,
        max: SharedOptions.MaxRuns
    );

    public static Command Create() =>
        TwinCommand.Create(
            Name,
            description: "Search the faults and forecast errors in the twin for the mildest scenario in which "
                + "a controller fails a requirement.",
            example: "gridtwin break site.yaml --controller llf --require \"unserved_kwh < 1\"",
            options:
            [
                SharedOptions.Controller,
                StressCommand.Require,
                Tries,
                SharedOptions.Seed,
                .. SharedOptions.OfSimulation,
                .. BackendOptions.OfCampaign,
                .. ClusterOptions.OfCoordinator,
                OutFolder.Out,
                OutFolder.Force,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var requirements = ReadRequirements(call.Arguments);
        requirements.ForEach(requirement => requirement.CheckAppliesTo(call.Loaded.Twin.Expected));
        call.CheckPrograms(call.Loaded);
        using var field = FieldSetup.ForCampaign(call, [call.Arguments.GetRequiredValue(SharedOptions.Controller)]);
        var controller = field.All[0];
        var chooseFolder = OutFolder.Prepare(call, Name, [BrokenTwinFile]);

        await using var pool = field.CreateRunPool();
        var result = await SearchAsync(call, controller, requirements, pool).ConfigureAwait(false);

        WriteResult(call, result, controller.Name, chooseFolder());
        return result.Attempt.IsBroken ? ExitCode.NotMet : ExitCode.Done;
    }

    private static List<Requirement> ReadRequirements(ParseResult arguments)
    {
        var texts = arguments.GetValue(StressCommand.Require) ?? [];
        if (texts.Length == 0)
        {
            throw InputError.About(
                Name,
                "There is no requirement to break.",
                $"Add one, such as {StressCommand.Require.Name} \"ev_shortfall_kwh < 5\"."
            );
        }

        return [.. texts.Select(Requirement.Parse)];
    }

    private static Task<FailureSearchResult> SearchAsync(
        Invocation call,
        NamedController controller,
        List<Requirement> requirements,
        RunPool pool
    )
    {
        var oracle = call.CreateController(Controllers.Oracle);
        var evaluator = new ScenarioEvaluator(
            Invocation.SourceOf(call.Loaded),
            overrides => call.Reload(overrides).Twin,
            controller,
            oracle,
            requirements,
            pool,
            call.Cancellation
        );
        var twin = call.Loaded.Twin with { Seed = call.Seed };
        var tries = call.Arguments.GetValue(Tries) ?? DefaultTries;
        var search = new FailureSearch(twin, evaluator).RunAsync(tries);

        // Shrinking a failure takes runs beyond the tries.
        return call.Terminal.WithProgressAsync("Searching", search, () => Math.Min(1, (double)pool.Finished / tries));
    }

    private static void WriteResult(Invocation call, FailureSearchResult result, string controller, string folder)
    {
        var attempt = result.Attempt;
        var replayCommand = attempt.IsBroken ? ReplayCommandLine(call, controller, folder) : null;
        var view = new BreakView(result, controller, replayCommand);
        var summary = view.ToJson(call);

        var files = new List<OutputFile>();
        if (attempt.IsBroken)
        {
            var brokenTwin = call.Reload(attempt.Scenario.Sets());
            files.Add(OutputFile.Of(BrokenTwinFile, brokenTwin.ResolvedYaml));
        }

        files.AddRange(OutputFile.Closing(ProvenanceOf(call, controller), summary));
        ResultFolder.Write(folder, files, call.Cancellation);
        call.Terminal.PrintJson(summary);
        view.Show(call.Terminal);
    }

    private static string ReplayCommandLine(Invocation call, string controller, string folder)
    {
        var twinPath = Path.Combine(folder, BrokenTwinFile);
        var settings = call.WordsFor([.. SharedOptions.OfSimulation, .. BackendOptions.OfCampaign]);
        return Provenance.CommandLine(["run", twinPath, SharedOptions.Controller.Name, controller, .. settings]);
    }

    private static Provenance ProvenanceOf(Invocation call, string controller)
    {
        var settings = call.WordsFor([
            StressCommand.Require,
            Tries,
            .. SharedOptions.OfSimulation,
            .. BackendOptions.OfCampaign,
        ]);
        var provenance = call.CreateProvenance([SharedOptions.Controller.Name, controller, .. settings]);
        return provenance with { Controller = controller };
    }
}
