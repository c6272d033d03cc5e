namespace GridTwin.Simulation;

/// <summary>
/// The lines of the grid connection or a panel. Exceeding a limit is recorded, and only protection puts an end to it.
/// </summary>
internal sealed class IncomerPhysics(string assetId, Incomer incomer, Site site)
{
    private Profile _availability = site.Availability(assetId);
    private readonly double _voltageV = site.Grid?.VoltageV ?? 0;
    private readonly ProtectionPhysics? _protection = incomer.Protection is { } device
        ? new ProtectionPhysics(assetId, device, site.Time.Start)
        : null;

    public void Revise(Site truth) => _availability = truth.Availability(assetId);

    public LineState Respond(Instruction instruction, AssetReading reading)
    {
        var availability = _availability.At(instruction.Now);
        reading.Loading = new LineLoading(incomer, availability, instruction.Currents, _voltageV);
        reading.WakeAt(_availability.NextChangeAfter(instruction.Now));
        _protection?.Respond(instruction, reading);
        return _protection is { IsOpen: true }
            ? new LineState(Availability: 0) { IsTripped = true }
            : new LineState(availability);
    }
}
