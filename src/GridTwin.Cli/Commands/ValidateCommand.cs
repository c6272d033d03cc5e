using System.CommandLine;
using GridTwin.Control;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin validate</c> simulates a given schedule, and says whether it violates any limit.</summary>
internal static class ValidateCommand
{
    private const string Name = "validate";
    private const int DefaultRuns = 1;

    private static readonly Option<string> Schedule = new("--schedule")
    {
        HelpName = "csv",
        Required = true,
        Description =
            "The schedule: a CSV file with the columns time,asset,power_kw, or with a time column and a column "
            + "for each asset.",
    };
    private static readonly Option<int?> Runs = OptionFactory.Number(
        "--runs",
        $"The number of Monte Carlo runs. [default: {DefaultRuns}]",
        min: 1,
        max: SharedOptions.MaxRuns
    );
    private static readonly Option<string[]> Tolerance = new("--tolerance")
    {
        HelpName = "size",
        Description =
            "Ignore violations up to this size, such as 0.5kW, 0.5A, 1V, 0.1kWh, 0.01soc, 2bar or 0.1kg, or up to "
            + "this duration, such as 30s. May be repeated.",
    };
    private static readonly Option<double?> MaxProbability = OptionFactory.Number(
        "--max-probability",
        "Accept the schedule if at most this fraction of the runs has a violation. [default: 0]",
        min: 0.0,
        max: 1.0
    );
    private static readonly Option<bool> NoExplain = new("--no-explain")
    {
        Description = "Skip the extra runs that explain why the realised cost differs from the planned cost.",
    };
    private static readonly Option<string?> Zone = new("--zone")
    {
        HelpName = "name",
        Description = "The time zone of the schedule's times that have no UTC offset. [default: the twin's zone]",
    };
    private static readonly Option<DateOrder?> OrderOfDates = OptionFactory.Choice(
        "--date-order",
        "The order of day, month and year, if the schedule's dates are ambiguous.",
        TableFormat.DateOrders
    );
    private static readonly Option<char?> DecimalMark = OptionFactory.Choice(
        "--decimal",
        "The decimal mark, if the schedule's numbers are ambiguous.",
        TableFormat.DecimalMarks
    );

    /// <summary>The options that affect the results, and that are therefore recorded with them.</summary>
    private static readonly Option[] Settings =
    [
        Runs,
        Tolerance,
        MaxProbability,
        SharedOptions.Ideal,
        NoExplain,
        .. ComparisonPlays.Options,
        Zone,
        OrderOfDates,
        DecimalMark,
        SharedOptions.AllowPrograms,
    ];

    public static Command Create() =>
        TwinCommand.Create(
            Name,
            description: "Simulate a schedule from any tool, and report whether it violates any of the site's "
                + "limits.",
            example: "gridtwin validate site.yaml --schedule plan.csv --runs 100",
            options: [Schedule, .. Settings, SharedOptions.Seed, SharedOptions.Workers, .. ResultWriter.Options],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        call.CheckPrograms(call.Loaded);
        var arguments = call.Arguments;
        var twin = World.WithFixedSessions(call.Loaded.Twin, call.Seed);
        var schedule = LoadSchedule(call, twin);
        call.Terminal.Warn(schedule.Warnings);

        var tolerances = Tolerances.Parse(arguments.GetValue(Tolerance) ?? []);
        var validation = new Validation(twin, schedule.Rows, call.IsIdeal, tolerances);
        var comparisons = new ComparisonPlays(call, Remedies.Schedule);
        var writer = new ResultWriter(call, Name);
        var runs = arguments.GetValue(Runs) ?? DefaultRuns;
        call.WarnIfRunsAreIdentical(twin, runs);

        await using var pool = call.CreateRunPool();
        var provenance = ProvenanceOf(call, schedule.Input);
        Verdict verdict;
        try
        {
            verdict = await ValidateAsync(call, validation, runs, pool).ConfigureAwait(false);
        }
        catch (FailedRunException failure) when (runs == 1 && failure.SoFar is { } soFar)
        {
            // A part of a run gets no verdict.
            return await writer.WriteAsync(new RunFindings(soFar, provenance)).ConfigureAwait(false);
        }

        var explanation = arguments.GetValue(NoExplain)
            ? null
            : await ExplainAsync(call, validation, verdict.Record, pool).ConfigureAwait(false);

        var findings = new RunFindings(verdict.Record, provenance, verdict, explanation);
        var world = validation.WorldOf(call.Seed);
        findings = await comparisons
            .AddToAsync(findings, world, validation.Controller, PlayAsync)
            .ConfigureAwait(false);
        return await writer.WriteAsync(findings).ConfigureAwait(false);

        Task<RunRecord> PlayAsync(World played, ControllerFactory controller) =>
            validation.PlayAsync(played, controller, pool, call.Cancellation);
    }

    private static LoadedSchedule LoadSchedule(Invocation call, Twin twin)
    {
        var arguments = call.Arguments;
        var site = twin.Expected;
        var format = new TableFormat(
            site.Time.Zone,
            ReadZone(arguments),
            arguments.GetValue(OrderOfDates),
            arguments.GetValue(DecimalMark),
            AsOption
        );

        // A schedule that a run wrote also names the cars that came unannounced.
        var actualSite = World.Draw(twin, call.Seed).Actual;
        var parks = site.Assets.Concat(actualSite.Assets).OfType<CarPark>();

        return ScheduleFile.Load(arguments.GetRequiredValue(Schedule), format, site, parks);
    }

    /// <summary>Writes a setting as an option, for the messages that suggest one.</summary>
    private static string AsOption(string key, string value) => $"--{key.Replace('_', '-')} {value}";

    private static DateTimeZone? ReadZone(ParseResult arguments)
    {
        if (arguments.GetValue(Zone) is not { } name)
            return null;

        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
            ?? throw InputError.About(
                Zone,
                $"{Spelling.Quote(name)} is not an IANA time zone.",
                "Use a name such as Europe/Amsterdam or UTC."
            );
    }

    private static Task<Verdict> ValidateAsync(Invocation call, Validation validation, int runs, RunPool pool)
    {
        var maxProbability = call.Arguments.GetValue(MaxProbability) ?? 0;
        var validating = validation.RunAsync(runs, maxProbability, pool, call.Cancellation);
        return call.Terminal.WithProgressAsync("Validating", validating, () => (double)pool.Finished / runs);
    }

    private static Task<ShapleyExplanation> ExplainAsync(
        Invocation call,
        Validation validation,
        RunRecord record,
        RunPool pool
    )
    {
        var world = validation.WorldOf(call.Seed);
        var explaining = ShapleyExplanation.OfAsync(world, validation.Controller, record, pool, call.Cancellation);
        return call.Terminal.WithProgressAsync("Explaining", explaining);
    }

    private static Provenance ProvenanceOf(Invocation call, InputFile schedule)
    {
        var provenance = call.CreateProvenance([Schedule.Name, schedule.Path, .. call.WordsFor(Settings)], schedule);
        return provenance with { Controller = Remedies.Schedule };
    }
}
