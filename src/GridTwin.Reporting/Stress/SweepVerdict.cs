using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>
/// Says where along a sweep the site holds. It names no best variant, because the costs leave out what the variants
/// cost to buy.
/// </summary>
internal sealed class SweepVerdict(SweepGrid grid, ContestWords words)
{
    private const int MaxLinesInWords = 6;

    private readonly IReadOnlyList<Contender> _rows = words.Contest.Contenders;

    private bool HasRequirements => _rows[0].Checks.Count > 0;

    private string Standard =>
        _rows[0].Checks switch
        {
            [] => "the site is served within its limits",
            [var only] => $"'{only.Requirement.Text}' is met",
            _ => "every requirement is met",
        };

    /// <summary>With requirements, only those decide, as they do the exit code.</summary>
    public static bool Holds(Contender row) => row.Checks.Count > 0 ? row.Checks.All(check => check.IsMet) : !row.Fails;

    public string Headline()
    {
        var holding = _rows.Count(Holds);
        var combinations = Text.Count(_rows.Count, "combination");
        var opening = words.IsOneRandomRun ? "In one run of each, " : "";
        string Sentence(string clause) =>
            opening.Length > 0 ? $"{opening}{clause}." : $"{Wording.Capitalised(clause)}.";

        if (holding == 0)
        {
            var best = words.Contest.Ranking.First();
            return Sentence($"{Standard} in none of the {combinations}: even {best.Name} {words.Trouble(best)}");
        }

        if (holding == _rows.Count)
            return Sentence($"{Standard} in all {combinations}");

        var where = Region() is { } region ? $", {region}" : "";
        return Sentence($"{Standard} in {holding} of {combinations}{where}");
    }

    public IEnumerable<Finding> Findings()
    {
        var isMixed = _rows.Any(Holds) && !_rows.All(Holds);
        if (isMixed && Region() is null)
            yield return OnMap(HasRequirements ? Severity.Failure : Severity.Warning, Boundary());
        if (grid.HasSeveralControllers && Winners() is { } winners)
            yield return OnMap(Severity.Info, winners);

        var holding = _rows.Where(row => row is { Fails: false, IsYardstick: false }).ToList();
        if (
            holding.Count > 1
            && holding.MinBy(row => row.Cost) is { } cheapest
            && holding.MaxBy(row => row.Cost) is { } dearest
            && cheapest != dearest
        )
        {
            var text =
                $"Of those that hold, {cheapest.Name} is the cheapest to run. It {words.Versus(cheapest, dearest)}. "
                + "No cost here includes buying anything.";
            yield return new Finding(Severity.Info, text) { Target = ComparisonPage.RankingId };
        }
    }

    private static Finding OnMap(Severity severity, string text) => new(severity, text) { Target = HeatMaps.Id };

    private string Boundary()
    {
        string Of(SweepLine line)
        {
            var controller = grid.HasSeveralControllers ? [line.Controller] : Array.Empty<string>();
            var held = Wording.List([.. controller, .. grid.SettingsOf(line)]);
            return $"For {held}, it holds with {grid.Axes[0].Describe(HoldingSteps(line))}.";
        }

        var more = grid.Lines.Count > MaxLinesInWords ? " The map in the report has the rest." : "";
        return string.Join(' ', grid.Lines.Take(MaxLinesInWords).Select(Of)) + more;
    }

    private static IEnumerable<int> HoldingSteps(SweepLine line) =>
        Enumerable.Range(0, line.Cells.Count).Where(step => Holds(line.Cells[step]));

    /// <summary>Where it holds, if that is a range of each key whatever the others are. Otherwise it is null.</summary>
    private string? Region()
    {
        var lines = grid.Lines.Where(line => line.Cells.Any(Holds)).ToList();
        var controllers = lines.Select(line => line.Controller).Distinct().ToList();
        var further = grid.Axes.Skip(1).Select((_, axis) => lines.Select(line => line.OtherSteps[axis]).ToHashSet());
        List<HashSet<int>> steps =
        [
            [.. lines.SelectMany(HoldingSteps)],
            .. further,
        ];
        if (steps.Aggregate(controllers.Count, (count, ofAxis) => count * ofAxis.Count) != _rows.Count(Holds))
            return null;

        var ranges = Wording.List(grid.Axes.Zip(steps, (axis, ofAxis) => axis.Describe(ofAxis)));
        return grid.HasSeveralControllers ? $"under {Wording.List(controllers, "or")} with {ranges}" : $"with {ranges}";
    }

    /// <summary>
    /// Controllers are compared within each variant. A tie, or a variant in which all fail, has no winner.
    /// </summary>
    private string? Winners()
    {
        var contests = _rows
            .GroupBy(row => row.Result.Variant)
            .Select(variant => Contest.Of([.. variant], words.Contest.IsRandom))
            .ToList();
        var wins = contests
            .Where(contest => contest is { Leader.Fails: false, Tied.Count: 0 })
            .CountBy(contest => contest.Leader?.Result.Controller ?? "")
            .OrderByDescending(count => count.Value)
            .Select(count => $"{count.Key} does best in {count.Value}")
            .ToList();
        return wins.Count > 0 ? $"Of the {contests.Count} variants of the site, {Wording.List(wins)}." : null;
    }
}
