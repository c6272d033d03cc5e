using System.CommandLine;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Planning;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin size</c> chooses what to buy, and then tests that design under a controller.</summary>
internal static class SizeCommand
{
    // Dozens of designs are played, which model predictive control can afford only up to this many steps of one asset
    // or charger.
    private const int MaxAssetStepsForMpc = 1500;
    private const string ControllerOfLargeSites = "llf";

    private const int MaxDefaultRuns = 10;
    private const double DefaultDaysPlayed = 140;
    private const int MaxRepresentativeDays = 366;

    private static readonly Option<string?> Controller = new("--controller")
    {
        HelpName = "name",
        Description =
            $"{ControllerHelp.Text}\nDesigns are tested under it. "
            + $"[default: {Controllers.Default} for a small site and a short run, or else {ControllerOfLargeSites}]",
    };
    private static readonly Option<int?> Runs = OptionFactory.Number(
        "--runs",
        "The number of Monte Carlo runs for each design. 0 gives only the optimum on paper. "
            + $"[default: {MaxDefaultRuns}, or as many as make {DefaultDaysPlayed} days]",
        min: 0,
        max: SharedOptions.MaxRuns
    );
    private static readonly Option<int?> Days = OptionFactory.Number(
        "--representative-days",
        "Choose the sizes on about this many days of the run. 0 uses all of it. "
            + $"[default: 0, or {RepresentativeDays.DefaultCount} for a run that is too large for one model]",
        min: 0,
        max: MaxRepresentativeDays
    );

    public static Command Create() =>
        TwinCommand.Create(
            "size",
            description: "Choose the sizes under 'sizing:' for the least life-cycle cost, and enlarge them until "
                + "the requirements hold under a controller. If it is stopped, the same command resumes it.",
            example: "gridtwin size site.yaml --require \"ev_shortfall_kwh.p95 < 5\"",
            options: [CampaignOptions.Require, Controller, Runs, Days, .. CampaignOptions.Common],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var twin = call.Loaded.Twin;
        var sizing = twin.Sizing ?? throw NothingToSize(call);
        var twins = new SizedTwins(twin, sizing, overrides => Load(call, overrides));
        var largest = twins.InReality(sizing.Largest).Twin;
        var requirements = CampaignOptions.ReadRequirements(call.Arguments);
        requirements.ForEach(requirement => requirement.CheckAppliesTo(largest.Expected));
        call.CheckPrograms(call.Loaded);

        var controller = call.CreateController(
            call.Arguments.GetValue(Controller) ?? DefaultController(largest.Expected)
        );
        var needsRegret = requirements.Exists(requirement => requirement.MetricName == Metric.Regret);
        var oracle = needsRegret ? call.CreateController(Controllers.Oracle) : null;
        var runs = call.Arguments.GetValue(Runs) ?? DefaultRuns(twin);
        call.WarnIfRunsAreIdentical(twin, runs);

        // The journal knows each run by its design, controller and seed, so none of those is part of its id.
        List<InputFile> scripts = [.. StressCommand.ScriptsOf(controller.Name)];
        var campaign = call.CreateProvenance(call.WordsFor(SharedOptions.OfSimulation), scripts);
        var identity = new CampaignIdentity(Provenance.Version, campaign.HashUnder);
        var folder = OutFolder.ForCampaign(call, identity, SizingFolder.OwnNames);
        await using var pool = call.CreateRunPool();
        using var journal = new Journal(folder, identity, call.Arguments.GetValue(OutFolder.Force));
        if (journal.Count > 0)
            call.Terminal.Note($"Resuming: {folder} holds {Text.Count(journal.Count, "run")} already.");

        var context = new StudyContext(call.Seed, call.Solver, runs, pool, call.Cancellation);
        var study = new SizingStudy(
            twins,
            new Service(requirements, sizing),
            context,
            journal,
            call.Arguments.GetValue(Days)
        );
        var result = await call.Terminal.WithProgressAsync("Sizing", study.OptimiseAsync()).ConfigureAwait(false);
        if (runs > 0)
        {
            var testing = study.TestAsync(result, controller, oracle);
            result = await call.Terminal.WithProgressAsync("Testing designs", testing).ConfigureAwait(false);
        }

        var findings = new SizingFindings(result, twin.Expected, controller.Name, runs);
        var settings = call.WordsFor([CampaignOptions.Require, Controller, Runs, Days, .. SharedOptions.OfSimulation]);
        WriteResults(call, findings, call.CreateProvenance(settings, scripts), folder);
        return findings.IsMet ? ExitCode.Done : ExitCode.NotMet;
    }

    private static InputException NothingToSize(Invocation call) =>
        InputError.About(
            call.TwinPath,
            "The twin has no 'sizing:' section.",
            "Add one, such as 'sizing: {years: 15, discount_rate: 0.06, "
                + "choose: {battery.capacity_kwh: {max: 500, cost: 400}}}'."
        );

    private static SweepVariant Load(Invocation call, IReadOnlyList<string> overrides)
    {
        var loaded = call.Reload(overrides);
        return new SweepVariant(overrides, loaded.Twin, Invocation.SourceOf(loaded));
    }

    private static string DefaultController(Site site)
    {
        var places = site.Assets.Sum(asset => asset is CarPark park ? (long)park.Hardware.Chargers : 1);
        return site.Time.Count * places <= MaxAssetStepsForMpc ? Controllers.Default : ControllerOfLargeSites;
    }

    /// <summary>A long run holds many days' draws by itself.</summary>
    private static int DefaultRuns(Twin twin)
    {
        if (!twin.IsRandom())
            return 1;
        var run = twin.Expected.Time;
        return (int)Math.Min(MaxDefaultRuns, Math.Ceiling(DefaultDaysPlayed / (run.End - run.Start).TotalDays));
    }

    private static void WriteResults(Invocation call, SizingFindings findings, Provenance provenance, string folder)
    {
        var overlays = new List<OutputFile>();
        void AddOverlay(string name, Appraisal? chosen)
        {
            // An earlier study's design must not be taken for this one's.
            var path = Path.Combine(folder, name);
            if (chosen is null)
                DiskErrors.GuardWrite(path, () => File.Delete(path));
            else
                overlays.Add(OutputFile.Of(name, DesignOverlay.Yaml(findings.Sizing, chosen.Design)));
        }

        AddOverlay(SizingFolder.DesignFile, findings.Result.Final.Chosen);
        AddOverlay(SizingFolder.PaperDesignFile, findings.Result.Paper.Chosen);
        var summary = SizingFolder.Summary(findings, provenance, call.Clock.Elapsed);
        ResultFolder.Write(
            folder,
            [.. overlays, .. SizingFolder.Files(findings, provenance, summary)],
            call.Cancellation
        );

        call.Terminal.PrintJson(summary);
        AssessmentView.Show(call.Terminal, findings.Assessment);
        call.Terminal.Show(SizingTables.Comparison(findings));
        if (findings.IsMet)
            call.Terminal.Note($"To use the design, add --overlay {Path.Combine(folder, SizingFolder.DesignFile)}");
        call.Terminal.Note($"Report: {OutFolder.ReportPathIn(folder)}");
    }
}
