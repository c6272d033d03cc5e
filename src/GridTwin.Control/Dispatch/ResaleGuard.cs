using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Under a ban on resale, reduces discharging until the site exports no more than it generates now, plus what the plan
/// exports from its batteries.
/// </summary>
internal sealed class ResaleGuard(Site site)
{
    private readonly List<Asset> _sources = ResaleAccount.SourcesOf(site);

    public void Apply(SetPointDraft draft, Plan plan, PlannedImport planned)
    {
        var observation = draft.Observation;
        var period = plan.Periods.IndexOf(observation.Now);
        var plannedGenerationKw = _sources.Sum(each =>
            -each.BusKw(-plan.PowerKw.GetValueOrDefault(each.Id)?[period] ?? 0)
        );
        var generationKw = _sources.Sum(each => -each.BusKw(draft.DrawKw(each.Id, observation.States[each.Id])));
        var floorKw = -generationKw - Math.Max(0, -planned.Kw - plannedGenerationKw);

        var stores = observation.States.Where(each => each.Value is SocState or CarState or HydrogenState);
        foreach (var (id, state) in stores.Where(store => draft.Network.IsElectric(draft.Network.AssetOf(store.Key))))
            draft.RaiseDraw(id, state, maxDrawKw: 0, floorKw);
    }
}
