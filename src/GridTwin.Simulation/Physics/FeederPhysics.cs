namespace GridTwin.Simulation;

/// <summary>A converter or a gas supply. Its losses are its connection's.</summary>
internal sealed class FeederPhysics(Feeder feeder, Site site) : Physics(site.Time.Start)
{
    private readonly Profile _availability = site.Availability(feeder.Id);
    private readonly bool _takesTheRest = new Network(site.Assets).TakesTheRest(feeder);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var (setPoint, left) = (instruction.SetPoint ?? default, _availability.At(instruction.Now));
        var kw = reading.PowerKw = feeder.Within(setPoint.PowerKw, left);
        reading.Breach =
            _takesTheRest ? feeder.Overload(setPoint.ShedKw)
            : left < 1 ? AssetReading.Derated(setPoint.PowerKw, kw)
            : AssetReading.OutOfRange(setPoint.PowerKw, kw);
        reading.State = _takesTheRest
            ? new FeederState(0, 0)
            : new(feeder.Within(-feeder.LimitKw, left), feeder.Within(feeder.LimitKw, left));
        reading.Rates.Add((kw > 0 ? Quantity.ImportKwh : Quantity.ExportKwh, Math.Abs(kw)));
        reading.WakeAt(_availability.NextChangeAfter(instruction.Now));
    }
}
