using System.CommandLine;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin stress</c> compares controllers over the same Monte Carlo runs.</summary>
internal static class StressCommand
{
    private const int DefaultRuns = 30;

    private static readonly Option<string[]> ControllerNames = new("--controller")
    {
        HelpName = "name",
        Description = $"{ControllerHelp.Text}\nMay be repeated. The others are compared with the first.",
        DefaultValueFactory = _ => [Controllers.Default],
    };
    private static readonly Option<int?> Runs = OptionFactory.Number(
        "--runs",
        $"The number of Monte Carlo runs for each controller. [default: {DefaultRuns}]",
        min: 1,
        max: SharedOptions.MaxRuns
    );
    private static readonly Option<string[]> Sweep = new("--sweep")
    {
        HelpName = "path=a,b,c",
        Description =
            "Try each of these values for a key of the twin. Keys move together in path1,path2=[a1,a2],[b1,b2]. "
            + "If the option is repeated, every combination is tried.",
    };
    private static readonly Option<bool> NoRegret = new("--no-regret")
    {
        Description =
            "Do not compute the regret, which is the extra cost and penalties compared with the oracle's perfect "
            + "foresight. With rule-based controllers, this saves most of the time.",
    };

    /// <summary>The options that affect each single run, and that <c>gridtwin run</c> also takes.</summary>
    private static IEnumerable<Option> RunSettings =>
        [SharedOptions.Ideal, .. SharedOptions.OfSimulation, .. BackendOptions.OfCampaign];

