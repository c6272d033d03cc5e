namespace GridTwin.Planning;

/// <summary>A site with no grid. Any load can be shed there, so only a surplus needs a way out.</summary>
internal sealed class IslandFormulation : IFormulation
{
    private readonly string _bus;

    public IslandFormulation(PlanContext context)
    {
        _bus = context.Network.MainBus;
        for (var step = 0; step < context.Window.Count; step++)
        {
            context
                .BusNamed(_bus)
                .PowerBalance(step)
                .Plus(
                    context.Model.Slack(new("spill", Island.Id, step), context.Site.Penalties.GridLimit * context.Hours)
                );
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        foreach (var (step, drawKw) in draft.DrawKw(_bus).Index())
            draft.AddBreach(Island.Id, step, Island.Imbalance(drawKw));
    }
}
