namespace GridTwin.Planning;

/// <summary>The balance of a site with no grid. Any load can be shed there, so only a surplus needs a slack.</summary>
internal sealed class IslandFormulation : IFormulation
{
    private readonly string _mainBus;

    public IslandFormulation(PlanContext context)
    {
        _mainBus = context.Network.MainBus;
        var bus = context.BusNamed(_mainBus);
        var penalty = context.Site.Penalties.GridLimit * context.StepHours;
        for (var step = 0; step < context.Window.Count; step++)
        {
            var spill = context.Model.AddSlack(new Label("spill", Island.Id, step), penalty);
            bus.AddPowerBalance(step).Plus(spill);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        foreach (var (step, drawKw) in draft.DrawKw(_mainBus).Index())
            draft.AddBreach(Island.Id, step, Island.Imbalance(drawKw));
    }
}
