using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The current on each line against its limit, for the grid connection and the most loaded panels.</summary>
internal sealed class CurrentCharts(RunRecord record)
{
    private const int MaxCharts = 8;

    // Red is left to the limit.
    private static readonly string[] LineColours = [Palette.Blue, Palette.Green, Palette.Amber];

    private readonly List<BranchLoading> _loadings = BranchLoading.Of(record);

    public string Note
    {
        get
        {
            const string Meaning = "The highest current on each line in each step.";
            return _loadings.Count > MaxCharts
                ? $"{Meaning} These are the {MaxCharts} most loaded of {_loadings.Count}; timeseries.csv has all."
                : Meaning;
        }
    }

    /// <summary>The ids of those to chart, in the twin's order, so that a live page keeps its layout.</summary>
    public IEnumerable<string> Ids =>
        record.Site.Assets.Select(asset => asset.Id).Intersect(_loadings.Take(MaxCharts).Select(branch => branch.Id));

    /// <summary>Such as "Limit 63 A · protection 63 A C · peak 80 A".</summary>
    public string RatingOf(string id)
    {
        var loading = _loadings.First(branch => branch.Id == id);
        List<string> parts = [loading.LimitA is { } limitA ? $"Limit {Text.Number(limitA)} A" : "No limit stated"];
        if (IncomerOf(id)?.Protection is { } device)
            parts.Add($"protection {Text.Number(device.RatingA)} A {device.Curve.Name}");
        if (IncomerOf(id)?.Transformer?.RatingKva is { } ratingKva)
            parts.Add($"transformer {Text.Number(ratingKva)} kVA");
        parts.Add($"peak {Wording.Amount(loading.PeaksA.Max())} A");
        return string.Join(" · ", parts);
    }

    public IEnumerable<ChartLine> LinesOf(string id)
    {
        var trace = record.Outcome.Trace[id];
        foreach (var (line, quantity) in Quantity.CurrentA.Index())
        {
            var currentsA = trace.Find(quantity) ?? new double[record.Site.Time.Count];
            var colour = new ChartColour(LineColours[line], Shade: 0);
            yield return new ChartLine(LineCurrents.NameOf(line), currentsA, ChartLine.Amps, colour);
        }

        if (trace.Find(Quantity.LimitA) is { } limitsA)
            yield return LimitLine("limit", limitsA);
        else if (IncomerOf(id)?.Protection is { } device)
            yield return LimitLine("rating", [.. Enumerable.Repeat(device.RatingA, record.Site.Time.Count)]);
    }

    private static ChartLine LimitLine(string label, double[] limitsA) =>
        new(label, limitsA, ChartLine.Amps, new ChartColour(Palette.Blue, Shade: 0), LineStyle.Limit);

    private Incomer? IncomerOf(string id) => Incomer.Of(record.Site.Assets.First(asset => asset.Id == id));
}
