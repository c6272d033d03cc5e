using System.Globalization;
using System.Text.Json.Nodes;

namespace GridTwin.Tests;

/// <summary>
/// Small sites in situations that users of other tools have met. The top comment of each twin has its hand calculation,
/// and expected.json maps a command line to what it must give: a value, or a range.
/// </summary>
public sealed class FieldCaseTests
{
    private const string SecondsKey = "within_s";
    private const double DefaultSeconds = 300;

    private static readonly JsonObject Expected = JsonNode
        .Parse(File.ReadAllText(Repository.Case("field/expected.json")))!
        .AsObject();

    public static TheoryData<string> Commands => [.. Expected.Select(line => line.Key)];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task The_command_gives_the_hand_worked_figures(string command)
    {
        var figures = Expected[command]!.AsObject();
        var patience = TimeSpan.FromSeconds((double?)figures[SecondsKey] ?? DefaultSeconds);
        var record = await Task.Run(() => Execute(command.Split(' '))).WaitAsync(patience);

        foreach (var (key, wanted) in figures.Where(figure => figure.Key != SecondsKey))
        {
            if (key == "status")
                Assert.Equal((string?)wanted, record.Status);
            else if (wanted is JsonArray range)
                Assert.InRange(Figure(record, key), (double)range[0]!, (double)range[1]!);
            else
                Assert.Equal((double)wanted!, Figure(record, key));
        }
    }

    private static async Task<RunRecord> Execute(string[] words)
    {
        string? Option(string name) => words.SkipWhile(word => word != name).ElementAtOrDefault(1);

        var twin = TwinFile.Load(Repository.Case($"field/{words[1]}"), []).Twin;
        var world = World.Draw(twin, seed: 1, ideal: words.Contains("--ideal"));
        var solver = SolverOptions.Default;
        if (Option("--gap") is { } gap)
            solver = solver with { Gap = double.Parse(gap, CultureInfo.InvariantCulture) };
        if (words[0] == "plan")
            return RunRecord.Of(Planner.Solve(new(world.Expected, world.Expected.Time, solver)));

        await using var simulator = new Simulator(1);
        return await simulator.RunAsync(world, Controllers.Prepare(new(Option("--controller") ?? "mpc", solver)));
    }

    private static double Figure(RunRecord record, string key) =>
        key.Split('.') switch
        {
            ["violations"] => record.Violations.Count,
            ["starts"] => WorkedSites.Starts(record),
            ["unrealised"] => Math.Abs(record.Realised!.Objective - record.Planned.Objective),
            ["planned", var total] => Total(record.Planned, total),
            ["realised", var total] => Total(record.Realised!, total),
            _ => throw new ArgumentOutOfRangeException(nameof(key), key, "There is no such figure."),
        };

    private static double Total(Ledger ledger, string name) =>
        name switch
        {
            "objective" => ledger.Objective,
            "total_cost" => ledger.TotalCost,
            "ev_delivered_kwh" => ledger.EvDeliveredKwh,
            "ev_shortfall_kwh" => ledger.EvShortfallKwh,
            "peak_import_kw" => ledger.PeakImportKw,
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such total."),
        };
}
