using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Reporting;

internal static class IntervalFindings
{
    public static StudyFindings Of(IReadOnlyList<FrontPoint> front, Candidate plain)
    {
        var costs = EpsilonConstraintFront.CostsOf(front);
        var (memberships, chosen) = (EpsilonConstraintFront.Memberships(costs), EpsilonConstraintFront.Choose(costs));
        var sheet = ResultTable.Of(
            "front",
            "Average against deviation cost",
            Enumerable.Range(0, front.Count),
            [
                new("point", "Point", index => index + 1),
                new("average_cost", "Average cost", index => costs[index].Average),
                new("deviation_cost", "Deviation cost", index => costs[index].Deviation),
                new("average_membership", "φ average", index => memberships[index].Average, Places: 3),
                new("deviation_membership", "φ deviation", index => memberships[index].Deviation, Places: 3),
                new(
                    "least_membership",
                    "Lesser φ",
                    index => Math.Min(memberships[index].Average, memberships[index].Deviation),
                    Places: 3
                ),
                new("chosen", "Chosen", index => index == chosen),
            ],
            "At any prices within their intervals, a plan costs its average cost ± its deviation cost. The chosen point has the highest lesser φ.",
            index => index == chosen
        );

        Candidate[] candidates = [plain, plain with { Name = "interval", Plan = front[chosen].Plan }];
        var chart = Plots.Lines(
            "The front",
            "deviation cost",
            "average cost",
            [
                new("front", [.. costs.Select(cost => (cost.Deviation, cost.Average))], PlotStyle.Joined),
                new("chosen", [(costs[chosen].Deviation, costs[chosen].Average)], PlotStyle.Ring),
            ]
        );
        return new(
            [sheet],
            [chart, Plots.Imports(candidates)],
            candidates,
            [.. front.Select(point => point.Plan.Solve)]
        )
        {
            Figures = [("chosen_point", chosen + 1)],
            Warnings =
                front.Count == 1 ? ["The cheapest plan is also the steadiest, so there is nothing to trade."] : [],
        };
    }
}
