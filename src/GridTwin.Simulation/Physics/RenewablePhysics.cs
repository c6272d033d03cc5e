namespace GridTwin.Simulation;

/// <summary>A PV array or a wind turbine. It gives all that the weather allows, unless it is curtailed.</summary>
internal class RenewablePhysics(Renewable source, Site site) : Physics(site.Time.Start)
{
    private Profile _availableKw = source.UsableKw(site);

    protected override void Revise(Site truth) => _availableKw = source.UsableKw(truth);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var availableKw = AvailableKw(instruction.Now, reading);
        var state = new RenewableState(instruction.IsDark ? 0 : availableKw);
        var setPoint = instruction.ForcedDrawKw is { } forcedKw ? new SetPoint(-forcedKw) : instruction.SetPoint;
        reading.PowerKw = -state.DrawKwUnder(setPoint);
        reading.State = state;
        reading.Flexibility = new Flexibility(BalancingRole.Renewable, -state.AvailableKw, HighestKw: 0);
    }

    /// <summary>What it can give from now on. It asks to be woken when that may change.</summary>
    protected virtual double AvailableKw(Instant now, AssetReading reading)
    {
        reading.WakeAt(_availableKw.NextChangeAfter(now));
        return _availableKw.At(now);
    }
}
