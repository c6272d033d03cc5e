namespace GridTwin.Planning;

/// <summary>Energy that a car can add to its battery, at one price, by changing one of its powers.</summary>
/// <param name="PricePerKwh">What each stored kWh costs.</param>
/// <param name="Kwh">How much is still on offer.</param>
/// <param name="Power">The power that changes.</param>
/// <param name="KwPerKwh">How far that power changes for each stored kWh.</param>
internal record struct EnergyOffer(double PricePerKwh, double Kwh, Var Power, double KwPerKwh);

/// <summary>
/// The state of a car's dynamic program: the least cost of each level of stored energy after the periods so far.
/// That cost is convex and piecewise linear, so it is held as the lowest level and a list of offers of more energy,
/// cheapest first. Accepting an offer writes the change of its power to the array of values.
/// </summary>
internal ref struct EnergyCostCurve
{
    private readonly Span<EnergyOffer> _offers;
    private readonly double[] _values;

    // The open offers are those from _first up to, but not including, _end.
    private int _first;
    private int _end;
    private double _offeredKwh;

    /// <param name="buffer">Has room for all the offers that will be added.</param>
    /// <param name="startKwh">The energy before the first period.</param>
    /// <param name="values">Receives the powers, by variable.</param>
    public EnergyCostCurve(Span<EnergyOffer> buffer, double startKwh, double[] values)
    {
        _offers = buffer;
        _values = values;
        StoredKwh = startKwh;
    }

    /// <summary>The energy in the battery if no further offer is accepted.</summary>
    public double StoredKwh { get; private set; }

    /// <summary>The power starts at zero, and the offer is to raise it.</summary>
    public void AddCharging(Var charge, double maxKw, double kwhPerKw, double costPerKw)
    {
        _values[charge.Index] = 0;
        Insert(new EnergyOffer(costPerKw / kwhPerKw, maxKw * kwhPerKw, charge, KwPerKwh: 1 / kwhPerKw));
    }

    /// <summary>The power starts at its maximum, and the offer is to lower it.</summary>
    public void AddDischarging(Var discharge, double maxKw, double kwhPerKw, double costPerKw)
    {
        _values[discharge.Index] = maxKw;
        StoredKwh -= maxKw * kwhPerKw;
        Insert(new EnergyOffer(-costPerKw / kwhPerKw, maxKw * kwhPerKw, discharge, KwPerKwh: -1 / kwhPerKw));
    }

    /// <summary>Accepts offers until the battery holds this much, or none is left below this price.</summary>
    public void AcceptCheapest(double untilKwh, double belowPrice)
    {
        while (_first < _end && StoredKwh < untilKwh && _offers[_first].PricePerKwh < belowPrice)
        {
            ref var cheapest = ref _offers[_first];
            var acceptedKwh = Math.Min(untilKwh - StoredKwh, cheapest.Kwh);
            _values[cheapest.Power.Index] += acceptedKwh * cheapest.KwPerKwh;
            StoredKwh += acceptedKwh;
            cheapest.Kwh -= acceptedKwh;
            _offeredKwh -= acceptedKwh;
            if (cheapest.Kwh > 0)
                return;
            _first++;
        }
    }

    /// <summary>Withdraws offers until accepting all the rest would not exceed the ceiling.</summary>
    public void DropDearest(double ceilingKwh)
    {
        while (_first < _end)
        {
            var excessKwh = StoredKwh + _offeredKwh - ceilingKwh;
            if (excessKwh <= 0)
                return;

            ref var dearest = ref _offers[_end - 1];
            var droppedKwh = Math.Min(excessKwh, dearest.Kwh);
            dearest.Kwh -= droppedKwh;
            _offeredKwh -= droppedKwh;
            if (dearest.Kwh > 0)
                return;
            _end--;
        }
    }

    private void Insert(EnergyOffer offer)
    {
        var position = _end;
        while (position > _first && _offers[position - 1].PricePerKwh > offer.PricePerKwh)
        {
            _offers[position] = _offers[position - 1];
            position--;
        }

        _offers[position] = offer;
        _end++;
        _offeredKwh += offer.Kwh;
    }
}
