namespace GridTwin.Simulation;

internal sealed class RenewablePhysics(Renewable source, Site site) : Physics(site.Time.Start)
{
    private readonly Profile _availableKw = source.UsableKw(site);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var state = new RenewableState(_availableKw.At(instruction.Now));
        reading.PowerKw = -state.DrawKwUnder(
            instruction.ForcedDrawKw is { } forcedKw ? new(-forcedKw) : instruction.SetPoint
        );
        reading.State = state;
        reading.Flexibility = new(BalancingRole.Renewable, -state.AvailableKw, 0);
        reading.WakeAt(_availableKw.NextChangeAfter(instruction.Now));
    }
}