    public static Command Create() =>
        TwinCommand.Create(
            "stress",
            description: "Compare controllers over the same Monte Carlo runs. "
                + "If it is stopped, the same command resumes it.",
            example: "gridtwin stress site.yaml --controller llf --controller mpc --runs 50",
            options:
            [
                ControllerNames,
                Runs,
                Sweep,
                CampaignOptions.Require,
                NoRegret,
                SharedOptions.Ideal,
                .. CampaignOptions.Common,
                .. BackendOptions.OfCampaign,
                .. InfluxOptions.All,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var publisher = new InfluxPublisher(call.Arguments, call.Terminal);
        var requirements = ReadRequirements(call.Arguments);
        var variants = LoadVariants(call);
        foreach (var variant in variants)
            requirements.ForEach(requirement => requirement.CheckAppliesTo(variant.Loaded.Twin.Expected));

        using var field = FieldSetup.ForCampaign(call, call.Arguments.GetRequiredValue(ControllerNames));
        var campaign = CreateCampaign(call, variants, field.All);
        call.WarnIfRunsAreIdentical(campaign.Variants[0].Twin, campaign.Runs);

        // More runs or other requirements leave the finished runs valid, so they are not part of the campaign's id.
        var extraInputs = ExtraInputsOf(call, variants, campaign);
        var provenance = call.CreateProvenance(call.WordsFor([ControllerNames, Sweep, .. RunSettings]), extraInputs);
        var identity = new CampaignIdentity(Provenance.Version, provenance.HashUnder);
        var folder = OutFolder.ForCampaign(call, identity, StressFolder.OwnNames);
        var allSettings = call.WordsFor([
            ControllerNames,
            Runs,
            Sweep,
            CampaignOptions.Require,
            NoRegret,
            .. RunSettings,
        ]);

        StressFindings findings;
        await using (var pool = field.CreateRunPool())
        {
            var runs = await PlayAsync(call, campaign, folder, identity, pool).ConfigureAwait(false);
            findings = new StressFindings(
                new CampaignResults(campaign, runs, requirements),
                call.CreateProvenance(allSettings, extraInputs),
                (row, seed) => ReplayArguments(call, row.Controller, campaign.Variants[row.Variant], seed)
            )
            {
                Axes = [.. (call.Arguments.GetValue(Sweep) ?? []).Select(AxisOf)],
            };
            findings = await WithPostmortemsAsync(call, findings, pool).ConfigureAwait(false);
        }

        WriteResults(call, findings, folder);
        await publisher.SendAsync(folder, call.Cancellation).ConfigureAwait(false);
        if (findings.FailuresLine is { } failures)
            call.Terminal.Fail(failures, ExitCode.OutsideFailure);
        return ExitCodeOf(findings);
    }

    private static List<Requirement> ReadRequirements(ParseResult arguments)
    {
        var requirements = CampaignOptions.ReadRequirements(arguments);
        var needsRegret = requirements.Exists(requirement => requirement.MetricName == Metric.Regret);
        if (needsRegret && arguments.GetValue(NoRegret))
        {
            throw InputError.About(
                NoRegret,
                "A requirement uses the regret, which this option leaves out.",
                $"Drop {NoRegret.Name}, or that requirement."
            );
        }
        return requirements;
    }

    private static SweepAxis AxisOf(string sweep) => new(Sweeps.Combinations([sweep]));

    /// <summary>Loads the twin once for each combination of swept values.</summary>
    private static List<LoadedVariant> LoadVariants(Invocation call)
    {
        var variants = new List<LoadedVariant>();
        foreach (var overrides in Sweeps.Combinations(call.Arguments.GetValue(Sweep) ?? []))
        {
            var loaded = overrides.Count == 0 ? call.Loaded : call.Reload(overrides);
            variants.Add(new LoadedVariant(overrides, loaded));
        }

        foreach (var variant in variants)
            call.CheckPrograms(variant.Loaded);
        return variants;
    }

    private static Campaign CreateCampaign(
        Invocation call,
        List<LoadedVariant> variants,
        List<NamedController> controllers
    )
    {
        var arguments = call.Arguments;
        var sweep = variants.ConvertAll(variant => variant.ToSweepVariant());
        var oracle = arguments.GetValue(NoRegret) ? null : call.CreateController(Controllers.Oracle);
        var runs = arguments.GetValue(Runs) ?? DefaultRuns;
        return new Campaign(sweep, controllers, oracle, call.Seed, runs, call.IsIdeal);
    }

    /// <summary>The files that affect the results, other than those of the twin as it was given.</summary>
    private static List<InputFile> ExtraInputsOf(Invocation call, List<LoadedVariant> variants, Campaign campaign)
    {
        var sweptFiles = variants.SelectMany(variant => variant.Loaded.Inputs).Except(call.Loaded.Inputs);
        var scripts = campaign.NamedControllers.SelectMany(controller => ScriptsOf(controller.Name));
        return [.. sweptFiles, .. scripts];
    }

    // An edited script is a different controller, so its earlier runs must not be resumed.
    public static IEnumerable<InputFile> ScriptsOf(string controller)
    {
        if (Controllers.ProgramOf(controller) is not { } program)
            return [];
        return ChildProcess.Words(program.Command).Where(File.Exists).Select(InputFile.Of);
    }

    private static async Task<List<CampaignRun>> PlayAsync(
        Invocation call,
        Campaign campaign,
        string folder,
        CampaignIdentity identity,
        RunPool pool
    )
    {
        using var journal = new Journal(folder, identity, call.Arguments.GetValue(OutFolder.Force));
        if (journal.SetAside is { } earlier)
            KeepEarlierResults(call, folder, earlier);

        var runs = campaign.AllRuns();
        var alreadyFinished = runs.Count(run => journal.Find(run) is not null);
        if (alreadyFinished > 0)
        {
            call.Terminal.Note(
                $"Resuming: {alreadyFinished} of {Text.Count(runs.Count, "run")} are in {folder} already. "
                    + $"{OutFolder.Force.Name} starts afresh."
            );
        }

        var playing = campaign.RunAsync(journal, pool, call.Cancellation);
        return await call
            .Terminal.WithProgressAsync("Simulating", playing, () => (double)pool.Finished / runs.Count)
            .ConfigureAwait(false);
    }

    private static async Task<StressFindings> WithPostmortemsAsync(
        Invocation call,
        StressFindings findings,
        RunPool pool
    )
    {
        var campaign = findings.Results.Campaign;
        Rerun RunOf(ControllerResult row, int seed)
        {
            var variant = campaign.Variants[row.Variant];
            var request = campaign.RequestFor(new CampaignRun(row.Variant, row.Controller, seed));
            return new Rerun(request, variant.Twin, call.CreateController, pool, call.Cancellation);
        }

        var examining = Postmortem.OfWorstRunsAsync(findings.Words.Contest, findings.Site, RunOf);
        return findings with
        {
            Postmortems = await call.Terminal.WithProgressAsync("Explaining", examining).ConfigureAwait(false),
        };
    }

    private static void KeepEarlierResults(Invocation call, string folder, SetAsideJournal earlier)
    {
        var resultsFolder = Path.ChangeExtension(earlier.Path, extension: null) + "-results";
        var hadResults = StressFolder.CopyResults(folder, resultsFolder);
        call.Terminal.Note(
            $"The runs in {folder} came from GridTwin {earlier.Version}, whose results may differ from those of "
                + $"{Provenance.Version}, so they are played again. Their journal is kept as {earlier.Path}"
                + (hadResults ? $", and their results in {resultsFolder}." : ".")
        );
    }

    /// <summary>The arguments of the <c>gridtwin run</c> that repeats one run of the campaign.</summary>
    private static IEnumerable<string> ReplayArguments(
        Invocation call,
        string controller,
        SweepVariant variant,
        int seed
    )
    {
        string[] run = ["run", call.TwinPath, ControllerNames.Name, controller, SharedOptions.Seed.Name, $"{seed}"];
        var ofRun = Controllers.IsBackend(controller) ? RunSettings : RunSettings.Except(BackendOptions.OfCampaign);
        var settings = call.WordsFor([.. ofRun, TwinCommand.Case, TwinCommand.Overlay, TwinCommand.Set]);
        var sweptValues = variant.Sets.SelectMany(value => new[] { TwinCommand.Set.Name, value });
        return [.. run, .. settings, .. sweptValues];
    }

    private static void WriteResults(Invocation call, StressFindings findings, string folder)
    {
        var summary = StressFolder.Summary(findings, call.Clock.Elapsed);
        ResultFolder.Write(folder, StressFolder.Files(findings, summary), call.Cancellation);
        call.Terminal.PrintJson(summary);
        StressView.Show(call.Terminal, findings);
        if (findings.OracleWarning is { } warning)
            call.Terminal.Warn(Metric.Regret, warning, "Compare the controllers by the objective in results.csv.");
        call.Terminal.Note($"Report: {OutFolder.ReportPathIn(folder)}");
    }

    private static int ExitCodeOf(StressFindings findings)
    {
        if (!findings.Passes)
            return ExitCode.NotMet;
        return findings.Results.Failures.Count > 0 ? ExitCode.OutsideFailure : ExitCode.Done;
    }

    private sealed record LoadedVariant(List<string> Overrides, LoadedTwin Loaded)
    {
        public SweepVariant ToSweepVariant() => new(Overrides, Loaded.Twin, Invocation.SourceOf(Loaded));
    }
}
