namespace GridTwin.Model;

/// <summary>
/// A battery's ageing law in a form that a linear program can hold. Cycle ageing is convex and piecewise linear in a
/// cycle's depth, and calendar ageing is linear in the state of charge. A cycle counts as if it took place in the
/// harshest part of the SoC window and at full power, so that no plan cycles the battery at a loss.
/// </summary>
internal sealed class LinearAgeing
{
    private readonly Battery _battery;
    private readonly Ageing _ageing;

    // Both laws are steepest at first, so their rates are means over the run, with one cycle a day.
    private readonly double _days;

    public LinearAgeing(Battery battery, Ageing ageing, TimeGrid run)
    {
        _battery = battery;
        _ageing = ageing;
        _days = Math.Max(1, (run.End - run.Start).TotalDays);
        FadePerKwhBeyond = SegmentRates();

        var window = battery.SocMax - battery.SocMin;
        var atFloor = CalendarFadePerHour(battery.SocMin);
        FadePerKwhHour = window > 0 ? (CalendarFadePerHour(battery.SocMax) - atFloor) / window : 0;
        EmptyFadeKwhPerHour = (atFloor - (FadePerKwhHour * battery.SocMin)) * battery.CapacityKwh;
    }

    /// <summary>
    /// For each segment of <see cref="CycleMemory"/>, the kWh of capacity lost for each kWh moved beyond its depth.
    /// </summary>
    public IReadOnlyList<double> FadePerKwhBeyond { get; }

    /// <summary>The kWh of capacity that each stored kWh adds to an hour's calendar ageing.</summary>
    public double FadePerKwhHour { get; }

    /// <summary>The rest of an hour's calendar ageing, which does not depend on the stored energy.</summary>
    public double EmptyFadeKwhPerHour { get; }

    public double CostPerKwhFaded => _ageing.CostPerKwhFaded;

    /// <summary>What it costs to move one more kWh into or out of the cells at the end of the deepest swing.</summary>
    public double DeepSwingCostPerKwh => CostPerKwhFaded * FadePerKwhBeyond.Sum();

    private double StartShare => Ageing.RemainingShare(_ageing.PastCalendarLoss, _ageing.PastCycleLoss);

    /// <summary>The capacity lost while the state of charge moves steadily from one value to another.</summary>
    public double FadeKwh(CycleMemory memory, double fromSoc, double toSoc, double hours)
    {
        var meanKwh = (fromSoc + toSoc) / 2 * _battery.CapacityKwh;
        var fadeKwh = (EmptyFadeKwhPerHour + (FadePerKwhHour * meanKwh)) * hours;
        foreach (var (segment, fadePerKwh) in FadePerKwhBeyond.Index())
            fadeKwh += fadePerKwh * memory.Beyond(segment, toSoc - fromSoc) * _battery.CapacityKwh;
        return fadeKwh;
    }

    /// <summary>Each segment's rate is what its slope adds to the slope before it.</summary>
    private double[] SegmentRates()
    {
        var depths = CycleMemory.Depths;
        var window = _battery.SocMax - _battery.SocMin;
        var rates = new double[depths.Count];
        var slopeSoFar = 0.0;
        for (var segment = 0; segment < depths.Count && depths[segment] < window; segment++)
        {
            var from = depths[segment];
            var to = segment + 1 < depths.Count ? Math.Min(depths[segment + 1], window) : window;
            var slope = (HalfCycleFade(to) - HalfCycleFade(from)) / (to - from);
            rates[segment] = Math.Max(0, slope - slopeSoFar);
            slopeSoFar += rates[segment];
        }

        return rates;
    }

    /// <summary>The share of today's capacity that one swing of this depth takes.</summary>
    private double HalfCycleFade(double depth)
    {
        var cRate = _battery.RatingKw / _battery.CapacityKwh;
        var atBottom = _ageing.Law.Cycling(depth, _battery.SocMin + (depth / 2), cRate);
        var atTop = _ageing.Law.Cycling(depth, _battery.SocMax - (depth / 2), cRate);

        var lossBefore = _ageing.PastCycleLoss;
        var lossAfter = AgeingLaw.LossAfter(
            lossBefore,
            Math.Max(atBottom, atTop),
            _days * depth,
            AgeingLaw.CycleExponent
        );
        var halfCycles = 2 * _days;
        return (lossAfter - lossBefore) / halfCycles / StartShare;
    }

    /// <summary>The share of today's capacity that an hour at this state of charge takes.</summary>
    private double CalendarFadePerHour(double soc)
    {
        var rate = _ageing.Law.Calendar(soc, _ageing.TemperatureK);
        var lossBefore = _ageing.PastCalendarLoss;
        var lossAfter = AgeingLaw.LossAfter(lossBefore, rate, _days, _ageing.Law.CalendarExponent);
        return (lossAfter - lossBefore) / (_days * NodaConstants.HoursPerDay) / StartShare;
    }
}
