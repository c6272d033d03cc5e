namespace GridTwin.Simulation;

/// <summary>A converter or a gas supply. Its losses are recorded as those of its connection.</summary>
internal sealed class FeederPhysics(Feeder feeder, Site site) : Physics(site.Time.Start)
{
    private Profile _availability = site.Availability(feeder.Id);
    private readonly bool _isSlack = new Network(site.Assets).IsSlack(feeder);

    protected override void Revise(Site truth) => _availability = truth.Availability(feeder.Id);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var availableShare = instruction.ShareLeftOf(_availability);
        var powerKw = feeder.ClampToRating(instruction.SetPointKw, availableShare);
        if (_isSlack)
        {
            // The power balance sets its flow, so it offers the controller no range.
            reading.Breach = feeder.Overload(instruction.ShedKw);
            reading.State = new FeederState(0, 0);
        }
        else
        {
            var lowestKw = feeder.ClampToRating(-feeder.LimitKw, availableShare);
            var highestKw = feeder.ClampToRating(feeder.LimitKw, availableShare);
            reading.Breach = SetPointBreach.BeyondRating(instruction.SetPointKw, powerKw, availableShare);
            reading.State = new FeederState(lowestKw, highestKw);
        }

        reading.PowerKw = powerKw;
        reading.Rates.Add((powerKw > 0 ? Quantity.ImportKwh : Quantity.ExportKwh, Math.Abs(powerKw)));
        reading.WakeAt(_availability.NextChangeAfter(instruction.Now));
    }
}
