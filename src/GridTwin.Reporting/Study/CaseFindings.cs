using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The tables and charts that compare the plans of a twin's cases.</summary>
internal static class CaseFindings
{
    private static readonly string[] EnvironmentalLines = ["eco_cost", "emissions"];

    public static StudyFindings Of(IReadOnlyList<Candidate> cases, IReadOnlyList<string> descriptions)
    {
        var rows = cases.Select((each, index) => new Row(each, descriptions[index], each.Plan.Ledger())).ToList();
        var delivery = Delivery.Of([.. rows.Select(row => row.Figures)]);
        var units = new MetricUnits(cases[0].Plan.Site);
        List<ResultTable> tables = [ComparisonTable(rows, delivery)];
        if (descriptions.Any(description => description.Length > 0))
            tables.Add(DescriptionTable(rows));
        tables.Add(LedgerTable(rows));

        List<string> charts =
        [
            Plots.Bars(units.WithCurrency("Planned total cost"), rows.ConvertAll(row => CostBar(row, delivery, units))),
        ];
        if (rows.Exists(row => row.Ledger.EmissionsKg.Count > 0))
        {
            charts.Add(
                Plots.Bars(
                    "Planned emissions, kg",
                    rows.ConvertAll(row => new PlotBar(row.Name, row.EmissionsKg, row.Failure, row.Fails))
                )
            );
        }
        charts.Add(Plots.Imports(cases));

        var solves = cases.Select(each => each.Plan.Solve).ToList();
        var notConverged = cases.Where(each => each.Plan.Solve.Convergence is { HasConverged: false });
        return new StudyFindings(tables, charts, cases, solves)
        {
            Warnings = [.. notConverged.Select(each => $"The iterated plan of {each.Name} did not converge.")],
        };
    }

    private static PlotBar CostBar(Row row, Delivery? delivery, MetricUnits units)
    {
        var energy = delivery is null ? "" : $"Delivers {delivery.Alone(row.Figures, units)}.";
        return new PlotBar(row.Name, row.TotalCost, $"{row.Failure} {energy}".Trim(), row.Fails);
    }

    private static ResultTable ComparisonTable(List<Row> rows, Delivery? delivery)
    {
        ResultColumn<Row> ShownUnlessZero(string key, string heading, Func<Row, double> figure)
        {
            var isShown = rows.Exists(row => Math.Abs(figure(row)) >= Figure.SmallestShown);
            return new ResultColumn<Row>(key, isShown ? heading : null, row => figure(row));
        }

        var hasProfit = rows.Exists(row => row.TotalCost < 0);
        var hasViolations = rows.Exists(row => row.Violations > 0);
        var leavesOwed = rows.Exists(row => row.Ledger.EvOwedKwh >= Figure.SmallestShown);
        ResultColumn<Row>[] columns =
        [
            new("case", "Case", row => row.Name),
            new(Key: null, hasViolations ? "Plan" : null, row => row.Fails ? "FAILS" : "holds"),
            new("description", Heading: null, row => row.Description),
            ShownUnlessZero("operating_cost", "Operating", row => row.OperatingCost),
            ShownUnlessZero("environmental_cost", "Environmental", row => row.EnvironmentalCost),
            ShownUnlessZero("revenue", "Revenue", row => row.Revenue),
            new("total_cost", "Total cost", row => row.TotalCost),
            new("change_percent", "Change %", row => ChangePercent(rows[0].TotalCost, row.TotalCost)),
            new(
                Key: null,
                delivery is null ? null : $"kWh to {delivery.Takers}",
                row => delivery?.Kwh(row.Figures),
                Places: 1
            ),
            new(
                Key: null,
                delivery is null ? null : $"Cost {delivery.PerKwh}",
                row => delivery?.CostPerKwh(row.Figures),
                Delivery.PerKwhPlaces
            ),
            new("profit", hasProfit ? "Profit" : null, row => -row.TotalCost),
            ShownUnlessZero("uncounted_cost", "Not counted", row => row.Ledger.Uncounted.Values.Sum()),
            ShownUnlessZero("emissions_kg", "Emissions kg", row => row.EmissionsKg),
            ShownUnlessZero("import_kwh", "Import kWh", row => row.GridKwh(Quantity.ImportKwh)),
            ShownUnlessZero("export_kwh", "Export kWh", row => row.GridKwh(Quantity.ExportKwh)),
            new("objective", Heading: null, row => row.Ledger.Objective),
            new("violations", hasViolations ? "Not met" : null, row => row.Violations),
            ShownUnlessZero(Metric.Owed, "Owed kWh", row => row.Ledger.EvOwedKwh),
            new(Metric.CostWithOwed, leavesOwed ? "Cost with owed" : null, row => row.Ledger.CostWithOwed),
            new("delivered_kwh", Heading: null, row => delivery?.Kwh(row.Figures)),
            new("cost_per_kwh", Heading: null, row => delivery?.CostPerKwh(row.Figures)),
        ];
        return ResultTable
            .Of("cases", "Each case's plan", rows, columns, "The change is in total cost, against the first case.")
            .WithFailed(rows.Select(row => row.Fails));
    }

    private static double? ChangePercent(double baseline, double cost) =>
        Math.Abs(baseline) > Figure.SmallestShown ? 100 * (cost - baseline) / Math.Abs(baseline) : null;

    private static ResultTable DescriptionTable(List<Row> rows)
    {
        ResultColumn<Row>[] columns =
        [
            new("case", "Case", row => row.Name),
            new("description", "Description", row => row.Description),
        ];
        return ResultTable.Of("descriptions", "What the cases are", rows, columns);
    }

    /// <summary>Every ledger line of every case, for JSON and CSV only.</summary>
    private static ResultTable LedgerTable(List<Row> rows)
    {
        var lines = rows.SelectMany(
            row => row.Ledger.Costs,
            (row, cost) => (Case: row.Name, Line: cost.Key, Amount: cost.Value)
        );
        ResultColumn<(string Case, string Line, double Amount)>[] columns =
        [
            new("case", Heading: null, line => line.Case),
            new("line", Heading: null, line => line.Line),
            new("amount", Heading: null, line => line.Amount),
        ];
        return ResultTable.Of("ledger", title: "", lines, columns);
    }

    private sealed record Row(Candidate Case, string Description, Ledger Ledger)
    {
        public string Name => Case.Name;

        public int Violations => Case.Plan.Violations.Count;

        public bool Fails => Violations > 0;

        /// <summary>Empty for a plan that meets all of its targets.</summary>
        public string Failure =>
            Case.Plan.Violations is [var first, ..] ? $"✖ Fails: {PostmortemWords.Of(first)}." : "";

        public ControllerResult Figures { get; } = ControllerResult.OfPlan(Case.Plan);

        public double TotalCost => Ledger.TotalCost;

        public double OperatingCost =>
            Ledger
                .Costs.Where(line => line.Value > 0 && !EnvironmentalLines.Contains(line.Key))
                .Sum(line => line.Value);

        public double EnvironmentalCost => EnvironmentalLines.Sum(line => Ledger.Costs.GetValueOrDefault(line));

        public double Revenue => -Ledger.Costs.Values.Where(amount => amount < 0).Sum();

        public double EmissionsKg => Ledger.EmissionsKg.Values.Sum();

        public double GridKwh(Quantity quantity) =>
            Ledger.Site.Grid is { } grid ? Ledger.Trace[grid.Id].Total(quantity) : 0;
    }
}
