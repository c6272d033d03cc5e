namespace GridTwin.Tests;

public sealed class DesignRuleTests
{
    [Theory]
    [InlineData(typeof(Site), "")]
    [InlineData(typeof(TwinFile), "GridTwin.Model")]
    [InlineData(typeof(Planner), "GridTwin.Model")]
    [InlineData(typeof(IController), "GridTwin.Model GridTwin.Planning")]
    public void Nothing_below_the_simulation_can_see_it_or_Akka(Type member, string allowed) => Assert.Equal(
        allowed,
        string.Join(' ', member.Assembly.GetReferencedAssemblies().Select(name => name.Name!).Where(name => name.StartsWith("GridTwin", StringComparison.Ordinal) || name == "Akka").Order()));
}
