namespace GridTwin.Simulation;

internal sealed class HydrogenPhysics(Hydrogen hydrogen, TimeGrid time, Profile availability) : Physics(time.Start)
{
    private const double LimitKg = Tolerance.StoredKwh / Hydrogen.KwhPerKg;
    private readonly Tank _tank = hydrogen.Tank;
    private readonly (double Electrolyser, double FuelCell) _mostKw = (hydrogen.MostKw(1), hydrogen.MostKw(-1));
    private double _massKg = hydrogen.Tank.InitialKg;
    private double _kgPerHour;
    private double _available = 1;

    // 1 for the electrolyser, −1 for the fuel cell, 0 for neither.
    private int _pastMode;
    private int _nextMode;
    private Instant _pastWarmAt;
    private Instant _nextWarmAt;

    private double HighestKw => _massKg < _tank.MaxKg - LimitKg ? WithinRating(hydrogen.Electrolyser.MaxKw) : 0;

    private double LowestKw => _massKg > _tank.MinKg + LimitKg ? WithinRating(-hydrogen.FuelCell.MaxKw) : 0;

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        _massKg += _kgPerHour * from.HoursUntil(to);
        if (_nextMode != _pastMode)
        {
            reading.Events.Add(
                new(
                    from,
                    hydrogen.Id,
                    _nextMode == 0 ? "stop" : "start",
                    _nextMode + (_nextMode == 0 ? _pastMode : 0) > 0 ? "electrolyser" : "fuel cell"
                )
            );
        }

        (_pastMode, _pastWarmAt) = (_nextMode, _nextWarmAt);
    }

    protected override void Finish(Instant end, AssetReading reading) =>
        reading.AddFinalMiss(hydrogen.MissAt(end, _massKg));

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var (now, askedKw) = (instruction.Now, instruction.SetPoint?.PowerKw ?? 0);
        _available = availability.At(now);
        reading.WakeAt(availability.NextChangeAfter(now));
        var aimKw = WithinRating(instruction.ForcedDrawKw ?? askedKw);
        var powerKw = Math.Clamp(aimKw, LowestKw, HighestKw);
        reading.Breach =
            powerKw != aimKw ? AtPressureLimit(aimKw)
            : _available < 1 ? AssetReading.Derated(askedKw, WithinRating(askedKw))
            : AssetReading.OutOfRange(askedKw, WithinRating(askedKw));

        _nextMode = Math.Sign(powerKw);
        _nextWarmAt = _nextMode == _pastMode ? _pastWarmAt : now + UnitFor(powerKw).StartDelay;
        if (_nextMode != 0 && now < _nextWarmAt)
        {
            powerKw = 0;
            reading.WakeAt(_nextWarmAt);
        }

        var (massKg, kgPerHour) = (_massKg, _kgPerHour = hydrogen.KgPerHour(powerKw));
        if (powerKw != 0)
            reading.WakeAfter(now, ((powerKw > 0 ? _tank.MaxKg : _tank.MinKg) - massKg) / kgPerHour);
        if (powerKw != 0)
            reading.Flexibility = new(BalancingRole.Hydrogen, powerKw > 0 ? 0 : LowestKw, powerKw > 0 ? HighestKw : 0);

        var state = new HydrogenState(hours => _tank.PressureBarAt(massKg + (kgPerHour * hours)), LowestKw, HighestKw);
        if (powerKw == 0 && _nextMode != 0)
            state = state with { LowestKw = 0, HighestKw = 0 };
        reading.PowerKw = powerKw;
        reading.State = state;
        reading.Rates.Add((Quantity.LossKwh, powerKw - (kgPerHour * Hydrogen.KwhPerKg)));
        reading.Levels.Add((Quantity.PressureBar, state.BarAfterHours));
        reading.Levels.Add((Quantity.StoredKwh, hours => (massKg + (kgPerHour * hours)) * Hydrogen.KwhPerKg));
    }

    private HydrogenUnit UnitFor(double kw) => kw > 0 ? hydrogen.Electrolyser : hydrogen.FuelCell;

    /// <summary>Below its minimum a unit stays off.</summary>
    private double WithinRating(double kw)
    {
        var sizeKw = Math.Min(
            Math.Abs(kw),
            Math.Min(kw > 0 ? _mostKw.Electrolyser : _mostKw.FuelCell, UnitFor(kw).MaxKw * _available)
        );
        return sizeKw < UnitFor(kw).MinKw - Tolerance.Kw ? 0 : Math.Sign(kw) * sizeKw;
    }

    private Breach AtPressureLimit(double aimKw)
    {
        const double ProbeKg = 1e-3;
        var barPerKwh =
            (_tank.PressureBarAt(_massKg + ProbeKg) - _tank.PressureBarAt(_massKg))
            / ProbeKg
            * hydrogen.KgPerHour(aimKw)
            / aimKw;
        return aimKw > 0
            ? new("pressure_max", "The electrolyser is told to run, but the tank is full.", aimKw, "bar", barPerKwh)
            : new(
                "pressure_min",
                "The fuel cell is told to run, but the tank is at its lowest pressure.",
                -aimKw,
                "bar",
                barPerKwh
            );
    }
}
