namespace GridTwin.Simulation;

/// <summary>A panel, which carries whatever is drawn behind it.</summary>
internal sealed class PanelPhysics(Panel panel, Site site) : Physics(site.Time.Start)
{
    private readonly IncomerPhysics _lines = new(panel.Id, panel.Incomer, site);

    protected override void Revise(Site truth) => _lines.Revise(truth);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        reading.PowerKw = instruction.SetPointKw;
        reading.State = _lines.Respond(instruction, reading);
    }
}
