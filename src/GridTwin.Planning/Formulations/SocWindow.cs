namespace GridTwin.Planning;

/// <summary>
/// The bounds on a battery's stored energy. A battery may be outside its SoC window because it starts there, or
/// because an outage took it down to its lower floor. It is then steered back, and may not move further out.
/// </summary>
internal sealed class SocWindow
{
    // During a run, self-discharge leaves a battery just below its SoC window, which is not worth steering back from.
    private const double ToleranceSoc = 1e-3;

    // After an outage, each hour below the window costs this share of the shortfall penalty: the site's highest price.
    private const double RefillPenaltyShare = 0.01;

    private readonly Battery _battery;
    private readonly PlanContext _context;
    private readonly double _capacityKwh;
    private readonly double _startSoc;
    private readonly bool _startsOutside;
    private readonly bool[] _usesLowerFloor;
    private readonly int _firstOutage;

    public SocWindow(Battery battery, PlanContext context, double capacityKwh, double startSoc)
    {
        _battery = battery;
        _context = context;
        _capacityKwh = capacityKwh;
        _startSoc = startSoc;

        var startsRun = context.Window.Start == context.Site.Time.Start;
        _startsOutside = battery.SocOutsideWindow(startSoc) > (startsRun ? 0 : ToleranceSoc);

        var hasLowerFloor = battery.FloorSoc(isOutage: true) < battery.SocMin;
        bool IsOutage(int period) => context.Site.ActiveFault(FaultKind.Outage, context.Periods.At(period)) is not null;
        _usesLowerFloor = context.EachPeriod(period => hasLowerFloor && IsOutage(period));
        _firstOutage = _usesLowerFloor.TakeWhile(uses => !uses).Count();
    }

    public double CeilingKwh => Math.Max(_battery.SocMax, _startSoc) * _capacityKwh;

    /// <summary>The least energy that it can have at the end of a period.</summary>
    public double LowestKwh(int period) =>
        Math.Min(_battery.FloorSoc(isOutage: period >= _firstOutage), _startSoc) * _capacityKwh;

    /// <summary>Whether it can be below its SoC window when a period begins.</summary>
    public bool MayStartBelow(int period) => period > _firstOutage || (_startsOutside && _startSoc < _battery.SocMin);

    /// <summary>
    /// Adds the rows for the end of a period. Returns how far it is below its window then, if it can be.
    /// </summary>
    public Var? AddRows(StorePowers powers, Var stored)
    {
        var period = powers.Period;
        if (_startsOutside && _startSoc > _battery.SocMax)
        {
            var above = AddOutside(period, CeilingKwh - (_battery.SocMax * _capacityKwh), furtherOut: powers.Charge);
            _context
                .Model.AtMost(Named("battery_band", period), _battery.SocMax * _capacityKwh)
                .Plus(stored)
                .Minus(above);
        }

        if (_usesLowerFloor[period] || !MayStartBelow(period))
            return null;

        var floorKwh = _battery.SocMin * _capacityKwh;
        var below = AddOutside(period, floorKwh - LowestKwh(period), furtherOut: powers.Discharge.GetValueOrDefault());
        _context.Model.AtLeast(Named("battery_floor", period), floorKwh).Plus(stored).Plus(below);
        return below;
    }

    /// <summary>Time outside the window has a cost, though never enough to exceed the grid's limit for.</summary>
    private Var AddOutside(int period, double maxKwh, Var furtherOut)
    {
        var penalties = _context.Site.Penalties;
        var planHours = _context.Periods.Start.HoursUntil(_context.Periods.End);
        var penaltyPerKwhHour = _startsOutside
            ? penalties.FinalCharge / planHours
            : RefillPenaltyShare * penalties.Shortfall;

        var outside = _context.Model.AddSlack(
            Named("battery_outside", period),
            penaltyPerKwhHour * _context.Hours(period),
            upper: maxKwh
        );
        _context.Model.NeverBoth(Named("battery_back_to_band", period), furtherOut, outside, firstGivesWay: true);
        return outside;
    }

    private Label Named(string name, int period) => new(name, _battery.Id, period);
}
