using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Each contender's cost against its service, with the 95% confidence interval of both.</summary>
internal static class ServicePlot
{
    private const int MaxLabels = 8;

    /// <summary>Empty if there is no comparison to draw.</summary>
    public static string Card(ContestWords words)
    {
        var contenders = words.Contest.Ranking.Where(each => each.HasRuns).ToList();
        if (contenders.Count < 2 || words.Delivery is not { } delivery)
            return "";

        // Shares hide a difference between contenders that are asked for different amounts.
        var sharesDiffer = contenders.Select(each => each.Mean(Metric.Delivered)).Distinct().Count() > 1;
        var service = sharesDiffer ? Metric.Delivered : delivery.MetricName;
        (double X, double Y) PointOf(Contender each) => (each.Cost, each.Mean(service) ?? 0);

        IEnumerable<(double X, double Y)> Whiskers(Contender each)
        {
            var (x, y) = PointOf(each);
            var across = each.Result.Sample(Metric.CostWithOwed)?.HalfWidth ?? 0;
            var up = each.Result.Sample(service)?.HalfWidth ?? 0;
            var top = sharesDiffer ? Math.Min(100, y + up) : y + up;
            return [(x - across, y), (x + across, y), (x, double.NaN), (x, y - up), (x, top), (x, double.NaN)];
        }

        // Among many points, names and intervals would hide them.
        var labelled =
            contenders.Count <= MaxLabels ? contenders : [.. contenders.Where(each => each == words.Contest.Leader)];
        var best = contenders.Where(each => each == words.Contest.Leader && !each.Fails);
        PlotSeries[] series =
        [
            new(words.IsAveraged ? "95% confidence" : "", [.. labelled.SelectMany(Whiskers)], PlotStyle.Whisker),
            new("holds", [.. contenders.Where(each => !each.Fails).Select(PointOf)], PlotStyle.Dot),
            new("fails", [.. contenders.Where(each => each.Fails).Select(PointOf)], PlotStyle.Cross),
            new("best", [.. best.Select(PointOf)], PlotStyle.Ring),
        ];
        var notes = new PlotNotes { Labels = labelled.ConvertAll(each => (PointOf(each), each.ShortName)) };
        var xLabel = words.Units.Currency.Length > 0 ? $"cost, {words.Units.Currency}" : "cost";
        var yLabel = sharesDiffer ? "% of need delivered" : $"kWh to {delivery.Takers}";
        return LinePlot.Card("Cost against service: up and to the left is better", xLabel, yLabel, series, notes);
    }
}
