namespace GridTwin.Tests;

public sealed class DesignRuleTests
{
    [Fact]
    public void Every_row_of_an_exported_model_has_its_name_in_the_manual()
    {
        var site = TwinOf(new RandomSite(1).ToYaml()).Expected;
        var manual = File.ReadAllText(Repository.At("docs/formulation.md"));
        var rows = Planner.Export(new(site, site.Time, Exact), ModelFormat.Lp).Split('\n').Where(line => line.Contains("): ", StringComparison.Ordinal))
            .Select(line => line.Trim().Split('(')[0].Replace("_first", "", StringComparison.Ordinal).Replace("_second", "", StringComparison.Ordinal)).ToHashSet();

        Assert.InRange(rows.Count, 20, 40);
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
