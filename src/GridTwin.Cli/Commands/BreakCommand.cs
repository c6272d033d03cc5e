using System.CommandLine;
using GridTwin.Control;
using GridTwin.Reporting;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin break</c> searches for the mildest scenario in which a controller fails.</summary>
internal static class BreakCommand
{
    private const string Name = "break";
    private const int DefaultTries = 200;

    private static readonly Option<int?> Tries = OptionFactory.Number(
        "--tries",
        $"The number of scenarios to try before giving up. [default: {DefaultTries}]",
        min: 1,
        max: SharedOptions.MaxRuns
    );

    /// <summary>The options that affect each single run, and that <c>gridtwin run</c> also takes.</summary>
    private static IEnumerable<Option> RunSettings => [.. SharedOptions.OfSimulation, .. BackendOptions.OfCampaign];

    public static Command Create() =>
        TwinCommand.Create(
            Name,
            description: "Search the faults and forecast errors in the twin for the mildest scenario in which "
                + "a controller fails a requirement.",
            example: "gridtwin break site.yaml --controller llf --require \"unserved_kwh < 1\"",
            options:
            [
                SharedOptions.Controller,
                CampaignOptions.Require,
                Tries,
                .. CampaignOptions.Common,
                .. BackendOptions.OfCampaign,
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
        var chooseFolder = OutFolder.Prepare(call, Name, BreakFolder.OwnNames);

        await using var pool = field.CreateRunPool();
        var result = await SearchAsync(call, controller, requirements, pool).ConfigureAwait(false);
        var examining = ExamineAsync(call, controller, result.Attempt, pool);
        var postmortem = await call.Terminal.WithProgressAsync("Explaining", examining).ConfigureAwait(false);

        WriteResult(call, result, postmortem, controller.Name, chooseFolder());
        return result.Attempt.IsBroken ? ExitCode.NotMet : ExitCode.Done;
    }

    private static List<Requirement> ReadRequirements(ParseResult arguments)
    {
        var requirements = CampaignOptions.ReadRequirements(arguments);
        if (requirements.Count == 0)
        {
            throw InputError.About(
                Name,
                "There is no requirement to break.",
                $"Add one, such as {CampaignOptions.Require.Name} \"ev_shortfall_kwh < 5\"."
            );
        }

        return requirements;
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

    /// <summary>Plays the scenario that was found again and, if it is a failure, tries what would avoid it.</summary>
    private static async Task<Postmortem?> ExamineAsync(
        Invocation call,
        NamedController controller,
        Attempt attempt,
        RunPool pool
    )
    {
        if (attempt.Values.Count == 0)
            return null;

        var request = new RunRequest(Invocation.SourceOf(call.Loaded), controller, Seed: null);
        var twin = call.Reload(attempt.Scenario.Sets()).Twin;
        var run = new Rerun(request, twin, call.CreateController, pool, call.Cancellation);
        return await Postmortem.OfAsync(run, attempt.Nearest.Requirement).ConfigureAwait(false);
    }

    private static void WriteResult(
        Invocation call,
        FailureSearchResult result,
        Postmortem? postmortem,
        string controller,
        string folder
    )
    {
        var attempt = result.Attempt;
        var found = call.Reload(attempt.Scenario.Sets());
        var site = World.Draw(found.Twin, found.Twin.Seed).Truth();
        var replayCommand = attempt.IsBroken ? ReplayCommandLine(call, controller, folder) : null;
        var findings = new BreakFindings(result, controller, site, postmortem, replayCommand);
        var provenance = ProvenanceOf(call, controller);
        var summary = BreakFolder.Summary(findings, provenance, call.Clock.Elapsed);

        List<OutputFile> files = [OutputFile.Of(OutputFile.Report, BreakFolder.Html(findings, provenance))];
        if (attempt.IsBroken)
            files.Add(OutputFile.Of(BreakFolder.BrokenTwinFile, found.ResolvedYaml));
        ResultFolder.Write(folder, [.. files, .. OutputFile.Closing(provenance, summary)], call.Cancellation);

        var terminal = call.Terminal;
        terminal.PrintJson(summary);
        AssessmentView.Show(terminal, findings.Assessment);
        terminal.Show(findings.CausesAsWritten());
        terminal.Show(findings.Requirements());
        if (replayCommand is not null)
            terminal.Note($"Replay: {replayCommand}");
        terminal.Note($"Report: {OutFolder.ReportPathIn(folder)}");
    }

    private static string ReplayCommandLine(Invocation call, string controller, string folder)
    {
        var twinPath = Path.Combine(folder, BreakFolder.BrokenTwinFile);
        var settings = call.WordsFor(RunSettings);
        return Provenance.CommandLine(["run", twinPath, SharedOptions.Controller.Name, controller, .. settings]);
    }

    private static Provenance ProvenanceOf(Invocation call, string controller)
    {
        var settings = call.WordsFor([CampaignOptions.Require, Tries, .. RunSettings]);
        var provenance = call.CreateProvenance([SharedOptions.Controller.Name, controller, .. settings]);
        return provenance with { Controller = controller };
    }
}
