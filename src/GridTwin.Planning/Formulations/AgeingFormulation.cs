namespace GridTwin.Planning;

/// <summary>
/// The cost of a battery's <see cref="LinearAgeing"/>. For each depth of <see cref="CycleMemory"/>, a variable follows
/// the stored energy within a play of that depth, and all movement beyond the play has a cost. The least such cost is
/// that of the rainflow count, with no binaries.
/// </summary>
internal sealed class AgeingFormulation
{
    private readonly LinearModel _model;
    private readonly LinearAgeing _ageing;
    private readonly double _capacityKwh;

    // For each segment, how far the stored energy is above the bottom of the play. Null where there is no play.
    private readonly Var?[] _withinPlay;

    public AgeingFormulation(
        LinearModel model,
        string batteryId,
        LinearAgeing ageing,
        double capacityKwh,
        CycleMemory memory
    )
    {
        _model = model;
        _ageing = ageing;
        _capacityKwh = capacityKwh;
        _withinPlay = new Var?[CycleMemory.Depths.Count];
        foreach (var (segment, depth) in CycleMemory.Depths.Index())
        {
            if (depth == 0 || ageing.FadePerKwhBeyond[segment] == 0)
                continue;

            var highestKwh = memory.RoomDown(segment) * capacityKwh;
            var lowestKwh = Math.Min(highestKwh, (depth - memory.RoomUp(segment)) * capacityKwh);
            _withinPlay[segment] = model.AddVariable(
                new Label($"ageing_play{segment}", batteryId),
                lowestKwh,
                highestKwh
            );
        }
    }

    /// <summary>Prices a steady move of the stored energy. Call it in order of time.</summary>
    public void AddMove(Label label, StoredEnergy before, Var after, double hours)
    {
        AddCalendarCost(before, after, hours);
        foreach (var (segment, fadePerKwh) in _ageing.FadePerKwhBeyond.Index())
        {
            if (fadePerKwh > 0)
                AddCycleCost(label.WithSuffix($"{segment}"), segment, before, after);
        }
    }

    private void AddCalendarCost(StoredEnergy before, Var after, double hours)
    {
        // The mean energy is half of each end.
        var costPerKwh = _ageing.CostPerKwhFaded * _ageing.FadePerKwhHour * hours / 2;
        _model.AddCost(after, costPerKwh);
        if (before.Variable is { } variable)
            _model.AddCost(variable, costPerKwh);
        _model.ConstantCost +=
            (costPerKwh * before.KnownKwh) + (_ageing.CostPerKwhFaded * _ageing.EmptyFadeKwhPerHour * hours);
    }

    private void AddCycleCost(Label label, int segment, StoredEnergy before, Var after)
    {
        var costPerKwh = _ageing.CostPerKwhFaded * _ageing.FadePerKwhBeyond[segment];
        var beyondTop = _model.AddVariable(label.WithSuffix("_up"), cost: costPerKwh);
        var beyondBottom = _model.AddVariable(label.WithSuffix("_down"), cost: costPerKwh);
        var move = _model
            .Equal(label, before.KnownKwh)
            .Plus(after)
            .Minus(before.Variable)
            .Minus(beyondTop)
            .Plus(beyondBottom);
        if (_withinPlay[segment] is not { } withinBefore)
            return;

        var playKwh = CycleMemory.Depths[segment] * _capacityKwh;
        var withinAfter = _model.AddVariable(label.WithSuffix("_play"), upper: playKwh);
        move.Minus(withinAfter).Plus(withinBefore);
        _withinPlay[segment] = withinAfter;
    }
}
