namespace GridTwin.Simulation;

/// <summary>A load that can be shed, or partly shifted in time. Each day's shifts must sum to zero.</summary>
internal class LoadPhysics(Load load, TimeGrid time) : Physics(time.Start)
{
    private const string ForcedSheddingCause =
        "The site cannot supply all of the load, because it has no grid supply or a feeder is at its rating.";

    private Profile _demandKw = load.DemandKw;
    private double _shiftKw;
    private double _shiftedTodayKwh;
    private Instant _dayEnd = time.EndOfDay(time.Start);

    /// <summary>A load without supply shows no demand, and all that it would have drawn is unserved.</summary>
    public static void ReportDark(double naturalKw, double shiftedTodayKwh, AssetReading reading)
    {
        reading.State = new LoadState(NaturalKw: 0, MaxShiftKw: 0, ShiftKw: 0, shiftedTodayKwh);
        reading.Breach = Load.DarkBreach(naturalKw);
        reading.Rates.Add((Quantity.UnservedKwh, Math.Max(0, naturalKw)));
    }

    protected override void Revise(Site truth) => _demandKw = truth.VersionOf(load).DemandKw;

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        _shiftedTodayKwh += _shiftKw * from.HoursUntil(to);
        if (to < _dayEnd)
            return;

        ReportUnbalancedShift(to, reading);
        _shiftedTodayKwh = 0;
        _dayEnd = time.EndOfDay(to);
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var naturalKw = NaturalKw(instruction.Now, reading);
        if (instruction.IsDark)
        {
            _shiftKw = 0;
            ReportDark(naturalKw, _shiftedTodayKwh, reading);
        }
        else
        {
            Supply(naturalKw, instruction, reading);
        }

        if (load.ShiftableFraction > 0)
            reading.WakeAt(_dayEnd);
    }

    /// <summary>The demand from now on, before any control. It asks to be woken when that may change.</summary>
    protected virtual double NaturalKw(Instant now, AssetReading reading)
    {
        reading.WakeAt(_demandKw.NextChangeAfter(now));
        return _demandKw.At(now);
    }

    private void Supply(double naturalKw, Instruction instruction, AssetReading reading)
    {
        var shiftableKw = load.ShiftableFraction * Math.Max(0, naturalKw);
        _shiftKw = Math.Clamp(instruction.SetPointKw, -shiftableKw, shiftableKw);

        var wantedKw = naturalKw + _shiftKw;
        var lowestKw = Math.Min(0, wantedKw);
        var suppliedKw = instruction.ForcedDrawKw ?? (wantedKw - instruction.ShedKw);
        reading.PowerKw = Math.Clamp(suppliedKw, lowestKw, wantedKw);

        var unservedKw = wantedKw - reading.PowerKw;
        reading.Rates.Add((Quantity.UnservedKwh, unservedKw));
        reading.Breach = Load.UnservedBreach(unservedKw);
        if (reading.Breach is { } breach && instruction.ForcedDrawKw is not null)
            reading.Breach = breach with { Cause = ForcedSheddingCause };

        var shedKw = Math.Clamp(instruction.ShedKw, 0, Math.Max(0, wantedKw));
        reading.State = new LoadState(naturalKw, shiftableKw, _shiftKw, _shiftedTodayKwh);
        reading.Flexibility = new Flexibility(BalancingRole.Load, lowestKw, HighestKw: wantedKw - shedKw);
    }

    private void ReportUnbalancedShift(Instant dayEnd, AssetReading reading)
    {
        var imbalanceKwh = Tolerance.ZeroIfNegligible(Math.Abs(_shiftedTodayKwh));
        if (imbalanceKwh == 0)
            return;

        var hasUsedLess = _shiftedTodayKwh < 0;
        var lessOrMore = hasUsedLess ? "less" : "more";
        var cause = $"The day's load shifts do not sum to zero, so the load used {lessOrMore} than its normal demand.";
        reading.Amounts.Add((Quantity.UnreturnedKwh, hasUsedLess ? imbalanceKwh : 0));
        reading.Violations.Add(new Violation(load.Id, "shift_balance", dayEnd, dayEnd, imbalanceKwh, "kWh", cause));
    }
}
