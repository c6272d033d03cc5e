namespace GridTwin.Control;

/// <summary>
/// Brings a policy's set-points within what the cars and stores can follow, and within the limits of the cabinets,
/// feeders, panels and grid connection. It uses the guards that correct a plan's set-points between two plans.
/// </summary>
internal sealed class ActionProjection(PriorKnowledge knowledge)
{
    private readonly StoreTracker _stores = new(knowledge.Site);
    private readonly CabinetGuard _cabinets = new(knowledge.Site);

    public void Apply(Dictionary<string, SetPoint> setPoints, Observation observation)
    {
        DropPowersBelowMinimum(setPoints, observation);
        _stores.Adjust(setPoints, observation, plan: null);

        // Ramps and minimum times keep a generator from its set-point, so the guards count on its measured output.
        var ofGenerators = setPoints.Where(each => observation.States[each.Key] is GeneratorState).ToList();
        foreach (var (id, _) in ofGenerators)
            setPoints.Remove(id);
        KeepToLimits(new SetPointDraft(setPoints, observation, knowledge.Network));
        foreach (var (id, setPoint) in ofGenerators)
            setPoints[id] = setPoint;
    }

    private void DropPowersBelowMinimum(Dictionary<string, SetPoint> setPoints, Observation observation)
    {
        foreach (var car in observation.Cars)
        {
            if (setPoints.TryGetValue(car.Id, out var asked))
                setPoints[car.Id] = car.SetPointFor(asked.PowerKw, asked);
        }

        foreach (var asset in knowledge.Site.Assets)
        {
            var askedKw = setPoints.TryGetValue(asset.Id, out var asked) ? asked.PowerKw : 0;
            if (askedKw != 0 && Math.Abs(askedKw) < asset.MinKwToward(askedKw))
                setPoints[asset.Id] = new SetPoint(0);
        }
    }

    private void KeepToLimits(SetPointDraft draft)
    {
        var observation = draft.Observation;
        _cabinets.KeepToPower(draft);

        // An island balances itself.
        if (observation.Meter is not { } meter)
            return;

        var guard = new LimitGuard(draft, knowledge.Site);
        guard.Apply(meter, meter.ImportLimitKw);
        foreach (var (id, hydrogen) in observation.StatesOf<HydrogenState>())
        {
            if (draft.DrawKw(id, hydrogen) < 0 && draft.IsImportBelow(-meter.ExportLimitKw))
            {
                draft.SetDraw(id, hydrogen, drawKw: 0);
                guard.Apply(meter, meter.ImportLimitKw);
            }
        }

        new LineGuard(draft, knowledge.Site.Time.NextBoundaryAfter(observation.Now)).Apply();
    }
}
