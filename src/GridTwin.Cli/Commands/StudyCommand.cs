using System.CommandLine;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>
/// <c>gridtwin study</c> makes several plans by one of the <see cref="StudyMethods"/>, and then tests them all in the
/// same Monte Carlo runs.
/// </summary>
internal static class StudyCommand
{
    private const string Name = "study";

    private static readonly Study[] Studies =
    [
        new("cases", StudyMethods.Cases)
        {
            Description = "Plan each of the twin's named cases, and compare them.",
            Options = StudyOptions.OfCases,
            Cases = CaseUse.AllOnly,
        },
        new("interval", StudyMethods.Interval)
        {
            Description =
                "Interval optimisation: trade the average cost against its sensitivity to uncertain prices, "
                + "and choose a compromise by the max-min fuzzy rule.",
            Options = StudyOptions.OfInterval,
            ExampleOptions = "--width 0.2",
        },
        new("point-estimate", StudyMethods.PointEstimate)
        {
            Description =
                "Estimate the mean and standard deviation of cost and emissions by the two-point estimate "
                + "method, and compare them with Monte Carlo.",
            Options = [StudyOptions.MonteCarloDraws, .. StudyOptions.OfRisk],
            ExampleOptions = "--draws 200",
        },
        new("scenarios", StudyMethods.TwoStage)
        {
            Description =
                "Two-stage stochastic programming: make one plan for a reduced set of scenarios, and compare it "
                + "with perfect foresight.",
            Options = StudyOptions.OfScenarios,
            ExampleOptions = "--keep 10 --cvar-weight 0.5",
        },
        new("iterate", StudyMethods.Iterate)
        {
            Description =
                "Plan with constant efficiencies, by iterating on them, and with a genetic algorithm on the true "
                + "curves, and show how closely the simulated site follows each plan.",
            Options = StudyOptions.OfGenetic,
        },
    ];

    public static Command Create()
    {
        var command = new CommandWithExample(
            Name,
            description: "Plan a site in several ways, and test the plans in Monte Carlo runs that they were "
                + "not planned on.",
            example: "gridtwin study cases site.yaml"
        );
        foreach (var study in Studies)
            command.Subcommands.Add(CreateSubcommand(study));
        return command;
    }

    private static Command CreateSubcommand(Study study) =>
        TwinCommand.Create(
            study.Name,
            study.Description,
            example: $"gridtwin study {study.Name} site.yaml {study.ExampleOptions}".TrimEnd(),
            options:
            [
                .. study.Settings,
                SharedOptions.Seed,
                .. ClusterOptions.OfCoordinator,
                OutFolder.Out,
                OutFolder.Force,
            ],
            call => RunAsync(call, study),
            study.Cases
        );

    private static async Task<int> RunAsync(Invocation call, Study study)
    {
        var chooseFolder = OutFolder.Prepare(call, study.Name, StudyFolder.OwnNames);
        await using var pool = call.CreateRunPool();
        var runs = call.Arguments.GetValue(StudyOptions.Runs) ?? StudyOptions.DefaultRuns;
        var context = new StudyContext(call.Seed, call.Solver, runs, pool, call.Cancellation);
        var controllerName = call.Arguments.GetValue(StudyOptions.Controller);
        var controller = controllerName is null ? null : call.CreateController(controllerName);
        call.CheckPrograms(call.Loaded);

        var planned = await call.ComputeAsync("Planning", () => study.Plan(call, context)).ConfigureAwait(false);

        var runsWhilePlanning = pool.Finished;
        var totalRuns = Math.Max(1, runs * planned.Candidates.Count);
        var playing = context.PlayAsync(planned.Candidates, twin => SourceOf(call, twin), controller);
        var played = await call
            .Terminal.WithProgressAsync("Simulating", playing, () =>
                (double)(pool.Finished - runsWhilePlanning) / totalRuns
            )
            .ConfigureAwait(false);

        var assessed = new StudyAssessment(planned with { OutOfSample = played, TestedUnder = controllerName });
        if (played.Count > 0)
        {
            var examining = Postmortem.OfWorstRunsAsync(assessed.Words.Contest, call.Loaded.Twin.Expected, RunOf);
            assessed = assessed with
            {
                Postmortems = await call.Terminal.WithProgressAsync("Explaining", examining).ConfigureAwait(false),
            };
        }

        WriteResults(call, study, assessed, chooseFolder());
        return ExitCode.Done;

        Rerun RunOf(ControllerResult row, int seed)
        {
            var candidate = planned.Candidates[row.Variant];
            var request = context.RunRequestFor(candidate, SourceOf(call, candidate.Twin), controller);
            return new Rerun(
                request with
                {
                    Seed = seed,
                },
                candidate.Twin,
                call.CreateController,
                pool,
                call.Cancellation
            );
        }
    }

