using GridTwin.Studies;

namespace GridTwin.Reporting;

internal static class CaseFindings
{
    private static readonly string[] Environmental = ["eco_cost", "emissions"];

    public static StudyFindings Of(IReadOnlyList<Candidate> cases, IReadOnlyList<string> descriptions)
    {
        var rows = cases.Select((each, index) => new Row(each, descriptions[index], each.Plan.Ledger())).ToList();
        var first = rows[0].Ledger.TotalCost;
        string? If(Func<Row, double> figure, string heading) =>
            rows.Exists(row => Math.Abs(figure(row)) >= 0.005) ? heading : null;
        ResultColumn<Row> Column(string key, string heading, Func<Row, double> figure) =>
            new(key, If(figure, heading), row => figure(row));
        var main = ResultTable.Of(
            "cases",
            "Cases",
            rows,
            [
                new("case", "Case", row => row.Case.Name),
                new("description", null, row => row.Description),
                Column("operating_cost", "Operating", row =>
                    row.Ledger.Costs.Where(line => line.Value > 0 && !Environmental.Contains(line.Key))
                        .Sum(line => line.Value)
                ),
                Column("environmental_cost", "Environmental", row =>
                    Environmental.Sum(line => row.Ledger.Costs.GetValueOrDefault(line))
                ),
                Column("revenue", "Revenue", row => -row.Ledger.Costs.Values.Where(amount => amount < 0).Sum()),
                new("total_cost", "Total cost", row => row.Ledger.TotalCost),
                new("change_percent", "Change %", row =>
                    Math.Abs(first) > 0.005 ? 100 * (row.Ledger.TotalCost - first) / Math.Abs(first) : null
                ),
                new("profit", rows.Exists(row => row.Ledger.TotalCost < 0) ? "Profit" : null, row =>
                    -row.Ledger.TotalCost
                ),
                Column("uncounted_cost", "Not counted", row => row.Ledger.Uncounted.Values.Sum()),
                Column("emissions_kg", "Emissions kg", row => row.Ledger.EmissionsKg.Values.Sum()),
                Column("import_kwh", "Import kWh", row => row.GridKwh(Quantity.ImportKwh)),
                Column("export_kwh", "Export kWh", row => row.GridKwh(Quantity.ExportKwh)),
                new("objective", null, row => row.Ledger.Objective),
                new("violations", If(row => row.Case.Plan.Violations.Count, "Not met"), row =>
                    row.Case.Plan.Violations.Count
                ),
            ],
            "The change is in total cost, against the first case."
        );

        var lines = ResultTable.Of(
            "ledger",
            "",
            rows.SelectMany(row =>
                row.Ledger.Costs.Select(line => (row.Case.Name, Line: line.Key, Amount: line.Value))
            ),
            [
                new("case", null, line => line.Name),
                new("line", null, line => line.Line),
                new("amount", null, line => line.Amount),
            ]
        );
        var described = ResultTable.Of(
            "descriptions",
            "What the cases are",
            rows,
            [new("case", "Case", row => row.Case.Name), new("description", "Description", row => row.Description)]
        );

        List<string> charts =
        [
            Plots.Bars("Total cost", [.. rows.Select(row => (row.Case.Name, row.Ledger.TotalCost))]),
        ];
        if (rows.Exists(row => row.Ledger.EmissionsKg.Count > 0))
        {
            charts.Add(
                Plots.Bars(
                    "Emissions, kg",
                    [.. rows.Select(row => (row.Case.Name, row.Ledger.EmissionsKg.Values.Sum()))]
                )
            );
        }

        charts.Add(Plots.Imports(cases));
        return new(
            descriptions.Any(text => text.Length > 0) ? [main, described, lines] : [main, lines],
            charts,
            cases,
            [.. cases.Select(each => each.Plan.Solve)]
        )
        {
            Warnings =
            [
                .. cases
                    .Where(each => each.Plan.Solve.Convergence is { HasConverged: false })
                    .Select(each => $"The iterated plan of {each.Name} did not converge."),
            ],
        };
    }

    private sealed record Row(Candidate Case, string Description, Ledger Ledger)
    {
        public double GridKwh(Quantity quantity) =>
            Ledger.Site.Grid is { } grid ? Ledger.Trace[grid.Id].Total(quantity) : 0;
    }
}
