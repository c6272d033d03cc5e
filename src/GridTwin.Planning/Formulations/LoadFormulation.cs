namespace GridTwin.Planning;

/// <summary>A load. A share of its demand may be shifted within each day, and it may be shed at a penalty.</summary>
internal sealed class LoadFormulation : IFormulation
{
    // A load that must be served is shed to keep its feeder's rating, but not to keep the grid's limit.
    private const double MustServePenaltyFactor = 2;

    private readonly Load _load;
    private readonly PlanContext _context;
    private readonly double[] _demandKw;
    private readonly Var?[] _raise;
    private readonly Var?[] _lower;
    private readonly Var?[] _shed;

    public LoadFormulation(Load load, PlanContext context)
    {
        _load = load;
        _context = context;
        _demandKw = load.DemandKw.Means(context.Window);
        _raise = context.EachStep(step => AddShift("load_raise", step, BusDirection.Draw));
        _lower = context.EachStep(step => AddShift("load_lower", step, BusDirection.Supply));
        _shed = context.EachStep(AddShedding);
        AddDemand();
        if (load.ShiftableFraction > 0 && !context.AreDecisionsMade)
            AddDailyBalance();
    }

    private bool MustBeServed => _load.UnservedPenaltyPerKwh is null && _context.Site.Grid is not null;

    private bool IsBehindFeeder => _context.Network.BusOf(_load) != _context.Network.MainBus;

    public void Read(VariableValues values, PlanDraft draft)
    {
        var setPoints = new SetPoint?[_demandKw.Length];
        for (var step = 0; step < setPoints.Length; step++)
        {
            var shiftKw = values[_raise[step]] - values[_lower[step]];
            var shedKw = values[_shed[step]];
            draft.AddPower(_load, step, _demandKw[step] + shiftKw - shedKw);
            draft.Add(_load, Quantity.UnservedKwh, step, shedKw * _context.StepHours);
            draft.AddBreach(_load.Id, step, Load.UnservedBreach(shedKw));
            if (shiftKw != 0 || shedKw != 0)
                setPoints[step] = new SetPoint(shiftKw, ShedKw: shedKw);
        }

        draft.SetPoints[_load.Id] = new SetPointSeries(FirstStep: 0, setPoints);
    }

    private double ShiftableKw(int step) => _load.ShiftableFraction * Math.Max(0, _demandKw[step]);

    private Var? AddShift(string name, int step, BusDirection direction)
    {
        if (ShiftableKw(step) <= 0)
            return null;
        return _context.AddPower(
            new ControlledPower
            {
                Asset = _load,
                Label = Named(name, step),
                Direction = direction,
                MaxKw = ShiftableKw(step),
            }
        );
    }

    private Var? AddShedding(int step)
    {
        var canBeShed = !MustBeServed || IsBehindFeeder;
        if (_demandKw[step] <= 0 || !canBeShed)
            return null;

        var model = _context.Model;
        var penaltyPerKwh = _load.PenaltyPerKwh(_context.Site.Penalties) * (MustBeServed ? MustServePenaltyFactor : 1);
        var maxKw = _demandKw[step] + ShiftableKw(step);
        var shed = model.AddSlack(Named("load_shed", step), penaltyPerKwh * _context.StepHours, maxKw);
        _context.BusOf(_load).AddDraw(step, shed, -_context.BusFactor(_load, step, BusDirection.Draw));

        // No more can be shed than is left after shifting.
        if (ShiftableKw(step) > 0 && !_context.AreDecisionsMade)
            model.AtMost(Named("shed_limit", step), _demandKw[step]).Plus(shed).Plus(_lower[step]).Minus(_raise[step]);
        return shed;
    }

    private void AddDemand()
    {
        var bus = _context.BusOf(_load);
        foreach (var (step, kw) in _demandKw.Index())
            bus.AddFixedDraw(step, kw * _context.BusFactor(_load, step, BusDirections.Of(kw)));
    }

    /// <summary>The shifts of each day sum to zero. Those made earlier today are undone as far as possible.</summary>
    private void AddDailyBalance()
    {
        var hours = _context.StepHours;
        var alreadyShiftedKwh = _context.StateOf<LoadState>(_load)?.ShiftedTodayKwh ?? 0;
        var days = Enumerable.Range(0, _context.Window.Count).GroupBy(_context.Window.DateOf);
        foreach (var stepsOfDay in days)
        {
            var shiftableKwh = stepsOfDay.Sum(ShiftableKw) * hours;
            var netShiftKwh = Math.Clamp(-alreadyShiftedKwh, -shiftableKwh, shiftableKwh);
            var balance = _context.Model.Equal(Named("shift_balance", stepsOfDay.First()), netShiftKwh);
            foreach (var step in stepsOfDay)
                balance.Plus(_raise[step], hours).Minus(_lower[step], hours);
            alreadyShiftedKwh = 0;
        }
    }

    private Label Named(string name, int step) => new(name, _load.Id, step);
}