    private static TwinSource SourceOf(Invocation call, Twin twin)
    {
        var source = Invocation.SourceOf(call.Loaded);
        var twinCase = call.Loaded.Cases.FirstOrDefault(candidate => ReferenceEquals(candidate.Twin, twin));
        if (twinCase is null)
            return source;

        // The user's overrides apply after a case, so the text of a twin with cases does not include them.
        var overrides = call.Arguments.GetValue(TwinCommand.Set) ?? [];
        return source with { Case = twinCase.Name, Sets = overrides };
    }

    private static Provenance ProvenanceOf(Invocation call, Study study)
    {
        var settings = study.Cases == CaseUse.AllOnly ? study.Settings.Append(TwinCommand.Set) : study.Settings;
        var provenance = call.CreateProvenance(call.WordsFor(settings));
        return provenance with { Arguments = [Name, .. provenance.Arguments] };
    }

    private static void WriteResults(Invocation call, Study study, StudyAssessment assessed, string folder)
    {
        var provenance = ProvenanceOf(call, study);
        var summary = StudyFolder.Summary(study.Name, assessed, provenance, call.Clock.Elapsed);
        ResultFolder.Write(folder, StudyFolder.Files(study.Name, assessed, provenance, summary), call.Cancellation);

        call.Terminal.PrintJson(summary);
        AssessmentView.Show(call.Terminal, assessed.Assessment);
        call.Terminal.Say($"{provenance.Site.Name}: study {study.Name}, seed {provenance.Seed}");
        Show(call.Terminal, assessed, folder);
        call.Terminal.Note($"Report: {OutFolder.ReportPathIn(folder)}");
    }

    private static void Show(Terminal terminal, StudyAssessment assessed, string folder)
    {
        var findings = assessed.Findings;
        foreach (var table in assessed.Tables.Where(table => table.Display.Headings.Count > 0))
            terminal.Show(table.Display);

        if (findings.Controller is { } controller)
        {
            var schedule = Path.Combine(folder, findings.ScheduleFileOf(StudyFindings.ChosenIndex));
            terminal.Say(
                $"The {findings.Candidates[StudyFindings.ChosenIndex].Name} plan is {schedule}. "
                    + $"To use it in run, stress or break, add --controller {controller}"
            );
        }
    }

    /// <summary>One subcommand, with the method that makes its plans.</summary>
    private sealed record Study(string Name, Func<Invocation, StudyContext, StudyFindings> Plan)
    {
        public required string Description { get; init; }

        public IEnumerable<Option> Options { get; init; } = [];

        public string ExampleOptions { get; init; } = "";

        public CaseUse Cases { get; init; } = CaseUse.One;

        /// <summary>The options that affect the results, and that are therefore recorded with them.</summary>
        public IEnumerable<Option> Settings =>
            [.. Options, StudyOptions.Runs, SharedOptions.Gap, SharedOptions.TimeLimit, SharedOptions.AllowPrograms];
    }
}
