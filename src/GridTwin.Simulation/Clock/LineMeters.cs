namespace GridTwin.Simulation;

/// <summary>Reads the currents and voltages in the grid connection and the panels at this instant.</summary>
internal sealed class LineMeters(Site site, Site nameplates)
{
    private readonly Network _true = new(site.Assets);
    private readonly Network _expected = new(nameplates.Assets);

    public void Revise(Site truth) => site = truth;

    public void AddTo(Dictionary<string, AssetState> states, List<Device> devices, Instant now)
    {
        if (_true.Circuit is not { } circuit)
            return;
        if (PlantFlows.Of(devices, _true).Lines is not { } measured)
            return;

        // Reality cannot move a panel, so a branch has the same place in both circuits.
        var explained = PlantFlows.Of(devices, _expected).Lines ?? measured;
        var voltages = measured.Voltages is { } flows ? VoltageReading.OfEachBranch(flows) : null;
        var mismatch = VoltageMismatch.Between(measured.Voltages, explained.Voltages);
        foreach (var branch in circuit.Branches)
        {
            var isCutOff = branch.Parent is null && site.IsOutageAt(now);
            LineState Read(LineState state) =>
                state with
                {
                    CurrentsA = isCutOff || state.IsTripped ? default : measured.CurrentsIn(branch),
                    UnexplainedA = measured.CurrentsIn(branch) - explained.CurrentsIn(branch),
                    Voltages = voltages?[branch.Index],
                    Mismatch = branch.Parent is null ? mismatch : null,
                };

            var id = branch.Asset.Id;
            states[id] = states[id] switch
            {
                GridState { Lines: { } lines } grid => grid with { Lines = Read(lines) },
                LineState lines => Read(lines),
                var other => other,
            };
        }
    }
}
