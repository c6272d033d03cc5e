using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>
/// A sweep as tables of shaded cells, with a heavy line between those that hold and those that fail. The first axis
/// runs across. The second runs down, or the controllers do if there is none.
/// </summary>
internal sealed class HeatMaps
{
    public const string Id = "map";

    private const int MaxMaps = 12;

    private readonly SweepGrid _grid;
    private readonly ContestWords _words;
    private readonly Requirement? _shown;
    private readonly double _low;
    private readonly double _high;

    public HeatMaps(SweepGrid grid, ContestWords words)
    {
        _grid = grid;
        _words = words;
        var rows = words.Contest.Contenders;
        var checks = rows.SelectMany(row => row.Misses).Concat(rows[0].Checks);
        _shown = checks.FirstOrDefault()?.Requirement;
        _low = rows.Min(ValueOf) ?? 0;
        _high = rows.Max(ValueOf) ?? 0;
    }

    private bool HasSecondAxis => _grid.Axes.Count > 1;

    public string Html()
    {
        var maps = _grid.Lines.GroupBy(TitleOf).ToList();
        var subject = _shown is null ? "the cost" : $"the value for '{_shown.Text}'";
        var boundary = _shown is null ? "serve the site within its limits" : "meet every requirement";
        var omission =
            maps.Count > MaxMaps ? $" These are the first {MaxMaps} of {maps.Count} maps; results.csv has all." : "";
        var note =
            $"Each cell gives {subject}, and is darker where that is higher. Its kWh are those delivered. "
            + $"The heavy line parts those that {boundary} (✔) from those that do not (✖).{omission}";
        var cards = maps.Take(MaxMaps).Select(map => Page.Card(map.Key, Table([.. map])));
        return ComparisonPage.Part(Id, "<h2>The sweep</h2>", Page.Div("beside", cards), Page.Note(note));
    }

    private static string Heading(string text, string attributes) => $"<th {attributes}>{Page.Escape(text)}</th>";

    private double? ValueOf(Contender row) =>
        _shown is null ? row.Mean(Metric.CostWithOwed) : row.Checks.First(check => check.Requirement == _shown).Value;

    private string TitleOf(SweepLine line) =>
        HasSecondAxis
            ? string.Join(" · ", [line.Controller, .. _grid.SettingsOf(line, skippedAxes: 1)])
            : "Each controller";

    private string Table(List<SweepLine> lines)
    {
        var across = _grid.Axes[0];
        var corner = Heading(HasSecondAxis ? _grid.Axes[1].Name : "controller", "rowspan=\"2\"");
        var title = Heading(across.Name, $"colspan=\"{across.Steps.Count}\"");
        var values = across.Steps.Select((_, step) => Heading(across.ValueAt(step), "scope=\"col\""));
        var rows = lines.Select((line, index) => Row(line, lines.ElementAtOrDefault(index + 1)));
        var head = $"<thead><tr>{corner}{title}</tr><tr>{string.Concat(values)}</tr></thead>";
        return $"<div class=\"map\" tabindex=\"0\"><table>{head}<tbody>{string.Concat(rows)}</tbody></table></div>";
    }

    private string Row(SweepLine line, SweepLine? below)
    {
        var name = HasSecondAxis ? _grid.Axes[1].ValueAt(line.OtherSteps[0]) : line.Controller;
        var cells = line.Cells.Select(
            (cell, step) => Cell(cell, line.Cells.ElementAtOrDefault(step + 1), below?.Cells[step])
        );
        return $"<tr>{Heading(name, "scope=\"row\"")}{string.Concat(cells)}</tr>\n";
    }

    private string Cell(Contender row, Contender? right, Contender? below)
    {
        var holds = SweepVerdict.Holds(row);
        string Edge(Contender? neighbour, string side) =>
            neighbour is not null && SweepVerdict.Holds(neighbour) != holds ? $" edge-{side}" : "";

        var classes = (holds ? "pass" : "fail") + Edge(right, "right") + Edge(below, "below");
        var heat = _high > _low ? ((ValueOf(row) ?? _low) - _low) / (_high - _low) : 0;
        var lines = row.HasRuns ? Figures(row).ToList() : ["no run"];
        var first = $"<b>{(holds ? "✔" : "✖")}&nbsp;{Page.Escape(lines[0])}</b>";
        var rest = lines.Skip(1).Select(line => $"<small>{Page.Escape(line)}</small>");
        return $"<td class=\"{classes}\" style=\"--heat:{Text.Number(heat)}\">{first}{string.Concat(rest)}</td>";
    }

    private IEnumerable<string> Figures(Contender row)
    {
        if (_shown is not null)
            yield return _words.Units.ValueOf(_shown, ValueOf(row) ?? 0);
        yield return _words.Units.WithCurrency(Wording.Amount(row.Cost));
        if (_words.Delivery is { } delivery)
            yield return $"{Wording.Amount(delivery.Kwh(row.Result))} kWh";

        // A cell must say why it is crossed where its own figure does not.
        var missesShown = row.Misses.Any(miss => miss.Requirement == _shown);
        if (row.Fails && !missesShown)
            yield return ContestTables.ShortTrouble(row);
    }
}
