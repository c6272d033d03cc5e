using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>
/// Steps one asset's plant model through measured commands. A store starts each block from its measured level, so that
/// an old error is not counted again and again.
/// </summary>
/// <param name="replay">Its simulated powers and levels are filled in.</param>
/// <param name="site">The site, over the period of the telemetry.</param>
/// <param name="commandKw">Null lets the asset run freely.</param>
/// <param name="levels">Null if no level is measured.</param>
internal sealed class PlantDriver(AssetReplay replay, Site site, Profile? commandKw, TelemetrySeries? levels)
{
    private readonly TimeGrid _steps = site.Time;

    public void Run()
    {
        Physics? physics = null;
        for (var step = 0; step < _steps.Count; step++)
        {
            var restarts = physics is null || (levels is not null && StartsBlock(step));
            if (restarts)
                physics = StartAt(step) ?? physics;

            if (LacksCommand(step))
                physics = null;
            if (physics is not null)
                Simulate(physics, step);
        }
    }

    private bool StartsBlock(int step)
    {
        var start = _steps.At(step);
        var block = TelemetryBlock.NumberOf(start, TelemetryBlock.MinLength);
        var previousBlock = TelemetryBlock.NumberOf(start - _steps.Step, TelemetryBlock.MinLength);
        return block != previousBlock;
    }

    /// <summary>Only a renewable can be simulated through a gap in its commands, as running freely.</summary>
    private bool LacksCommand(int step) =>
        replay.Asset is not Renewable && commandKw?.Mean(_steps.At(step), _steps.At(step + 1)) is double.NaN;

    /// <summary>A new plant model that starts with a step. Null if a store's level is not known then.</summary>
    private Physics? StartAt(int step)
    {
        var asset = replay.Asset;
        if (levels is not null && replay.Level is { } quantity && asset.Storage is { } storage)
        {
            var level = levels.LevelAt(_steps.At(step));
            if (double.IsNaN(level))
                return null;
            asset = storage.StartingWith(storage.KwhOf(quantity, level));
        }

        return Plant.PhysicsOf(asset, site with { Time = _steps.Slice(step, _steps.Count) });
    }

    private void Simulate(Physics physics, int step)
    {
        var now = _steps.At(step);
        var end = _steps.At(step + 1);
        var energyKwh = 0.0;
        while (now < end)
        {
            var reading = physics.Step(new Instruction(now, SetPointAt(now)));
            var nextChange = Instant.Min(reading.NextChange, commandKw?.NextChangeAfter(now) ?? end);
            var next = Instant.Max(now + Duration.FromTicks(1), Instant.Min(end, nextChange));
            energyKwh += reading.PowerKw * now.HoursUntil(next);

            if (next >= end && LevelAfter(reading) is { } levelAfter)
                replay.SimulatedLevel[step] = levelAfter(now.HoursUntil(end));
            now = next;
        }

        replay.SimulatedKw[step] = energyKwh / _steps.StepHours;
    }

    private SetPoint? SetPointAt(Instant time)
    {
        var kw = commandKw?.At(time) ?? double.NaN;
        return double.IsNaN(kw) ? null : new SetPoint(kw);
    }

    private Func<double, double>? LevelAfter(AssetReading reading) =>
        reading.Levels.Find(level => level.Quantity == replay.Level).After;
}
