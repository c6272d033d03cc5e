namespace GridTwin.Planning;

internal sealed class BatteryFormulation : IFormulation
{
    // Self-discharge leaves a battery a hair below its floor, which is not worth steering back from.
    private const double BandSlackSoc = 1e-3;

    private readonly Battery _battery;
    private readonly PlanContext _context;
    private readonly double _capacityKwh;
    private readonly double _startSoc;
    private readonly Var[] _charge;
    private readonly Var[] _discharge;

    public BatteryFormulation(Battery battery, PlanContext context)
    {
        (_battery, _context) = (battery, context);
        var (model, charging, state) = (context.Model, battery.Charging, context.StateOf<BatteryState>(battery));
        _capacityKwh = battery.CapacityKwh * (state?.Health ?? 1);
        _startSoc = state?.Soc ?? battery.SocInitial;
        var left = context.Availability(battery);
        _charge = context.EachStep(step => context.Power(new("battery_charge", battery.Id, step), charging.ChargeKw * left[step], 1, 0, 1));
        _discharge = context.EachStep(step => context.Power(new("battery_discharge", battery.Id, step), charging.DischargeKw * left[step], -1, battery.WearCostPerKwh, -1));

        // Stored energy is worth a little less than it would save later, so that it is never bought for its own sake.
        var leftoverValue = 0.99 * Math.Max(0, (context.LaterPricePerKwh - battery.WearCostPerKwh) * charging.DischargeEfficiency);
        var stored = context.EachStep(step => model.Add(
            new("battery_stored", battery.Id, step),
            Math.Min(battery.SocMin, _startSoc) * _capacityKwh,
            Math.Max(battery.SocMax, _startSoc) * _capacityKwh,
            step == context.Window.Count - 1 ? -leftoverValue : 0));
        for (var step = 0; step < stored.Length; step++)
        {
            model.Equal(new("battery_energy", battery.Id, step), step == 0 ? _startSoc * _capacityKwh : 0)
                .Plus(stored[step]).Plus(step == 0 ? null : stored[step - 1], -1)
                .Plus(_charge[step], -charging.ChargeEfficiency * context.Hours).Plus(_discharge[step], context.Hours / charging.DischargeEfficiency);
            model.NeverBoth(new("battery_one_way", battery.Id, step), _charge[step], _discharge[step]);
            if (battery.OutsideBand(_startSoc) > (context.Window.Start == context.Site.Time.Start ? 0 : BandSlackSoc)) SteerBack(step, stored[step]);
        }

        var laterKwh = charging.ChargeKw * charging.ChargeEfficiency * context.HoursLeftInRun;
        model.AtLeast(new("battery_final", battery.Id), (battery.SocFinal * _capacityKwh) - laterKwh)
            .Plus(stored[^1]).Plus(model.Slack(new("battery_final_miss", battery.Id), context.Site.Penalties.FinalCharge));
    }

    public void Read(Values values, PlanDraft draft)
    {
        var powerKw = _context.EachStep(step => values[_charge[step]] - values[_discharge[step]]);
        draft.Command(_battery, powerKw);

        var (window, soc) = (_context.Window, _startSoc);
        var backInBand = window.Start;
        foreach (var (step, kw) in powerKw.Index())
        {
            if (_battery.OutsideBand(soc) * _capacityKwh > Tolerance.Kwh) backInBand = window.At(step + 1);
            soc += _battery.Charging.StoredKw(kw) * _context.Hours / _capacityKwh;
            draft.Add(_battery, Quantity.Soc, step, soc);
            draft.Add(_battery, Quantity.StoredKwh, step, soc * _capacityKwh);
            draft.Add(_battery, Quantity.DischargeKwh, step, Math.Max(0, -kw) * _context.Hours);
        }

        if (backInBand > window.Start) draft.Violations.Add(_battery.StartOutsideBand(window.Start, backInBand, _startSoc));
        if (_context.EndsRun && Tolerance.Significant((_battery.SocFinal - soc) * _capacityKwh) is > 0 and var missKwh)
        {
            draft.Add(_battery, Quantity.FinalMissKwh, window.Count - 1, missKwh);
            draft.Violations.Add(_battery.FinalMiss(window.End, soc));
        }
    }

    /// <summary>Each step outside the band costs, though never enough to pass the grid limit; and the battery may not move further out.</summary>
    private void SteerBack(int step, Var stored)
    {
        var (model, isBelow) = (_context.Model, _startSoc < _battery.SocMin);
        var outside = model.Add(new("battery_outside", _battery.Id, step), 0, _battery.OutsideBand(_startSoc) * _capacityKwh, _context.Site.Penalties.FinalCharge / _context.Window.Count);
        model.AtLeast(new("battery_band", _battery.Id, step), (isBelow ? _battery.SocMin : -_battery.SocMax) * _capacityKwh).Plus(stored, isBelow ? 1 : -1).Plus(outside);
        model.NeverBoth(new("battery_back_to_band", _battery.Id, step), isBelow ? _discharge[step] : _charge[step], outside, firstGivesWay: true);
    }
}
