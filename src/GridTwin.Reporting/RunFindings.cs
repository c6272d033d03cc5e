using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A plan or a run, and whatever was found out about it.</summary>
internal sealed record RunFindings(
    RunRecord Record,
    Provenance Provenance,
    Verdict? Verdict = null,
    ShapleyExplanation? Explanation = null
)
{
    public string? VerdictLine =>
        Verdict switch
        {
            null => null,
            { Spread: { } spread } => $"{Word}: {spread.FailedRuns} of {spread.Runs} realities have a violation.",
            _ =>
                $"{Word}: {(Record.Violations.Count == 0 ? "no violations" : Text.Count(Record.Violations.Count, "violation"))}{(Verdict.Tolerated.Count > 0 ? $", and {Verdict.Tolerated.Count} within the tolerances" : "")}.",
        };

    private string Word => Verdict?.Passes == true ? "PASS" : "FAIL";

    public IEnumerable<DisplayTable> Listings()
    {
        if (Explanation is { Parts: [_, ..] parts })
        {
            static DisplayTable.Row Row(string label, double cost, double kwh) =>
                new([label, Figure.Signed(cost), Figure.Signed(kwh)]);
            yield return new(
                "Why the cost differed",
                ["Cause", "Cost", "Shortfall kWh"],
                [
                    .. parts
                        .Where(part => Math.Abs(part.Cost) + Math.Abs(part.ShortfallKwh) >= 0.005)
                        .Select(part => Row(part.Description, part.Cost, part.ShortfallKwh)),
                    Row(
                        "Realised minus planned",
                        parts.Sum(part => part.Cost),
                        parts.Sum(part => part.ShortfallKwh)
                    ) with
                    {
                        IsTotal = true,
                    },
                ],
                $"From {Text.Count(Explanation.Replays, "replay")} with causes switched on and off, in {(Explanation.IsExact ? "every order" : "a sample of orders")}."
            );
        }

        if (Record.Convergence is { Iterations.Count: > 1 } convergence)
            yield return IterationFindings.SheetOf(convergence).Listing;
        if (Record.Site.Assets.Any(asset => asset is Vehicle))
            yield return IndicatorTable.Of(Record.Outcome).Listing;
        if (Verdict?.Spread is not { } spread)
            yield break;
        var cost = spread.TotalCost;
        yield return new(
            $"Cost over {spread.Runs} realities",
            ["Mean", "± 95%", "P5", "P95", "CVaR 95%"],
            [
                new([
                    .. (
                        (double[])
                            [
                                cost.Mean,
                                cost.HalfWidth ?? 0,
                                cost.Percentile(5),
                                cost.Percentile(95),
                                cost.ConditionalValueAtRisk,
                            ]
                    ).Select(Figure.Show),
                ]),
            ],
            "CVaR is the mean of the dearest 5%.",
            TextColumns: 0
        );
        if (spread.Likelihoods.Count > 0)
        {
            yield return new(
                "How likely each violation is",
                ["Asset", "Kind", "Chance", "95% interval", "Largest"],
                [.. spread.Likelihoods.Select(likelihood => Row(likelihood, spread.Runs))],
                TextColumns: 2
            );
        }
    }

    private static DisplayTable.Row Row(ViolationProbability likelihood, int runs)
    {
        static string Percent(double share) => Text.Number(Math.Round(100 * share, 1));
        var (low, high) = Sample.ShareInterval(likelihood.Runs, runs);
        return new([
            likelihood.Largest.Asset,
            likelihood.Largest.Kind,
            $"{Percent((double)likelihood.Runs / runs)}%",
            $"{Percent(low)} to {Percent(high)}%",
            likelihood.Largest.Size,
        ]);
    }
}
