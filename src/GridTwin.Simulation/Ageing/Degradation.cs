namespace GridTwin.Simulation;

/// <summary>
/// Follows a battery's state of charge, and adds up the capacity lost to calendar ageing and to cycling. Cycles are
/// found by rainflow counting, and each loss is carried across changes of stress by the equivalent-age method.
/// </summary>
internal sealed class Degradation
{
    private const double MaxLoss = 0.95;
    private const double ZeroCelsiusK = 273.15;

    // The battery's life before the run is taken to have been an ordinary one.
    private const double PastSoc = 0.5;
    private const double PastTemperatureC = 25;
    private const double PastDepth = 0.8;
    private const double PastCRate = 0.5;

    private readonly AgeingLaw _law;
    private readonly Rainflow _rainflow;
    private readonly double _temperatureK;
    private readonly double _startLoss;
    private double _calendarLoss;
    private double _cycleLoss;
    private double _soc;
    private double _socThroughput;
    private double _workingHours;

    public Degradation(Ageing ageing, double soc)
    {
        _law = ageing.Chemistry == Chemistry.Lfp ? AgeingLaw.Lfp : AgeingLaw.Nmc;
        _rainflow = new Rainflow(soc);
        _soc = soc;
        _temperatureK = ageing.TemperatureC + ZeroCelsiusK;

        var pastCalendarRate = _law.Calendar(PastSoc, PastTemperatureC + ZeroCelsiusK);
        _calendarLoss = pastCalendarRate * Math.Pow(ageing.Age.TotalDays, _law.CalendarExponent);
        _cycleLoss = _law.Cycling(PastDepth, PastSoc, PastCRate) * Math.Sqrt(ageing.FullCycles);
        _startLoss = Loss;
    }

    /// <summary>Capacity as a share of that at the run's start.</summary>
    public double Health => (1 - Loss) / (1 - _startLoss);

    private double Loss => Math.Min(MaxLoss, _calendarLoss + _cycleLoss);

    public void Advance(double hours, double newSoc, bool isWorking, double warmerC = 0)
    {
        var calendarRate = _law.Calendar((_soc + newSoc) / 2, _temperatureK + warmerC);
        var days = hours / NodaConstants.HoursPerDay;
        _calendarLoss = LossAfter(_calendarLoss, calendarRate, days, _law.CalendarExponent);

        if (isWorking)
        {
            _socThroughput += Math.Abs(newSoc - _soc);
            _workingHours += hours;
            AddCycleLoss(_rainflow.Add(newSoc));
        }

        _soc = newSoc;
    }

    /// <summary>Counts the half cycles that are still open at the end of the run.</summary>
    public void Finish() => AddCycleLoss(_rainflow.Residue());

    /// <summary>Continues from the age at which the present rate would have caused the loss so far.</summary>
    private static double LossAfter(double lossSoFar, double rate, double addedAge, double exponent)
    {
        var equivalentAge = Math.Pow(lossSoFar / rate, 1 / exponent);
        return rate * Math.Pow(equivalentAge + addedAge, exponent);
    }

    private void AddCycleLoss(List<Cycle> cycles)
    {
        foreach (var cycle in cycles)
        {
            var meanCRate = _socThroughput / _workingHours;
            var rate = _law.Cycling(cycle.Range, cycle.Mean, meanCRate);
            var fullCycles = cycle.Count * cycle.Range;
            _cycleLoss = LossAfter(_cycleLoss, rate, fullCycles, AgeingLaw.CycleExponent);
        }
    }
}
