namespace GridTwin.Tests;

public sealed class DesignRuleTests
{
    [Fact]
    public void Every_row_of_an_exported_model_has_its_name_in_the_manual()
    {
        var manual = File.ReadAllText(Repository.At("docs/formulation.md"));
        var rows = (
            (string[])
                [new RandomSite(1).ToYaml(), new RandomSite(2).WithEverything(), new RandomSite(3).WithEverything()]
        )
            .Select(yaml => TwinOf(yaml).Expected)
            .SelectMany(site => Planner.Export(new(site, site.Time, Exact), ModelFormat.Lp).Split('\n'))
            .Where(line => line.Contains("): ", StringComparison.Ordinal))
            .Select(line =>
                System.Text.RegularExpressions.Regex.Replace(line.Trim().Split('(')[0], "_first|_second|[0-9]+", "")
            )
            .ToHashSet();

        Assert.InRange(rows.Count, 40, 70);
        Assert.All(rows, row => Assert.Contains($"`{row}`", manual));
    }

    [Fact]
    public void Each_project_uses_only_what_the_architecture_page_puts_below_it()
    {
        var builtOn = File.ReadLines(Repository.At("docs/architecture.md"))
            .Select(line => line.Split('|'))
            .Where(cells => cells.Length == 6 && cells[1].StartsWith(" `", StringComparison.Ordinal))
            .ToDictionary(
                cells => cells[1].Trim(' ', '`'),
                cells => cells[3].Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            );
        IEnumerable<string> Below(string project) => builtOn[project].SelectMany(lower => Below(lower).Append(lower));

        Assert.Equal(
            Directory
                .GetDirectories(Repository.At("src"), "GridTwin.*")
                .Select(path => Path.GetExtension(path)[1..])
                .Order(),
            builtOn.Keys.Order()
        );
        Assert.DoesNotContain("Simulation", Below("Control"));
        Assert.All(builtOn.Keys, project =>
        {
            List<string> used =
            [
                .. System
                    .Reflection.Assembly.Load(project == "Cli" ? "gridtwin" : $"GridTwin.{project}")
                    .GetReferencedAssemblies()
                    .Select(name => name.Name!),
            ];
            Assert.Empty(
                used.Where(name => name.StartsWith("GridTwin.", StringComparison.Ordinal))
                    .Select(name => Path.GetExtension(name)[1..])
                    .Except(Below(project))
            );
            Assert.Equal(project is "Simulation" or "Cluster", used.Contains("Akka"));
            Assert.Equal(project is "Planning", used.Contains("Google.OrTools"));
        });
    }
}
