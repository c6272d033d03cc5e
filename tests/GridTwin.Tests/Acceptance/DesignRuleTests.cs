namespace GridTwin.Tests;

public sealed class DesignRuleTests
{
    [Fact]
    public void Every_row_of_an_exported_model_has_its_name_in_the_manual()
    {
        var manual = File.ReadAllText(Repository.At("docs/formulation.md"));
        var rows = ((string[])[new RandomSite(1).ToYaml(), new RandomSite(2).WithEverything(), new RandomSite(3).WithEverything()]).Select(yaml => TwinOf(yaml).Expected)
            .SelectMany(site => Planner.Export(new(site, site.Time, Exact), ModelFormat.Lp).Split('\n')).Where(line => line.Contains("): ", StringComparison.Ordinal))
            .Select(line => System.Text.RegularExpressions.Regex.Replace(line.Trim().Split('(')[0], "_first|_second|[0-9]+", "")).ToHashSet();

        Assert.InRange(rows.Count, 40, 70);
        Assert.All(rows, row => Assert.Contains($"`{row}`", manual));
    }

    [Theory]
    [InlineData(typeof(Site), "")]
    [InlineData(typeof(TwinFile), "GridTwin.Model")]
    [InlineData(typeof(Planner), "GridTwin.Model")]
    [InlineData(typeof(IController), "GridTwin.Model GridTwin.Planning")]
    public void Nothing_below_the_simulation_can_see_it_or_Akka(Type member, string allowed) => Assert.Equal(
        allowed,
        string.Join(' ', member.Assembly.GetReferencedAssemblies().Select(name => name.Name!).Where(name => name.StartsWith("GridTwin", StringComparison.Ordinal) || name == "Akka").Order()));
}
