namespace GridTwin.Simulation;

/// <summary>Follows a battery's state of charge, and adds up the capacity that time and cycling take from it.</summary>
internal sealed class Degradation
{
    private const double MostLoss = 0.95;
    private const double ZeroCelsiusK = 273.15;
    private readonly AgeingLaw _law;
    private readonly Rainflow _rainflow;
    private readonly double _temperatureK;
    private readonly double _startLoss;
    private double _calendarLoss;
    private double _cycleLoss;
    private double _soc;
    private double _movedSoc;
    private double _workingHours;

    public Degradation(Ageing ageing, double soc)
    {
        _law = ageing.Chemistry == Chemistry.Lfp ? AgeingLaw.Lfp : AgeingLaw.Nmc;
        (_rainflow, _soc, _temperatureK) = (new(soc), soc, ageing.TemperatureC + ZeroCelsiusK);

        // Its life so far is taken to have been an ordinary one.
        _calendarLoss = _law.Calendar(0.5, 25 + ZeroCelsiusK) * Math.Pow(ageing.Age.TotalDays, _law.CalendarExponent);
        _cycleLoss = _law.Cycling(0.8, 0.5, 0.5) * Math.Sqrt(ageing.FullCycles);
        _startLoss = Loss;
    }

    /// <summary>Capacity as a share of that at the run's start.</summary>
    public double Health => (1 - Loss) / (1 - _startLoss);

    private double Loss => Math.Min(MostLoss, _calendarLoss + _cycleLoss);

    public void Pass(double hours, double newSoc, bool isWorking, double warmerC = 0)
    {
        _calendarLoss = Continue(
            _calendarLoss,
            _law.Calendar((_soc + newSoc) / 2, _temperatureK + warmerC),
            hours / NodaConstants.HoursPerDay,
            _law.CalendarExponent
        );
        if (isWorking)
            (_movedSoc, _workingHours) = (_movedSoc + Math.Abs(newSoc - _soc), _workingHours + hours);
        _soc = newSoc;
        if (isWorking)
            Count(_rainflow.Add(newSoc));
    }

    public void Finish() => Count(_rainflow.Residue());

    /// <summary>Goes on from the age at which the present stress would have caused the loss so far.</summary>
    private static double Continue(double loss, double rate, double more, double exponent) =>
        rate * Math.Pow(Math.Pow(loss / rate, 1 / exponent) + more, exponent);

    private void Count(List<Cycle> cycles)
    {
        foreach (var cycle in cycles)
        {
            _cycleLoss = Continue(
                _cycleLoss,
                _law.Cycling(cycle.Range, cycle.Mean, _movedSoc / _workingHours),
                cycle.Count * cycle.Range,
                0.5
            );
        }
    }
}
