namespace GridTwin.Model;

/// <summary>What a load reports.</summary>
/// <param name="NaturalKw">Its demand without any control.</param>
/// <param name="MaxShiftKw">How far that may be shifted up or down.</param>
/// <param name="ShiftKw">How far it is being shifted now.</param>
/// <param name="ShiftedTodayKwh">The net energy shifted so far today.</param>
internal sealed record LoadState(double NaturalKw, double MaxShiftKw, double ShiftKw, double ShiftedTodayKwh)
    : AssetState
{
    public override AssetState After(double hours) =>
        this with
        {
            ShiftedTodayKwh = ShiftedTodayKwh + (ShiftKw * hours),
        };

    public override AssetState WithSensorError(double factor) => this with { NaturalKw = NaturalKw * factor };

    public override Gauges GaugesOf(Asset nameplate) =>
        new(MinKw: NaturalKw - MaxShiftKw, MaxKw: NaturalKw + MaxShiftKw);

    public override double DrawKwUnder(SetPoint? setPoint)
    {
        var shiftKw = Math.Clamp(setPoint?.PowerKw ?? 0, -MaxShiftKw, MaxShiftKw);
        var shedKw = setPoint?.ShedKw ?? 0;
        return NaturalKw + shiftKw - shedKw;
    }

    public override SetPoint SetPointFor(double drawKw, SetPoint present) =>
        present with
        {
            PowerKw = drawKw + present.ShedKw - NaturalKw,
        };
}
