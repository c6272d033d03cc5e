using System.CommandLine;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class StressCommand
{
    public static readonly Option<string[]> Require = new("--require")
    {
        HelpName = "threshold",
        Description = "Such as \"ev_shortfall_kwh.p95 < 5\". The exit code is 1 unless all are met. May be repeated.",
    };
    private const int DefaultRuns = 30;
    private static readonly Option<string[]> Contenders = new("--controller")
    {
        HelpName = "name",
        Description =
            $"{SharedOptions.ControllerHelp} May be repeated; the first is the one that the others are compared with.",
        DefaultValueFactory = _ => [Controllers.Default],
    };
    private static readonly Option<int?> Runs = SharedOptions.NumberOption(
        "--runs",
        $"How many realities: {DefaultRuns}.",
        1,
        SharedOptions.MostRuns
    );
    private static readonly Option<string[]> Sweep = new("--sweep")
    {
        HelpName = "path=a,b,c",
        Description = "Try each of these values of the twin. Several sweeps are crossed.",
    };

    private static readonly Option<bool> NoRegret = new("--no-regret")
    {
        Description =
            "Do not play the oracle, whose plans take most of the time beside a simple rule. There is then no regret.",
    };

    public static Command Create() =>
        TwinCommand.Create(
            "stress",
            "Compare controllers over the same realities. Run it again to resume a campaign that was stopped.",
            "gridtwin stress site.yaml --controller llf --controller mpc --runs 50",
            [
                Contenders,
                Runs,
                Sweep,
                Require,
                NoRegret,
                SharedOptions.Ideal,
                SharedOptions.Seed,
                .. SharedOptions.Playing,
                .. ClusterOptions.OfCoordinator,
                .. ResultWriter.Options,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var arguments = call.Arguments;
        var publishing = new InfluxPublisher(arguments, call.Terminal);
        var requirements = (arguments.GetValue(Require) ?? []).Select(Requirement.Parse).ToList();
        if (arguments.GetValue(NoRegret) && requirements.Exists(requirement => requirement.MetricName == Metric.Regret))
        {
            throw new InputException(
                new(NoRegret.Name, 0),
                "A requirement is on the regret.",
                $"Drop {NoRegret.Name}, or that requirement."
            );
        }

        var variants = Sweeps
            .Cross(arguments.GetValue(Sweep) ?? [])
            .ConvertAll(sets => (Sets: sets, Loaded: sets.Count == 0 ? call.Loaded : call.Reload(sets)));
        foreach (var (_, loaded) in variants)
            call.CheckPrograms(loaded);
        var campaign = new Campaign(
            [
                .. variants.Select(variant => new SweepVariant(
                    variant.Sets,
                    variant.Loaded.Twin,
                    Invocation.SourceOf(variant.Loaded)
                )),
            ],
            [.. arguments.GetRequiredValue(Contenders).Distinct().Select(call.Controller)],
            arguments.GetValue(NoRegret) ? null : call.Controller(Controllers.Oracle),
            call.Seed,
            arguments.GetValue(Runs) ?? DefaultRuns,
            call.IsIdeal
        );

        call.WarnIfRunsAreAlike(campaign.Variants[0].Twin, campaign.Runs);
        call.WarnIfGeneratorsStayOff(campaign.NamedControllers.Select(contender => contender.Name));

        // More runs or other requirements leave the finished runs valid, so they are no part of what a journal must match.
        Option[] playing = [SharedOptions.Ideal, .. SharedOptions.Playing];
        List<InputFile> inputs =
        [
            .. variants.SelectMany(variant => variant.Loaded.Inputs).Except(call.Loaded.Inputs),
            .. campaign.NamedControllers.SelectMany(contender => ScriptsOf(contender.Name)),
        ];
        var id = call.Provenance(call.Given([Contenders, Sweep, .. playing]), inputs).Hash;
        var folder = arguments.GetValue(OutFolder.Out) ?? OutFolder.DefaultFor(call, $"stress-{id[..6]}");
        if (!File.Exists(Path.Combine(folder, Journal.FileName)))
            OutFolder.RefuseClash(call, folder, StressFolder.OwnNames);

        var standings = new CampaignResults(
            campaign,
            await PlayAsync(call, campaign, folder, id).ConfigureAwait(false),
            requirements
        );
        var findings = new StressFindings(
            standings,
            call.Provenance(call.Given([Contenders, Runs, Sweep, Require, NoRegret, .. playing]), inputs),
            (row, seed) =>
                [
                    "run",
                    call.TwinPath,
                    Contenders.Name,
                    row.Controller,
                    SharedOptions.Seed.Name,
                    $"{seed}",
                    .. call.Given([.. playing, TwinCommand.Case, TwinCommand.Overlay, TwinCommand.Set]),
                    .. campaign.Variants[row.Variant].Sets.SelectMany(set => new[] { TwinCommand.Set.Name, set }),
                ]
        );
        var summary = StressFolder.Summary(findings, call.Clock.Elapsed);
        SafeFiles.Write(folder, StressFolder.Files(findings, summary), call.Cancellation);
        call.Terminal.Document(summary);
        Show(call.Terminal, findings);
        call.Terminal.Note($"Report: {Path.GetFullPath(Path.Combine(folder, OutputFile.Report))}");
        await publishing.SendAsync(folder, call.Cancellation).ConfigureAwait(false);
        if (findings.FailuresLine is { } failures)
            call.Terminal.Fail(failures, ExitCode.OutsideFailure);
        return !findings.Passes ? ExitCode.NotMet
            : standings.Failures.Count > 0 ? ExitCode.OutsideFailure
            : ExitCode.Done;
    }

    /// <summary>An edited script is another controller, whose old runs must not be resumed.</summary>
    private static IEnumerable<InputFile> ScriptsOf(string controller) =>
        Controllers.ProgramOf(controller) is { } program
            ? ChildProcess.Words(program.Command).Where(File.Exists).Select(InputFile.Of)
            : [];

    private static async Task<List<CampaignRun>> PlayAsync(Invocation call, Campaign campaign, string folder, string id)
    {
        await using var workers = call.NewWorkers();
        using var journal = new Journal(folder, id, call.Arguments.GetValue(OutFolder.Force));
        var trials = campaign.Trials();
        if (trials.Count(trial => journal.Find(trial) is not null) is > 0 and var finished)
        {
            call.Terminal.Note(
                $"Resuming: {finished} of {Text.Count(trials.Count, "run")} are in {folder} already. {OutFolder.Force.Name} starts afresh."
            );
        }

        return await call
            .Terminal.WithProgressAsync(
                "Stressing",
                () => (double)workers.Finished / trials.Count,
                campaign.RunAsync(journal, workers, call.Cancellation)
            )
            .ConfigureAwait(false);
    }

    private static void Show(Terminal terminal, StressFindings findings)
    {
        terminal.Say($"{findings.Site.Name}: {findings.Title}");
        foreach (var listing in findings.Means(columns: terminal.Width >= 110 ? 4 : 3))
            terminal.Show(listing);
        // A controller can look cheap by leaving cars short or load unserved, so those stand beside the cost.
        var shedsLoad = findings.Standings.Rows.Any(row => row.Sample(Metric.Unserved)?.Mean > 0);
        terminal.Show(
            findings.Differences(
                StressFindings.Shown.Where(metric =>
                    metric.Name is Metric.TotalCost or Metric.Delivered || (shedsLoad && metric.Name == Metric.Unserved)
                )
            )
        );
        terminal.Say("To replay the worst run of each:");
        foreach (var replay in findings.Standings.Rows.Select(findings.Replay).OfType<string>())
            terminal.Say($"  {replay}");
        terminal.Show(findings.Requirements());
        if (findings.VerdictLine is { } verdict)
            terminal.Say(verdict);
    }
}
