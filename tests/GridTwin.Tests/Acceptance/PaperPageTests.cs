using System.Globalization;

namespace GridTwin.Tests;

/// <summary>Every GridTwin figure in the tables of docs/papers.md is what the page's commands give.</summary>
[Collection(PaperTests.Collection)]
public sealed class PaperPageTests(PaperRuns runs)
{
    // By the first cell of a table's row: its figures from left to right, and how far the solver's gap leaves them
    // open.
    private readonly Dictionary<string, (double[] Figures, double Slack)> _rows = [];

    [Fact]
    public async Task Onishi()
    {
        var run = await runs.Cases("onishi");
        string[] first = ["1-as-printed", "1-microgrid"];
        string[] second = ["2-as-printed", "2-cars"];
        string[] third = ["3-as-printed", "3-cars-and-shifting"];
        string[] uncounted = ["1-eco-not-counted-as-printed", "1-eco-not-counted"];
        var gap = GapOf(run.Case(second[0]));

        Row("Case 1: total cost", first, name => run.Case(name), gap);
        Row("Case 1: import, MWh", first, name => run.Case(name, "import_kwh") / 1000);
        Row("Case 1: fuel cell output, MWh", first, name => run.FuelCellKwh(name) / 1000);
        Row("Case 2: total cost", second, name => run.Case(name), gap);
        Row("Case 2: revenue", second, name => run.Case(name, "revenue"), gap);
        Row("Case 2: of that, from reserve", second, name => -run.Lines(name, "reserve"), gap);
        Row("Case 2: import, MWh", second, name => run.Case(name, "import_kwh") / 1000);
        Row("Case 2: turbine output, MWh", second, name => run.Kw(name, "mt1").Sum() / 1000);
        Row("Case 3: total cost", third, name => run.Case(name), gap);
        Row(
            "Case 3: saving against case 2",
            second.Zip(third),
            pair => run.Case(pair.First) - run.Case(pair.Second),
            gap
        );
        Row("Case 3: import in hours 10 to 17, MWh", third, name => run.Kw(name, "grid")[9..17].Sum() / 1000);
        Row("Case 3 with every kWh billed: total cost", ["3-every-kwh"], name => run.Case(name), gap);
        Row("Case 3 with all three turbines: total cost", ["3-all-turbines"], name => run.Case(name), gap);
        Row("Eco-costs not counted: total cost", uncounted, name => run.Case(name), gap);
        Row("Eco-costs not counted: export revenue", uncounted, name => run.Case(name, "revenue"), gap);
        Row("Eco-costs not counted: eco-costs", uncounted, name => run.Case(name, "uncounted_cost"), gap);
        AssertShown("Onishi");
    }

    [Fact]
    public async Task Marzoghi()
    {
        var run = await runs.Cases("marzoghi");
        string[] cases = ["without-shifting-as-printed", "without-shifting"];
        var gap = GapOf(run.Case(cases[0]));
        Row("Total cost", cases, name => run.Case(name), gap);
        Row("Grid", cases, name => run.Lines(name, "grid_import", "grid_export"), gap);
        Row("Turbines", cases, name => run.Lines(name, "generator_fuel", "generator_no_load"), gap);
        Row("Starts", cases, name => run.Lines(name, "generator_starts"));
        Row("Charging fees", cases, name => -run.Lines(name, "ev_fees"), gap);
        Row("V2G payments", cases, name => run.Lines(name, "v2g_payments"), gap);
        Row("Fuel cell output, kWh", cases, run.FuelCellKwh);
        Row(
            "Saving from shifting",
            cases,
            name => run.Case(name) - run.Case(name.Replace("without", "with", StringComparison.Ordinal)),
            gap
        );

        PaperRun[] fronts = [await runs.MarzoghiFront("without"), await runs.MarzoghiFront("with")];
        Row("Chosen point, of 11", fronts, front => front["chosen_point"]);
        foreach (var cost in (string[])["average", "deviation"])
        {
            Row($"Cheapest: {cost} cost", fronts, front => front.Cell("front", "1", $"{cost}_cost"), gap);
            Row(
                $"Chosen: {cost} cost",
                fronts,
                front => front.Cell("front", $"{front["chosen_point"]}", $"{cost}_cost"),
                gap
            );
            Row($"Steadiest: {cost} cost", fronts, front => front.Cell("front", "11", $"{cost}_cost"), gap);
        }

        var caution = fronts[0].Summary["caution"]!;
        var violations = (await runs.Of("run twins/marzoghi")).Rows("violations");
        Row(
            "Chosen plan less cheapest plan, without shifting: mean cost of 20 runs, USD",
            ["mean"],
            key => (double)caution[key]!,
            gap
        );
        Row("The same in the dearest run, USD", ["cvar"], key => (double)caution[key]!, gap);
        Row(
            "Hydrogen that an ideal-gas plan lacks at the end of the day, kg",
            violations.Where(each => (string?)each["kind"] == "tank_final"),
            each => (double)each["worst"]!
        );
        AssertShown("Marzoghi");
    }

