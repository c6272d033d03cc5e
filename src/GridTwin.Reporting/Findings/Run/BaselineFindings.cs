using GridTwin.Control;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>What a run gains and loses against its baseline, and where the difference comes from.</summary>
internal sealed class BaselineFindings(RunRecord record, Baseline baseline)
{
    private const string TableId = "baseline";
    private const int MaxLinesNamed = 3;

    private readonly CostComparison _comparison = new(record, baseline.Record);
    private readonly Wording _words = new(record.Site);

    public string Clause => _comparison.Clause(Name);

    private string Name =>
        baseline.Controller == Controllers.Uncontrolled ? "uncontrolled charging" : baseline.Controller;

    public Finding Finding()
    {
        string[] sentences =
        [
            .. LargestLines(),
            .. LessEnergy(),
            $"Under {Name}, {new ServiceSummary(baseline.Record).Clause()}.",
        ];
        var severity = _comparison.IsMostlyLessEnergy ? Severity.Warning : Severity.Info;
        return new Finding(severity, string.Join(' ', sentences)) { Target = TableId };
    }

    public DisplayTable Table()
    {
        DisplayTable.Row[] rows =
        [
            Row("Cost with owed", run => run.Outcome.CostWithOwed),
            Row($"Cost {_comparison.PerKwhUnit}", run => CostComparison.CostPerKwh(run.Outcome), places: 3),
            Row("Delivered to cars (kWh)", run => run.Outcome.EvDeliveredKwh),
            Row("Delivered to loads (kWh)", run => CostComparison.LoadKwh(run.Outcome)),
            Row("Cars' shortfall (kWh)", run => run.Outcome.EvShortfallKwh),
            Row("Peak import (kW)", run => run.Outcome.PeakImportKw),
            Row("Over a limit (min)", run => SiteLimits.MinutesOver(run.Violations), places: 1),
        ];
        const string Note = "The cost per kWh is the site's whole cost, over what its cars and loads get or are owed.";
        return new DisplayTable($"Against {Name}", ["", "Baseline", "This run", "Difference"], rows, Note)
        {
            Id = TableId,
        };
    }

    private static Dictionary<string, double> LinesOf(Ledger ledger) =>
        new(ledger.Costs) { ["what parked cars are owed"] = ledger.CostWithOwed - ledger.TotalCost };

    private DisplayTable.Row Row(string label, Func<RunRecord, double?> valueOf, int places = 2)
    {
        double?[] values = [valueOf(baseline.Record), valueOf(record), valueOf(record) - valueOf(baseline.Record)];
        return new([label, .. values.Select(value => value is { } number ? Figure.Format(number, places) : "–")]);
    }

    private IEnumerable<string> LargestLines()
    {
        var (own, others) = (LinesOf(record.Outcome), LinesOf(baseline.Record.Outcome));
        var least = Math.Max(Figure.SmallestShown, CostComparison.NotableShareOfSaving * Math.Abs(_comparison.Saving));
        var largest = own
            .Keys.Union(others.Keys)
            .Select(line => (Line: line, Change: own.GetValueOrDefault(line) - others.GetValueOrDefault(line)))
            .Where(each => Math.Abs(each.Change) >= least)
            .OrderByDescending(each => Math.Abs(each.Change))
            .Take(MaxLinesNamed)
            .Select(each => $"{PlanComparison.InWords(each.Line)} {_words.WithCurrency(Figure.Signed(each.Change))}")
            .ToList();
        if (largest.Count > 0)
            yield return $"The cost differs from the baseline most in {Wording.List(largest)}.";
    }

    private IEnumerable<string> LessEnergy()
    {
        var (saving, part) = (_comparison.Saving, _comparison.SavedByLessEnergy);
        if (saving < Figure.SmallestShown || part < CostComparison.NotableShareOfSaving * saving)
            yield break;

        var howMuch = part >= saving - Figure.SmallestShown ? "all" : Wording.Percent(part / saving);
        yield return $"At the baseline's cost per kWh, the energy not delivered makes up {howMuch} of the saving.";
    }
}
