namespace GridTwin.Planning;

internal sealed class LoadFormulation : IFormulation
{
    private readonly Load _load;
    private readonly PlanContext _context;
    private readonly double[] _naturalKw;
    private readonly Var?[] _raise;
    private readonly Var?[] _lower;
    private readonly Var?[] _shed;

    public LoadFormulation(Load load, PlanContext context)
    {
        (_load, _context) = (load, context);
        _naturalKw = load.DemandKw.Means(context.Window);
        _raise = context.EachStep(step => Move("load_raise", step, 1));
        _lower = context.EachStep(step => Move("load_lower", step, -1));
        _shed = context.EachStep(Shed);
        foreach (var (step, kw) in _naturalKw.Index())
            context.BusOf(load).DrawFixed(step, kw * context.BusFactor(load, load.Id, step, Math.Sign(kw)));
        if (load.ShiftableFraction > 0 && !context.AreDecisionsMade)
            AddDailyBalance();
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        draft.SetPoints[_load.Id] = new(
            0,
            _context.EachStep<SetPoint?>(step =>
            {
                var (shiftKw, shedKw) = (values[_raise[step]] - values[_lower[step]], values[_shed[step]]);
                draft.AddPower(_load, step, _naturalKw[step] + shiftKw - shedKw);
                draft.Add(_load, Quantity.UnservedKwh, step, shedKw * _context.Hours);
                draft.AddBreach(_load.Id, step, Load.Unserved(shedKw));
                return shiftKw == 0 && shedKw == 0 ? null : new SetPoint(shiftKw, ShedKw: shedKw);
            })
        );
    }

    private double RoomKw(int step) => _load.ShiftableFraction * Math.Max(0, _naturalKw[step]);

    private Var? Move(string name, int step, int sign) =>
        RoomKw(step) > 0 ? _context.Power(_load, new(name, _load.Id, step), RoomKw(step), sign, 0, sign) : null;

    private Var? Shed(int step)
    {
        var (mustBeServed, isBehindFeeder) = (
            _load.UnservedPenaltyPerKwh is null && _context.Site.Grid is not null,
            _context.Network.BusOf(_load) != _context.Network.MainBus
        );
        if (_naturalKw[step] <= 0 || (mustBeServed && !isBehindFeeder))
            return null;

        // A load that must be served gives way to its feeder's rating, but not to the grid's limit.
        var penalty = _load.PenaltyPerKwh(_context.Site.Penalties) * (mustBeServed ? 2 : 1);
        var shed = _context.Model.Slack(
            new("load_shed", _load.Id, step),
            penalty * _context.Hours,
            _naturalKw[step] + RoomKw(step)
        );
        _context.BusOf(_load).Draw(step, shed, -_context.BusFactor(_load, _load.Id, step, 1));
        if (RoomKw(step) > 0 && !_context.AreDecisionsMade)
        {
            _context
                .Model.AtMost(new("shed_limit", _load.Id, step), _naturalKw[step])
                .Plus(shed)
                .Plus(_lower[step])
                .Plus(_raise[step], -1);
        }

        return shed;
    }

    private void AddDailyBalance()
    {
        var shiftedKwh = _context.StateOf<LoadState>(_load)?.ShiftedTodayKwh ?? 0;
        foreach (var day in Enumerable.Range(0, _context.Window.Count).GroupBy(_context.Window.DateOf))
        {
            // What has been shifted today is taken back as far as the window allows.
            var roomKwh = day.Sum(RoomKw) * _context.Hours;
            var balance = _context.Model.Equal(
                new("shift_balance", _load.Id, day.First()),
                Math.Clamp(-shiftedKwh, -roomKwh, roomKwh)
            );
            foreach (var step in day)
                balance.Plus(_raise[step], _context.Hours).Plus(_lower[step], -_context.Hours);
            shiftedKwh = 0;
        }
    }
}
