using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The table and charts of the interval study: the Pareto front of average against deviation cost.</summary>
internal static class IntervalFindings
{
    private const string FrontNote =
        "At any prices within their intervals, a plan costs its average cost ± its deviation cost. "
        + "The fuzzy membership φ rates each cost from 0 (worst on the front) to 1 (best). "
        + "The chosen point is the one whose lower φ is highest.";

    private const string SinglePointWarning =
        "The cheapest plan is also the least sensitive to prices, so there is no trade-off.";

    public static StudyFindings Of(IReadOnlyList<FrontPoint> front, Candidate plain)
    {
        var costs = EpsilonConstraintFront.CostsOf(front);
        var chosen = EpsilonConstraintFront.Choose(costs);
        Candidate[] candidates = [plain, new("interval", front[chosen].Plan, plain.Twin)];
        var units = new MetricUnits(plain.Plan.Site);
        string[] charts = [FrontChart(costs, chosen, units), Plots.Imports(candidates)];
        var solves = front.Select(point => point.Plan.Solve).ToList();
        return new StudyFindings([FrontTable(costs, chosen)], charts, candidates, solves)
        {
            Figures = [("chosen_point", chosen + 1)],
            Insights = [TradeOff(costs, chosen, units)],
            Warnings = front.Count == 1 ? [SinglePointWarning] : [],
        };
    }

    private static Finding TradeOff(List<(double Average, double Deviation)> costs, int chosen, MetricUnits units)
    {
        string Range((double Average, double Deviation) cost) =>
            $"{units.Money(cost.Average)} ± {units.Money(cost.Deviation)}";

        var cheapest = costs.MinBy(cost => cost.Average);
        var against = cheapest == costs[chosen] ? "" : $", where the cheapest on average costs {Range(cheapest)}";
        var text = $"At any prices within their intervals, the interval plan costs {Range(costs[chosen])}{against}.";
        return new Finding(Severity.Info, text) { Target = StudyFolder.MethodId };
    }

    private static ResultTable FrontTable(List<(double Average, double Deviation)> costs, int chosen)
    {
        var memberships = EpsilonConstraintFront.Memberships(costs);
        double LesserMembership(int point) => Math.Min(memberships[point].Average, memberships[point].Deviation);

        ResultColumn<int>[] columns =
        [
            new("point", "Point", point => point + 1),
            new("average_cost", "Average cost", point => costs[point].Average),
            new("deviation_cost", "Deviation cost", point => costs[point].Deviation),
            new("average_membership", "φ average", point => memberships[point].Average, Places: 3),
            new("deviation_membership", "φ deviation", point => memberships[point].Deviation, Places: 3),
            new("least_membership", "Lower φ", point => LesserMembership(point), Places: 3),
            new("chosen", "Chosen", point => point == chosen),
        ];
        return ResultTable.Of(
            "front",
            "Average against deviation cost",
            Enumerable.Range(0, costs.Count),
            columns,
            FrontNote,
            isMarked: point => point == chosen
        );
    }

    private static string FrontChart(List<(double Average, double Deviation)> costs, int chosen, MetricUnits units)
    {
        var points = costs.ConvertAll(cost => (cost.Deviation, cost.Average));
        PlotSeries[] series = [new("front", points, PlotStyle.Joined), new("chosen", [points[chosen]], PlotStyle.Ring)];
        return LinePlot.Card(
            "Pareto front",
            units.WithCurrency("deviation cost"),
            units.WithCurrency("average cost"),
            series
        );
    }
}
