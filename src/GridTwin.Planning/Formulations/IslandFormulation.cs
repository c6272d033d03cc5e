namespace GridTwin.Planning;

/// <summary>The balance of a site with no grid. Any load can be shed there, so only a surplus needs a slack.</summary>
internal sealed class IslandFormulation : IFormulation
{
    private readonly string _mainBus;

    public IslandFormulation(PlanContext context)
    {
        _mainBus = context.Network.MainBus;
        var bus = context.BusNamed(_mainBus);
        for (var period = 0; period < context.Periods.Count; period++)
        {
            bus.StopWhatCannotStart(period, maxInKw: 0, maxOutKw: 0, context.Site.Penalties);
            var penalty = context.Site.Penalties.GridLimit * context.Hours(period);
            var spill = context.Model.AddSlack(new Label("spill", Island.Id, period), penalty);
            bus.AddPowerBalance(period).Plus(spill);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        foreach (var (period, drawKw) in draft.DrawKw(_mainBus).Index())
            draft.AddBreach(Island.Id, period, Island.Imbalance(drawKw));
    }
}
