using System.CommandLine;
using System.Text.Json.Nodes;
using GridTwin.Control;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class BreakCommand
{
    private const string BrokenTwinFile = "broken-twin.yaml";
    private const int DefaultTries = 200;
    private static readonly Option<int?> Tries = SharedOptions.NumberOption(
        "--tries",
        $"How many realities to try before giving up: {DefaultTries}.",
        1,
        SharedOptions.MostRuns
    );

    public static Command Create() =>
        TwinCommand.Create(
            "break",
            "Search the twin's stated faults and errors for the mildest reality in which a controller fails a requirement.",
            "gridtwin break site.yaml --controller llf --require \"unserved_kwh < 1\"",
            [
                SharedOptions.Controller,
                StressCommand.Require,
                Tries,
                SharedOptions.Seed,
                .. SharedOptions.Playing,
                .. ClusterOptions.OfCoordinator,
                OutFolder.Out,
                OutFolder.Force,
            ],
            RunAsync
        );

    private static async Task<int> RunAsync(Invocation call)
    {
        var requirements = (call.Arguments.GetValue(StressCommand.Require) ?? []).Select(Requirement.Parse).ToList();
        if (requirements.Count == 0)
        {
            throw new InputException(
                new("break", 0),
                "There is no requirement to break.",
                $"Add one, such as {StressCommand.Require.Name} \"ev_shortfall_kwh < 5\"."
            );
        }

        call.CheckPrograms(call.Loaded);
        var name = call.Arguments.GetRequiredValue(SharedOptions.Controller);
        var controller = call.Controller(name);
        var chooseFolder = OutFolder.Choose(call, "break", [BrokenTwinFile]);

        var tries = call.Arguments.GetValue(Tries) ?? DefaultTries;
        await using var workers = call.NewWorkers();
        var judge = new ScenarioEvaluator(
            Invocation.SourceOf(call.Loaded),
            sets => call.Reload(sets).Twin,
            controller,
            call.Controller(Controllers.Oracle),
            requirements,
            workers,
            call.Cancellation
        );
        var search = new FailureSearch(call.Loaded.Twin with { Seed = call.Seed }, judge).RunAsync(tries);
        var result = await call
            .Terminal.WithProgressAsync("Searching", () => Math.Min(1, (double)workers.Finished / tries), search)
            .ConfigureAwait(false);

        var (folder, attempt) = (chooseFolder(), result.Attempt);
        var replay = attempt.IsBroken
            ? Provenance.CommandLine([
                "run",
                Path.Combine(folder, BrokenTwinFile),
                SharedOptions.Controller.Name,
                name,
                .. call.Given(SharedOptions.Playing),
            ])
            : null;
        var provenance = call.Provenance([
            SharedOptions.Controller.Name,
            name,
            .. call.Given([StressCommand.Require, Tries, .. SharedOptions.Playing]),
        ]) with
        {
            Controller = name,
        };
        var summary = ToJson(call, result, name, replay);
        OutputFile[] found = attempt.IsBroken
            ? [OutputFile.Of(BrokenTwinFile, call.Reload(attempt.Mishaps.Sets()).ResolvedYaml)]
            : [];
        SafeFiles.Write(folder, [.. found, .. OutputFile.Closing(provenance, summary)], call.Cancellation);
        call.Terminal.Document(summary);
        Show(call.Terminal, result, name, replay);
        return attempt.IsBroken ? ExitCode.NotMet : ExitCode.Done;
    }

    private static JsonObject ToJson(Invocation call, FailureSearchResult result, string controller, string? replay) =>
        new()
        {
            ["format"] = Summary.Format,
            ["twin"] = call.Loaded.Twin.Expected.Name,
            ["status"] = "completed",
            ["seed"] = call.Seed,
            ["controller"] = controller,
            ["verdict"] = result.Attempt.IsBroken ? "fail" : "pass",
            ["possible_causes"] = result.Levers,
            ["searched"] = result.Searched,
            ["shrinking"] = result.Shrinking,
            ["causes"] = Json.Array(result.Attempt.Mishaps.Describe(), cause => cause),
            ["crash"] = result.Attempt.Crash,
            ["requirements"] = Json.Array(result.Attempt.Values, held => new JsonObject
            {
                ["requirement"] = held.Requirement.Text,
                ["value"] = held.Value,
                ["met"] = held.Requirement.IsMetBy(held.Value),
            }),
            ["replay"] = replay,
            ["timing"] = new JsonObject { ["total_s"] = Math.Round(call.Clock.Elapsed.TotalSeconds, 3) },
        };

    private static void Show(Terminal terminal, FailureSearchResult result, string controller, string? replay)
    {
        var (attempt, causes) = (result.Attempt, result.Attempt.Mishaps.Describe());
        var tried = result.Searched == 1 ? "1 try" : $"{result.Searched} tries";
        terminal.Say(
            attempt.IsBroken
                ? $"BROKEN: {controller} fails after {tried}. {Text.Count(result.Shrinking, "more run")} shrank {Text.Count(result.CausesBeforeShrinking, "cause")} to {causes.Count}."
                : $"NOT BROKEN: {controller} held in {tried}, over the {Text.Count(result.Levers, "cause")} that the twin states. That is no proof that it cannot fail."
        );
        if (!attempt.IsBroken && result.Levers == 0)
            terminal.Say("Add faults, errors or drivers' habits under 'reality:' to give the search something to try.");

        terminal.Say(
            causes.Count == 0 ? "With nothing going wrong:"
            : attempt.IsBroken ? "The fewest and mildest causes found:"
            : "The nearest miss:"
        );
        foreach (var cause in causes)
            terminal.Say($"  {cause}");
        if (attempt.Crash is { } crash)
            terminal.Say($"  → {crash}");
        foreach (var (requirement, value) in attempt.Values)
        {
            terminal.Say(
                $"  → {requirement.MetricName} is {Text.Number(value)}, so \"{requirement.Text}\" is {(requirement.IsMetBy(value) ? "met" : "NOT MET")}"
            );
        }

        if (replay is not null)
            terminal.Note($"Replay: {replay}");
    }
}
