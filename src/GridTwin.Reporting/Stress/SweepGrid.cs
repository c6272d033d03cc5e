using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A sweep's results along its first axis, with everything else held.</summary>
/// <param name="Controller">The controller of all of them.</param>
/// <param name="OtherSteps">The step of each further axis.</param>
/// <param name="Cells">One for each step of the first axis.</param>
internal sealed record SweepLine(string Controller, IReadOnlyList<int> OtherSteps, IReadOnlyList<Contender> Cells);

/// <summary>A campaign's rows, laid out along the axes of its sweep that have more than one step.</summary>
internal sealed class SweepGrid
{
    public SweepGrid(IReadOnlyList<SweepAxis> axes, IReadOnlyList<Contender> rows)
    {
        Axes = axes;

        // The variants count through the steps of the last axis first.
        var linesPerController = axes.Skip(1).Aggregate(1, (count, axis) => count * axis.Steps.Count);
        var lines = rows.GroupBy(row => (row.Result.Controller, Place: row.Result.Variant % linesPerController));
        Lines = [.. lines.Select(line => new SweepLine(line.Key.Controller, StepsAt(line.Key.Place), [.. line]))];
        HasSeveralControllers = Lines.Count > linesPerController;
    }

    public IReadOnlyList<SweepAxis> Axes { get; }

    public IReadOnlyList<SweepLine> Lines { get; }

    public bool HasSeveralControllers { get; }

    /// <summary>What a line holds fixed, from a further axis on, each as <c>key=value</c>.</summary>
    public IEnumerable<string> SettingsOf(SweepLine line, int skippedAxes = 0) =>
        Axes.Skip(1).Zip(line.OtherSteps, (axis, step) => $"{axis.Name}={axis.ValueAt(step)}").Skip(skippedAxes);

    private List<int> StepsAt(int place)
    {
        var steps = new List<int>();
        foreach (var axis in Axes.Skip(1).Reverse())
        {
            (place, var step) = Math.DivRem(place, axis.Steps.Count);
            steps.Insert(0, step);
        }

        return steps;
    }
}
