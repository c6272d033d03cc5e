using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The tables and charts of a sizing study.</summary>
internal static class SizingTables
{
    private const double Thousand = 1000;

    /// <summary>The design on paper beside the tested one.</summary>
    public static DisplayTable Comparison(SizingFindings findings)
    {
        var stages = findings.Stages.Where(stage => stage.Chosen is not null).ToList();
        var rows = new List<DisplayTable.Row>();
        void Add(string label, Func<SizingStage, Appraisal, double?> figure, int places = 0, bool isTotal = false)
        {
            var figures = stages.ConvertAll(stage => stage.Chosen is { } chosen ? figure(stage, chosen) : null);
            var cells = figures.Select(value => value is { } number ? Figure.Format(number, places) : "–");
            if (figures.Exists(value => value is not null))
                rows.Add(new DisplayTable.Row([label, .. cells], isTotal));
        }

        void AddAgainst(string name, Func<SizingStage, Appraisal?> referenceOf)
        {
            Add($"NPV against {name}", (stage, own) =>
                referenceOf(stage) is { } other ? own.NetPresentValue(other) : null
            );
            Add(
                $"Payback against {name}, years",
                (stage, own) => referenceOf(stage) is { } other ? own.PaybackYears(other) : null,
                places: 1
            );
        }

        var sizing = findings.Sizing;
        foreach (var (index, choice) in sizing.Choices.Index())
            Add(choice.Path, (_, chosen) => chosen.Design[index], places: choice.Kind == SizeKind.Chargers ? 0 : 1);
        Add("Capital cost", (_, chosen) => sizing.CapitalCost(chosen.Design));
        Add("Running cost a year", (_, chosen) => chosen.YearCost);
        Add("Upkeep a year", (_, chosen) => sizing.UpkeepPerYear(chosen.Design) is > 0 and var upkeep ? upkeep : null);
        Add("Life-cycle cost", (_, chosen) => chosen.LifeCycleCost, isTotal: true);
        if (findings.Delivery is { } delivery)
        {
            Add($"kWh a year to {delivery.Takers}", (_, chosen) => chosen.RunsPerYear * delivery.Kwh(chosen.Result));
            Add(
                $"Running cost {delivery.PerKwh}",
                (_, chosen) => delivery.CostPerKwh(chosen.Result),
                Delivery.PerKwhPlaces
            );
        }

        AddAgainst("the least sizes", stage => stage.Least);
        AddAgainst("connection and chargers only", stage => stage.SupplyOnly);

        var headings = stages.Select(stage => findings.Where(stage));
        return new DisplayTable(
            "The design",
            [findings.Site.Currency.Length > 0 ? $"Money in {findings.Site.Currency}" : "", .. headings],
            rows
        );
    }

    /// <summary>Every design that was planned or played.</summary>
    public static ResultTable Designs(SizingFindings findings)
    {
        var rows = findings.Stages.SelectMany(stage => stage.All, (stage, each) => new Row(stage, each)).ToList();
        var delivery = findings.Delivery;
        double? YearKwh(Row row) => row.Appraisal.RunsPerYear * delivery?.Kwh(row.Appraisal.Result);
        var sizes = findings.Sizing.Choices.Select(
            (choice, index) =>
                new ResultColumn<Row>(choice.Path, choice.Path, row => row.Appraisal.Design[index], Places: 1)
        );
        ResultColumn<Row> Mean(string metric, string heading) =>
            new(metric, heading, row => row.Appraisal.Mean(metric), Places: 1);
        ResultColumn<Row>[] columns =
        [
            new("stage", Heading: null, row => ReferenceEquals(row.Stage, findings.Result.Paper) ? "paper" : "tested"),
            new(Key: null, "Met", row => row.IsMet ? "yes" : "NO"),
            new(Key: null, "Judged", row => findings.Where(row.Stage)),
            .. sizes,
            new("capital_cost", Heading: null, row => findings.Sizing.CapitalCost(row.Appraisal.Design)),
            new("year_cost", Heading: null, row => row.Appraisal.YearCost),
            new("life_cycle_cost", "Life-cycle cost", row => row.Appraisal.LifeCycleCost, Places: 0),
            new(Key: null, delivery is null ? null : "kWh a year", row => YearKwh(row), Places: 0),
            Mean(Metric.Shortfall, "Short kWh"),
            Mean(Metric.Unserved, "Unserved kWh"),
            Mean(Metric.OverLimit, "Over limit min"),
            new("met", Heading: null, row => row.IsMet),
            new("year_delivered_kwh", Heading: null, row => YearKwh(row)),
        ];
        const string Note = "A design that leaves demand unmet also buys less energy, so its low cost is no saving.";
        return ResultTable
            .Of("designs", "Every design tried", rows, columns, Note, row => row.Appraisal == row.Stage.Chosen)
            .WithFailed(rows.Select(row => !row.IsMet));
    }

    /// <summary>For each size, the life-cycle cost as it varies and the other sizes stay as chosen.</summary>
    public static IEnumerable<string> Charts(SizingFindings findings)
    {
        foreach (var (index, choice) in findings.Sizing.Choices.Index())
        {
            (double Size, double Cost) Point(Appraisal each) => (each.Design[index], each.LifeCycleCost / Thousand);
            IEnumerable<Appraisal> Along(SizingStage stage)
            {
                var centre = (stage.Chosen ?? stage.First).Design;
                var along = stage.All.Where(each => each.Design.With(index, centre[index]) == centre);

                // Least sizes that give no service would squeeze the rest of the chart flat.
                var shown = along.Where(each => each != stage.Least || each.Meets(stage.Requirements));
                return shown.OrderBy(each => each.Design[index]);
            }

            var lines = findings.Stages.Select(stage => new PlotSeries(
                findings.Where(stage),
                [.. Along(stage).Select(Point)],
                PlotStyle.Joined
            ));
            var failing = findings.Stages.SelectMany(stage =>
                Along(stage).Where(each => !each.Meets(stage.Requirements))
            );
            var chosen = findings.Stages.Select(stage => stage.Chosen).OfType<Appraisal>();
            PlotSeries[] series =
            [
                .. lines,
                new("misses a requirement", [.. failing.Select(Point)], PlotStyle.Cross),
                new("chosen", [.. chosen.Select(Point)], PlotStyle.Ring),
            ];
            yield return LinePlot.Card(
                $"Life-cycle cost against {choice.Path}",
                choice.Path,
                $"thousand {findings.Site.Currency}".TrimEnd(),
                series
            );
        }
    }

    private sealed record Row(SizingStage Stage, Appraisal Appraisal)
    {
        public bool IsMet => Appraisal.Meets(Stage.Requirements);
    }
}