    [Fact]
    public async Task Aluisio()
    {
        string[] names = ["sunny", "cloudy", "rainy"];
        PaperRun[] days =
        [
            await runs.AluisioDay(names[0]),
            await runs.AluisioDay(names[1]),
            await runs.AluisioDay(names[2]),
        ];
        var corrected = await runs.Cases("aluisio");
        var gap = GapOf(corrected.Case("sunny"));
        foreach (var (label, plan) in ((string, string)[])[("Iterated", "iterated"), ("Genetic", "genetic")])
        {
            double OfAllCars(PaperRun day, string key) =>
                day.Rows("storage").Where(row => (string?)row["plan"] == plan).Sum(row => (double)row[key]!);

            Row($"{label}: objective", days, day => day.Cell("landings", plan, "planned_cost"), gap);
            Row($"{label}: purchases", days, day => day.Cell("methods", plan, "grid_cost"), gap);
            Row($"{label}: sales", days, day => day.Cell("methods", plan, "grid_revenue"), gap);
            Row($"{label}: V2G revenue of all cars", days, day => OfAllCars(day, "discharge_revenue"), gap);
            Row($"{label}: fees of all cars", days, day => OfAllCars(day, "charge_cost"), gap);
            Row($"{label}: deviation in the plant, kWh", days, day => day.Cell("landings", plan, "deviation_kwh"));
        }

        Row("Iterations", days, day => day.Cell("methods", "iterated", "rounds"));
        Row("Generations", days, day => day.Cell("methods", "genetic", "rounds"));
        Row("One-shot: deviation in the plant, kWh", days, day => day.Cell("landings", "one-shot", "deviation_kwh"));
        Row("Corrected, iterated: objective", names, name => corrected.Case(name), gap);
        AssertShown("Aluisio");
    }

    [Fact]
    public async Task Darvishi()
    {
        string[][] cases =
        [
            ["1-as-printed", "1-base"],
            ["2-as-printed"],
            ["3-as-printed"],
            ["4-as-printed", "4-both"],
        ];

        // The solver's objective leaves out the fixed costs, and is about this large.
        var gap = GapOf(32_000);
        void CostAndEmissions(string label, List<PaperRun> columns, string method)
        {
            Row($"{label}: cost, USD", columns, run => run.Cell("estimates", method, "cost_mean"), gap);
            Row($"{label}: emissions, t", columns, run => run.Cell("estimates", method, "emissions_kg_mean") / 1000);
        }

        List<PaperRun> columns = [];
        foreach (var (index, names) in cases.Index())
        {
            columns = [.. await Task.WhenAll(names.Select(runs.DarvishiCase))];
            CostAndEmissions($"Case {index + 1}", columns, "two-point");
        }

        string[] methods = ["two-point", "Monte Carlo"];
        CostAndEmissions("Case 4 without uncertainty", columns, "at the means");
        Row("Solves", methods, method => columns[0].Cell("estimates", method, "solves"));
        Row("Mean cost, USD", methods, method => columns[0].Cell("estimates", method, "cost_mean"), gap);
        Row("Standard deviation, USD", methods, method => columns[0].Cell("estimates", method, "cost_deviation"), gap);
        AssertShown("Darvishi");
    }

