using System.Runtime.InteropServices;

namespace GridTwin.Planning;

/// <summary>
/// All that a car can do in one period and one direction. Its power then follows from its energy before and after, so
/// each of its rows is a condition on those two energies, or a limit on its reserve. There is a
/// <see cref="MoveRegion"/> for each limit that can be the lowest.
/// </summary>
internal sealed class PeriodMoves
{
    private readonly List<MoveRegion> _regions = [];
    private readonly List<EnergyForm> _conditions = [];
    private readonly List<EnergyForm> _reserveLimits = [];

    private int _regionCount;
    private CarPeriodView _period;
    private KwhRange _before;
    private KwhRange _after;
    private EnergyForm _cost;
    private double _reserveCostPerKw;
    private double _storedKwhPerKw;

    public ReadOnlySpan<MoveRegion> Regions => CollectionsMarshal.AsSpan(_regions)[.._regionCount];

    /// <summary>Whether these moves include staying idle, at every energy.</summary>
    public bool IncludesIdle { get; private set; }

    /// <summary>Whether it is idle and earns nothing, so that the cost before equals that after.</summary>
    public bool ChangesNothing { get; private set; }

    /// <summary>Describes a period anew.</summary>
    /// <param name="period">The car's period.</param>
    /// <param name="direction">Whether it charges, discharges or is idle.</param>
    /// <param name="before">The energies that it can have before.</param>
    /// <param name="after">Those that it can have after.</param>
    /// <param name="keepsMinimum">Whether its power is at least its minimum.</param>
    public void Describe(
        CarPeriodView period,
        BusDirection direction,
        KwhRange before,
        KwhRange after,
        bool keepsMinimum
    )
    {
        _period = period;
        _before = before;
        _after = after;
        _regionCount = 0;
        _reserveCostPerKw = period.CostOf(period.Limits.Reserve);
        _storedKwhPerKw = period.StoredKwhPerKw(direction);
        var power = period.Power(direction);
        var maxKw = period.MaxKw(direction);
        var minKw = keepsMinimum ? period.MinKw(direction) : 0;
        var powerKw = power is null ? default : (EnergyForm.After - EnergyForm.Before) * (1 / _storedKwhPerKw);
        _cost = powerKw * period.CostOf(power);
        ChangesNothing = direction == BusDirection.None && _reserveCostPerKw >= 0;
        IncludesIdle = maxKw > 0 && minKw == 0;
        if (direction != BusDirection.None && maxKw <= 0)
            return;

        _conditions.Clear();
        if (direction == BusDirection.Draw)
            AddChargeRows(powerKw);
        if (direction == BusDirection.Supply)
            AddCondition(EnergyForm.After - EnergyForm.Of(period.Car.Limits.FloorKwh));
        FindReserveLimits(power, powerKw, maxKw);

        AddRegions(minKw, maxKw);
        if (direction == BusDirection.Draw && minKw > 0 && period.Car.Limits.TrickleFromKwh < after.ToKwh)
        {
            _conditions.Add(EnergyForm.After - EnergyForm.Of(period.Car.Limits.TrickleFromKwh));
            AddRegions(minKw: 0, maxKw: minKw);
        }
    }

    /// <summary>The reserve that is worth holding with a move.</summary>
    public double ReserveKw(double beforeKwh, double afterKwh)
    {
        var maxKw = _reserveLimits.Count > 0 ? double.PositiveInfinity : 0;
        foreach (var limit in _reserveLimits)
            maxKw = Math.Min(maxKw, limit.At(beforeKwh, afterKwh));
        return Math.Max(0, maxKw);
    }

    private void AddChargeRows(EnergyForm powerKw)
    {
        var rows = _period.Limits.ChargeRows;
        for (var row = rows.Start.Value; row < rows.End.Value; row++)
            AddCondition(_period.SlackOf(row, _period.Power(BusDirection.Draw), powerKw).Slack);
    }

    private void AddCondition(EnergyForm condition)
    {
        double WhenIdleAt(double kwh) => condition.At(kwh, kwh);

        _conditions.Add(condition);
        IncludesIdle &= Math.Min(WhenIdleAt(_before.FromKwh), WhenIdleAt(_before.ToKwh)) >= -2 * CostPieces.WideningKwh;
    }

    private void FindReserveLimits(Var? power, EnergyForm powerKw, double maxKw)
    {
        _reserveLimits.Clear();
        if (_reserveCostPerKw >= 0)
            return;

        var rows = _period.Limits.ReserveRows;
        for (var row = rows.Start.Value; row < rows.End.Value; row++)
        {
            var (slack, perKwHeld) = _period.SlackOf(row, power, powerKw);
            AddReserveLimit(slack * (-1 / perKwHeld), maxKw * _storedKwhPerKw);
        }
    }

    /// <summary>Of the limits on the energy before and after, one is always the lower in each direction.</summary>
    private void AddReserveLimit(EnergyForm limit, double fullGainKwh)
    {
        bool IsNeverNegative(EnergyForm form) =>
            form.DependsOnlyOnGain && Math.Min(form.At(0, 0), form.At(0, fullGainKwh)) >= -Tolerance.StoredKwh;

        for (var index = _reserveLimits.Count - 1; index >= 0; index--)
        {
            if (IsNeverNegative(limit - _reserveLimits[index]))
                return;
            if (IsNeverNegative(_reserveLimits[index] - limit))
                _reserveLimits.RemoveAt(index);
        }

        _reserveLimits.Add(limit);
    }

    private void AddRegions(double minKw, double maxKw)
    {
        // Below its floor, a car holds no reserve.
        var floorKwh = _period.Car.Limits.FloorKwh;
        var startsBelowFloor = _period.Car.StartKwh < floorKwh;
        if (_reserveLimits.Count == 0 || startsBelowFloor)
        {
            var before = _reserveLimits.Count == 0 ? _before : _before.Within(_before.FromKwh, floorKwh);
            Keep(NewRegion(_cost, before, minKw, maxKw));
        }

        foreach (var limit in _reserveLimits)
        {
            var before = _before.Within(floorKwh - CostPieces.WideningKwh, _before.ToKwh);
            var region = NewRegion(_cost + (limit * _reserveCostPerKw), before, minKw, maxKw);
            foreach (var other in _reserveLimits)
                region.Require(other - limit);
            Keep(region);
        }
    }

    private MoveRegion NewRegion(EnergyForm cost, KwhRange before, double minKw, double maxKw)
    {
        if (_regionCount == _regions.Count)
            _regions.Add(new MoveRegion());

        var gainKwh = EnergyForm.After - EnergyForm.Before;
        var region = _regions[_regionCount];
        region.Reset(cost, before, _after);
        region.Require(gainKwh - EnergyForm.Of(Math.Min(minKw * _storedKwhPerKw, maxKw * _storedKwhPerKw)));
        region.Require(EnergyForm.Of(Math.Max(minKw * _storedKwhPerKw, maxKw * _storedKwhPerKw)) - gainKwh);
        foreach (var condition in _conditions)
            region.Require(condition);
        return region;
    }

    private void Keep(MoveRegion region)
    {
        region.Close();
        if (!region.IsEmpty)
            _regionCount++;
    }
}
