namespace GridTwin.Simulation;

/// <summary>An electrolyser, a tank and a fuel cell. Positive power runs the electrolyser.</summary>
internal sealed class HydrogenPhysics(Hydrogen hydrogen, TimeGrid time, Profile availability) : Physics(time.Start)
{
    private const double ToleranceKg = Tolerance.StoredKwh / Hydrogen.KwhPerKg;

    private readonly Tank _tank = hydrogen.Tank;
    private readonly double _maxElectrolyserKw = hydrogen.MaxPowerKw((int)Mode.Electrolyser);
    private readonly double _maxFuelCellKw = hydrogen.MaxPowerKw((int)Mode.FuelCell);
    private double _massKg = hydrogen.Tank.InitialKg;
    private double _kgPerHour;
    private double _availableShare = 1;

    // "Past" holds up to now. "Next" holds from now on, and becomes final only when time moves.
    private Mode _pastMode;
    private Mode _nextMode;
    private Instant _pastWarmAt;
    private Instant _nextWarmAt;

    /// <summary>The unit that is on. Its value is the sign of its power.</summary>
    private enum Mode
    {
        FuelCell = -1,
        Off = 0,
        Electrolyser = 1,
    }

    private double HighestKw => _massKg < _tank.MaxKg - ToleranceKg ? WithinRating(hydrogen.Electrolyser.MaxKw) : 0;

    private double LowestKw => _massKg > _tank.MinKg + ToleranceKg ? WithinRating(-hydrogen.FuelCell.MaxKw) : 0;

    protected override void Revise(Site truth) => availability = truth.Availability(hydrogen.Id);

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        _massKg += _kgPerHour * from.HoursUntil(to);
        if (_nextMode != _pastMode)
        {
            var stops = _nextMode == Mode.Off;
            var unit = stops ? _pastMode : _nextMode;
            var unitName = unit == Mode.Electrolyser ? "electrolyser" : "fuel cell";
            reading.Events.Add(new RunEvent(from, hydrogen.Id, stops ? "stop" : "start", unitName));
        }

        _pastMode = _nextMode;
        _pastWarmAt = _nextWarmAt;
    }

    protected override void Finish(Instant end, AssetReading reading) =>
        reading.AddFinalShortfall(hydrogen.FinalShortfallAt(end, _massKg));

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        _availableShare = instruction.ShareLeftOf(availability);
        reading.WakeAt(availability.NextChangeAfter(now));

        var askedKw = instruction.SetPointKw;
        var targetKw = WithinRating(instruction.ForcedDrawKw ?? askedKw);
        var powerKw = Math.Clamp(targetKw, LowestKw, HighestKw);
        reading.Breach =
            powerKw != targetKw
                ? PressureBreach(targetKw)
                : SetPointBreach.BeyondRating(askedKw, WithinRating(askedKw), _availableShare);

        _nextMode = (Mode)Math.Sign(powerKw);
        _nextWarmAt = _nextMode == _pastMode ? _pastWarmAt : now + UnitFor(powerKw).StartDelay;
        var isWarmingUp = _nextMode != Mode.Off && now < _nextWarmAt;
        if (isWarmingUp)
        {
            powerKw = 0;
            reading.WakeAt(_nextWarmAt);
        }

        _kgPerHour = hydrogen.KgPerHour(powerKw);
        if (powerKw > 0)
        {
            reading.WakeAfter(now, (_tank.MaxKg - _massKg) / _kgPerHour);
            reading.Flexibility = new Flexibility(BalancingRole.Hydrogen, LowestKw: 0, HighestKw);
        }
        else if (powerKw < 0)
        {
            reading.WakeAfter(now, (_tank.MinKg - _massKg) / _kgPerHour);
            reading.Flexibility = new Flexibility(BalancingRole.Hydrogen, LowestKw, HighestKw: 0);
        }

        ReportState(powerKw, isWarmingUp, reading);
    }

    private void ReportState(double powerKw, bool isWarmingUp, AssetReading reading)
    {
        // The levels are read on another thread, so they capture copies.
        var massKg = _massKg;
        var kgPerHour = _kgPerHour;
        double MassKgAfter(double hours) => massKg + (kgPerHour * hours);

        var lowestKw = isWarmingUp ? 0 : LowestKw;
        var highestKw = isWarmingUp ? 0 : HighestKw;
        var state = new HydrogenState(hours => _tank.PressureBarAt(MassKgAfter(hours)), lowestKw, highestKw);
        reading.PowerKw = powerKw;
        reading.State = state;
        reading.Rates.Add((Quantity.LossKwh, powerKw - (kgPerHour * Hydrogen.KwhPerKg)));
        reading.Levels.Add((Quantity.PressureBar, state.BarAfterHours));
        reading.Levels.Add((Quantity.StoredKwh, hours => MassKgAfter(hours) * Hydrogen.KwhPerKg));
    }

    private HydrogenUnit UnitFor(double kw) => kw > 0 ? hydrogen.Electrolyser : hydrogen.FuelCell;

    /// <summary>Limits a power to what its unit can do. Below its minimum, a unit stays off.</summary>
    private double WithinRating(double kw)
    {
        var unit = UnitFor(kw);
        var ratedKw = kw > 0 ? _maxElectrolyserKw : _maxFuelCellKw;
        var availableKw = Math.Min(ratedKw, unit.MaxKw * _availableShare);
        var magnitudeKw = Math.Min(Math.Abs(kw), availableKw);
        return magnitudeKw < unit.MinKw - Tolerance.Kw ? 0 : Math.Sign(kw) * magnitudeKw;
    }

    private Breach PressureBreach(double targetKw)
    {
        const string FullCause = "The electrolyser is told to run, but the tank is full.";
        const string EmptyCause = "The fuel cell is told to run, but the tank is at its lowest pressure.";
        const double ProbeKg = 1e-3;

        var barPerKg = (_tank.PressureBarAt(_massKg + ProbeKg) - _tank.PressureBarAt(_massKg)) / ProbeKg;
        var barPerKwh = barPerKg * hydrogen.KgPerHour(targetKw) / targetKw;
        return targetKw > 0
            ? new Breach("pressure_max", FullCause, targetKw, "bar", barPerKwh)
            : new Breach("pressure_min", EmptyCause, -targetKw, "bar", barPerKwh);
    }
}