    [Fact]
    public async Task Qi()
    {
        var corrected = await runs.Cases("qi");
        foreach (var stays in (string[])["Mixed", "Long", "Short"])
        {
            foreach (var model in (string[])["proposed", "model 1", "model 2"])
            {
                var name = $"{stays}-{model}".Replace(' ', '-').ToLowerInvariant();
                var printed = await runs.QiCase(name);
                double[] costs = [printed["wait_and_see"], printed["two_stage"], corrected.Case(name)];
                Row($"{stays} stays: {model}", costs, cost => -cost, GapOf(costs[0]));
            }
        }

        Row(
            "Profit of model 2 on long stays, if cars charge on arrival and the battery idles",
            [await runs.Of("run twins/qi")],
            run => -(double)run.Summary["realised"]!["total_cost"]!
        );
        Row(
            "Value of the stochastic solution, for the proposed model on mixed stays",
            [await runs.QiCase("mixed-proposed")],
            run => run["value_of_stochastic_solution"]
        );
        AssertShown("Qi");
    }

    private static double GapOf(double objective) => SolverOptions.Default.Gap * Math.Abs(objective);

    /// <summary>The rows of a section's tables, each without its empty cells and those of the paper.</summary>
    private static IEnumerable<(string Label, List<string> Cells)> RowsIn(string section)
    {
        var lines = PaperRuns
            .Page.SkipWhile(line => !line.StartsWith($"## {section}", StringComparison.Ordinal))
            .Skip(1)
            .TakeWhile(line => !line.StartsWith("## ", StringComparison.Ordinal));
        string[]? headings = null;
        foreach (var line in lines.Where(line => !line.StartsWith("|---", StringComparison.Ordinal)))
        {
            var cells = line.StartsWith('|') ? line.Split('|', StringSplitOptions.TrimEntries)[1..^1] : null;
            if (cells is null || headings is null)
            {
                headings = cells;
                continue;
            }

            var own = cells
                .Zip(headings)
                .Skip(1)
                .Where(cell => !cell.Second.StartsWith("Paper", StringComparison.Ordinal));
            yield return (cells[0], [.. own.Select(cell => cell.First).Where(cell => cell.Length > 0)]);
        }
    }

    private static bool Agrees(string shown, double figure, double slack)
    {
        var places = shown.Split('.').ElementAtOrDefault(1)?.Length ?? 0;
        var value = double.Parse(shown.Replace('−', '-'), NumberStyles.Number, CultureInfo.InvariantCulture);
        return Math.Abs(value - figure) <= Math.Max(slack, 0.5001 * Math.Pow(10, -places));
    }

    private void Row<T>(string label, IEnumerable<T> columns, Func<T, double> figure, double slack = 0) =>
        _rows.Add(label, ([.. columns.Select(figure)], slack));

    private void AssertShown(string section)
    {
        var shown = RowsIn(section).ToList();
        Assert.Equal(_rows.Keys.Order(), shown.Select(row => row.Label).Order());
        Assert.All(shown, row =>
        {
            var (figures, slack) = _rows[row.Label];
            var agrees =
                row.Cells.Count == figures.Length
                && row.Cells.Zip(figures).All(pair => Agrees(pair.First, pair.Second, slack));
            Assert.True(
                agrees,
                $"{row.Label}: the page has {string.Join(" | ", row.Cells)}, "
                    + $"but the commands give {string.Join(" | ", figures)}."
            );
        });
    }
}
