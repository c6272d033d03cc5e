using System.CommandLine;
using System.Globalization;
using GridTwin.Files;
using GridTwin.Planning;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class StudyCommand
{
    private const int DefaultRuns = 100;

    private static readonly Option<int?> Runs = SharedOptions.NumberOption(
        "--runs",
        $"In how many realities the plans are then played: {DefaultRuns}.",
        0,
        SharedOptions.MostRuns
    );
    private static readonly Option<int?> Points = SharedOptions.NumberOption(
        "--points",
        $"Points on the front: {EpsilonConstraintFront.DefaultPoints}.",
        2,
        EpsilonConstraintFront.MostPoints
    );
    private static readonly Option<double?> Width = SharedOptions.NumberOption(
        "--width",
        "Each price may be off by ± this share: the twin's range, or two deviations of its error.",
        0.0,
        10.0
    );
    private static readonly Option<int?> MonteCarlo = SharedOptions.NumberOption(
        "--draws",
        $"Monte Carlo solves: {PointEstimateStudy.DefaultDraws}.",
        0,
        SharedOptions.MostRuns
    );
    private static readonly Option<int?> Draws = SharedOptions.NumberOption(
        "--draws",
        $"Scenarios to draw, where the twin has no history: {Scenarios.DefaultDrawn}.",
        1,
        Scenarios.MostDrawn
    );
    private static readonly Option<int?> Keep = SharedOptions.NumberOption(
        "--keep",
        $"Scenarios to reduce them to: {Scenarios.DefaultKept}.",
        1,
        Scenarios.MostKept
    );
    private static readonly Option<double?> CvarWeight = SharedOptions.NumberOption(
        "--cvar-weight",
        "The weight of the dearest scenarios against the mean: 0.",
        0.0,
        1.0
    );
    private static readonly Option<double?> CvarLevel = SharedOptions.NumberOption(
        "--cvar-level",
        "The dearest are those beyond this share of the probability: 0.9.",
        0.0,
        RiskMeasure.HighestLevel
    );

    public static Command Create() =>
        new CommandWithExample(
            "study",
            "Plan a twin in several ways, and play the plans in realities that they were not planned on.",
            "gridtwin study cases site.yaml"
        )
        {
            Study("cases", "Plan each of the twin's named cases, and set them side by side.", "", [], Cases),
            Study(
                "interval",
                "Trade average against deviation cost under uncertain prices, and choose a plan by the max-min fuzzy rule.",
                " --width 0.2",
                [Points, Width],
                Interval
            ),
            Study(
                "point-estimate",
                "Estimate the mean and deviation of cost and emissions by the two-point method, beside Monte Carlo.",
                " --draws 200",
                [MonteCarlo, CvarWeight, CvarLevel],
                PointEstimate
            ),
            Study(
                "scenarios",
                "Plan on reduced scenarios, with hindsight and in two stages.",
                " --keep 10 --cvar-weight 0.5",
                [Draws, Keep, CvarWeight, CvarLevel],
                OnScenarios
            ),
            Study(
                "iterate",
                "Plan once and by iteration, and show how far each lands from the plant.",
                "",
                [],
                Iterate
            ),
        };

    private static Command Study(
        string name,
        string description,
        string example,
        Option[] own,
        Func<Invocation, StudyContext, StudyFindings> study
    )
    {
        Option[] deciding = [.. own, Runs, SharedOptions.Gap, SharedOptions.TimeLimit, SharedOptions.AllowPrograms];
        Option[] options =
        [
            .. deciding,
            SharedOptions.Seed,
            .. ClusterOptions.OfCoordinator,
            OutFolder.Out,
            OutFolder.Force,
        ];
        var isOfCases = name == CaseReader.Key;
        return TwinCommand.Create(
            name,
            description,
            $"gridtwin study {name} site.yaml{example}",
            options,
            async call =>
            {
                var chooseFolder = OutFolder.Choose(call, name, StudyFolder.OwnNames);
                await using var workers = call.NewWorkers();
                var bench = new StudyContext(
                    call.Seed,
                    call.Solver,
                    call.Arguments.GetValue(Runs) ?? DefaultRuns,
                    workers,
                    call.Cancellation
                );
                call.CheckPrograms(call.Loaded);

                var planned = await call
                    .Terminal.WithProgressAsync(
                        "Planning",
                        () => null,
                        Task.Run(() => study(call, bench)).WaitAsync(call.Cancellation)
                    )
                    .ConfigureAwait(false);
                var before = workers.Finished;
                var played = await call
                    .Terminal.WithProgressAsync(
                        "Playing",
                        () => (double)(workers.Finished - before) / Math.Max(1, bench.Runs * planned.Candidates.Count),
                        bench.PlayAsync(planned.Candidates, twin => SourceOf(call, twin))
                    )
                    .ConfigureAwait(false);
                var provenance = call.Provenance(call.Given(isOfCases ? [.. deciding, TwinCommand.Set] : deciding));
                Deliver(
                    call,
                    name,
                    planned with
                    {
                        Played = played,
                    },
                    provenance with
                    {
                        Arguments = ["study", .. provenance.Arguments],
                    },
                    chooseFolder()
                );
                return ExitCode.Done;
            },
            isOfCases ? CaseUse.AllOnly : CaseUse.One
        );
    }

    /// <summary>A twin that is resolved with its cases has not had the user's own changes made.</summary>
    private static TwinSource SourceOf(Invocation call, Twin twin) =>
        call.Loaded.Cases.FirstOrDefault(each => ReferenceEquals(each.Twin, twin)) is { } chosen
            ? Invocation.SourceOf(call.Loaded) with
            {
                Case = chosen.Name,
                Sets = call.Arguments.GetValue(TwinCommand.Set) ?? [],
            }
            : Invocation.SourceOf(call.Loaded);

    private static StudyFindings Cases(Invocation call, StudyContext bench) =>
        call.Loaded.Cases is [_, ..] cases
            ? CaseFindings.Of(
                ParallelSolves.Map(
                    cases,
                    each => new Candidate(each.Name, Planner.Solve(bench.RequestFor(each.Twin)), each.Twin),
                    bench.Parallel
                ),
                [.. cases.Select(each => each.Description)]
            )
            : throw new InputException(
                new(call.TwinPath, 0),
                "The twin has no cases.",
                "Add some, such as 'cases: {as-built: {}, no-battery: {set: {assets.battery: null}}}'."
            );

    private static StudyFindings Interval(Invocation call, StudyContext bench)
    {
        var (request, arguments) = (OneShot(call, bench), call.Arguments);
        var front = EpsilonConstraintFront.Of(
            request,
            arguments.GetValue(Points) ?? EpsilonConstraintFront.DefaultPoints,
            arguments.GetValue(Width),
            bench.Parallel
        );
        return IntervalFindings.Of(front, Plain(call, request)) with
        {
            Controller = ControllerName(call, "interval", [Points, Width]),
        };
    }

    private static StudyFindings PointEstimate(Invocation call, StudyContext bench)
    {
        var request = OneShot(call, bench);
        var study = PointEstimateStudy.Of(
            request,
            call.Arguments.GetValue(MonteCarlo) ?? PointEstimateStudy.DefaultDraws,
            Risk(call),
            call.Seed,
            bench.Parallel
        );
        return PointEstimateFindings.Of(study, Plain(call, request)) with
        {
            Controller = ControllerName(call, "point-estimate", [CvarWeight, CvarLevel]),
        };
    }

    private static StudyFindings OnScenarios(Invocation call, StudyContext bench)
    {
        var (request, arguments) = (OneShot(call, bench), call.Arguments);
        var study = ScenarioStudy.Of(
            request,
            arguments.GetValue(Draws) ?? Scenarios.DefaultDrawn,
            arguments.GetValue(Keep) ?? Scenarios.DefaultKept,
            Risk(call),
            call.Seed,
            bench.Parallel
        );
        var seed =
            call.Seed == Scenarios.DefaultSeed
                ? null
                : string.Create(CultureInfo.InvariantCulture, $"seed={call.Seed}");
        return ScenarioFindings.Of(study, Plain(call, request)) with
        {
            Controller = ControllerName(call, "two-stage", [Draws, Keep, CvarWeight, CvarLevel], seed),
        };
    }

    private static StudyFindings Iterate(Invocation call, StudyContext bench) =>
        IterationFindings.Of(
            IterationStudy.RunAsync(call.Loaded.Twin, bench).GetAwaiter().GetResult(),
            call.Loaded.Twin
        ) with
        {
            Controller = "iterated",
        };

    /// <summary>The methods for uncertainty solve at nameplate efficiencies, and so does the plain plan that they are held against.</summary>
    private static PlanRequest OneShot(Invocation call, StudyContext bench) =>
        bench.RequestFor(call.Loaded.Twin with { Expected = call.Loaded.Twin.Expected with { Iteration = null } });

    private static Candidate Plain(Invocation call, PlanRequest request) =>
        new("plain", Planner.Solve(request), call.Loaded.Twin);

    private static RiskMeasure Risk(Invocation call) =>
        new(call.Arguments.GetValue(CvarWeight) ?? 0, call.Arguments.GetValue(CvarLevel) ?? RiskMeasure.DefaultLevel);

    /// <summary>A controller's parameters are the study's options: <c>--cvar-weight 0.5</c> is <c>cvar_weight=0.5</c>.</summary>
    private static string ControllerName(Invocation call, string name, Option[] options, string? more = null)
    {
        var parameters = call.Given(options)
            .Chunk(2)
            .Select(pair => $"{pair[0].TrimStart('-').Replace('-', '_')}={pair[1]}")
            .Append(more)
            .OfType<string>()
            .ToList();
        return parameters.Count == 0 ? name : $"{name}:{string.Join(',', parameters)}";
    }

    private static void Deliver(
        Invocation call,
        string name,
        StudyFindings findings,
        Provenance provenance,
        string folder
    )
    {
        var (terminal, summary) = (call.Terminal, StudyFolder.Summary(name, findings, provenance, call.Clock.Elapsed));
        SafeFiles.Write(folder, StudyFolder.Files(name, findings, provenance, summary), call.Cancellation);
        terminal.Document(summary);
        terminal.Say($"{provenance.Site.Name}: study {name}, seed {provenance.Seed}");
        foreach (var sheet in findings.AllSheets.Where(sheet => sheet.Listing.Headings.Count > 0))
            terminal.Show(sheet.Listing);
        foreach (var line in findings.Cautions.Append(findings.VerdictLine).OfType<string>())
            terminal.Say(line);
        if (findings.Controller is { } controller)
        {
            terminal.Say(
                $"The chosen plan is {Path.Combine(folder, findings.ScheduleFileOf(1))}, and for stress it is --controller {controller}"
            );
        }

        terminal.Note($"Report: {Path.GetFullPath(Path.Combine(folder, OutputFile.Report))}");
    }
}
