using System.CommandLine;
using GridTwin.Files;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class ValidateCommand
{
    private static readonly Option<string> Schedule = new("--schedule")
    {
        HelpName = "csv",
        Required = true,
        Description = "Rows of time,asset,power_kw; or a time column and a column for each asset.",
    };
    private static readonly Option<int?> Runs = SharedOptions.NumberOption(
        "--runs",
        "How many realities to play it in: 1.",
        1,
        SharedOptions.MostRuns
    );
    private static readonly Option<string[]> Tolerance = new("--tolerance")
    {
        HelpName = "size",
        Description =
            "Excuse violations up to 0.5kW, 0.1kWh, 0.01soc, 2bar, 0.1kg, or lasting up to 30s. May be repeated.",
    };
    private static readonly Option<double?> MostFailed = SharedOptions.NumberOption(
        "--max-probability",
        "Pass if at most this share of the runs has a violation: 0.",
        0.0,
        1.0
    );
    private static readonly Option<bool> NoExplain = new("--no-explain")
    {
        Description = "Leave out the replays that say why the cost differed.",
    };
    private static readonly Option<string?> Zone = new("--zone")
    {
        HelpName = "name",
        Description = "The zone of the schedule's times that have no offset: the twin's.",
    };
    private static readonly Option<DateOrder?> Order = SharedOptions.ChoiceOption(
        "--date-order",
        "Where the schedule's dates do not tell day from month.",
        TableFormat.DateOrders
    );
    private static readonly Option<char?> Mark = SharedOptions.ChoiceOption(
        "--decimal",
        "Where the schedule's numbers do not show their decimal mark.",
        TableFormat.DecimalMarks
    );
    private static readonly Option[] Settings =
    [
        Runs,
        Tolerance,
        MostFailed,
        SharedOptions.Ideal,
        NoExplain,
        Zone,
        Order,
        Mark,
        SharedOptions.AllowPrograms,
    ];

    public static Command Create() =>
        TwinCommand.Create(
            "validate",
            "Play a schedule from any tool against the plant, and give a verdict.",
            "gridtwin validate site.yaml --schedule plan.csv --runs 100",
            [Schedule, .. Settings, SharedOptions.Seed, SharedOptions.Workers, .. ResultWriter.Options],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        call.CheckPrograms(call.Loaded);
        var arguments = call.Arguments;
        var twin = World.WithFixedSessions(call.Loaded.Twin, call.Seed);
        var schedule = Load(call, twin);
        call.Terminal.Warn(schedule.Warnings);
        var validation = new Validation(
            twin,
            schedule.Rows,
            call.IsIdeal,
            Tolerances.Parse(arguments.GetValue(Tolerance) ?? [])
        );
        var results = new ResultWriter(call, "validate");

        var runs = arguments.GetValue(Runs) ?? 1;
        call.WarnIfRunsAreAlike(twin, runs);
        await using var workers = call.NewWorkers();
        var verdict = await call
            .Terminal.WithProgressAsync(
                "Validating",
                () => (double)workers.Finished / runs,
                validation.RunAsync(runs, arguments.GetValue(MostFailed) ?? 0, workers, call.Cancellation)
            )
            .ConfigureAwait(false);
        var explanation = arguments.GetValue(NoExplain)
            ? null
            : await call
                .Terminal.WithProgressAsync(
                    "Explaining",
                    () => null,
                    ShapleyExplanation.OfAsync(
                        validation.WorldOf(call.Seed),
                        validation.Controller,
                        verdict.Record,
                        workers,
                        call.Cancellation
                    )
                )
                .ConfigureAwait(false);

        var provenance = call.Provenance(
            [Schedule.Name, schedule.Input.Path, .. call.Given(Settings)],
            schedule.Input
        ) with
        {
            Controller = "schedule",
        };
        return await results.DeliverAsync(new(verdict.Record, provenance, verdict, explanation)).ConfigureAwait(false);
    }

    private static LoadedSchedule Load(Invocation call, Twin twin)
    {
        var (arguments, site) = (call.Arguments, twin.Expected);
        var zone = arguments.GetValue(Zone) is not { } name
            ? null
            : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
                ?? throw new InputException(
                    new(Zone.Name, 0),
                    $"{Spelling.Quote(name)} is not an IANA time zone.",
                    "Use a name such as Europe/Amsterdam or UTC."
                );
        var format = new TableFormat(
            site.Time.Zone,
            zone,
            arguments.GetValue(Order),
            arguments.GetValue(Mark),
            (setting, value) => $"--{setting.Replace('_', '-')} {value}"
        );

        // A run's own schedule names the cars that came unannounced too.
        var parks = site.Assets.Concat(World.Draw(twin, call.Seed).Actual.Assets).OfType<CarPark>();
        return ScheduleFile.Load(
            arguments.GetRequiredValue(Schedule),
            format,
            site,
            parks.SelectMany(park => park.ArrivingIn(site.Time).Select(park.CarId))
        );
    }
}
