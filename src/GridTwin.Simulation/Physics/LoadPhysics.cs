namespace GridTwin.Simulation;

internal sealed class LoadPhysics(Load load, TimeGrid time) : Physics(time.Start)
{
    private readonly Profile _demandKw = load.DemandKw;
    private double _shiftKw;
    private double _shiftedTodayKwh;
    private Instant _dayEnd = time.EndOfDay(time.Start);

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        _shiftedTodayKwh += _shiftKw * from.HoursUntil(to);
        if (to < _dayEnd)
            return;

        if (Tolerance.Significant(Math.Abs(_shiftedTodayKwh)) is > 0 and var kwh)
        {
            reading.Amounts.Add((Quantity.UnreturnedKwh, _shiftedTodayKwh < 0 ? kwh : 0));
            reading.Violations.Add(
                new(
                    load.Id,
                    "shift_balance",
                    to,
                    to,
                    kwh,
                    "kWh",
                    $"The day's shifts do not sum to zero: the load has used {(_shiftedTodayKwh < 0 ? "less" : "more")} than it would have."
                )
            );
        }

        (_shiftedTodayKwh, _dayEnd) = (0, time.EndOfDay(to));
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var naturalKw = _demandKw.At(instruction.Now);
        var roomKw = load.ShiftableFraction * Math.Max(0, naturalKw);
        _shiftKw = Math.Clamp(instruction.SetPoint?.PowerKw ?? 0, -roomKw, roomKw);

        var wantedKw = naturalKw + _shiftKw;
        var servedKw = instruction.ForcedDrawKw ?? wantedKw - (instruction.SetPoint?.ShedKw ?? 0);
        reading.PowerKw = Math.Clamp(servedKw, Math.Min(0, wantedKw), wantedKw);
        reading.Breach =
            instruction.ForcedDrawKw is null ? Load.Unserved(wantedKw - reading.PowerKw)
            : Load.Unserved(wantedKw - reading.PowerKw) is { } shed
                ? shed with
                {
                    Cause =
                        "With no grid to draw on, or through a full feeder, the site cannot supply all of the load.",
                }
            : null;
        reading.Rates.Add((Quantity.UnservedKwh, wantedKw - reading.PowerKw));
        reading.State = new LoadState(naturalKw, roomKw, _shiftKw, _shiftedTodayKwh);
        reading.Flexibility = new(
            BalancingRole.Load,
            Math.Min(0, wantedKw),
            wantedKw - Math.Clamp(instruction.SetPoint?.ShedKw ?? 0, 0, Math.Max(0, wantedKw))
        );
        reading.WakeAt(_demandKw.NextChangeAfter(instruction.Now));
        if (load.ShiftableFraction > 0)
            reading.WakeAt(_dayEnd);
    }
}
