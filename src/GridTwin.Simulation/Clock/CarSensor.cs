namespace GridTwin.Simulation;

/// <summary>
/// Shows one car to the controller, in its car park as the twin describes it. No meter shows the true taper, minimum
/// and efficiency of that car park.
/// </summary>
internal sealed class CarSensor
{
    private readonly ParkedCar _knownCar;
    private CarState _reported;
    private CarState _known;
    private CarState _shown;

    public CarSensor(CarState reported, CarPark knownPark)
    {
        _knownCar = new ParkedCar(reported.Id, knownPark, reported.Charger, reported.Session);
        _reported = reported;
        _known = AsKnown(reported);
        _shown = _known;
    }

    /// <summary>The state that the car reported some hours ago, as it is now.</summary>
    public CarState Read(CarState reported, double hours)
    {
        if (!ReferenceEquals(reported, _reported))
        {
            _reported = reported;
            _known = AsKnown(reported);
        }

        // Only for a car that takes nothing does the true car park have a say in what its limit becomes.
        var mayRegainPower = reported is { MaxKw: 0, StoredKw: < 0 };
        _shown = mayRegainPower ? AsKnown((CarState)reported.After(hours)) : (CarState)_known.After(hours);
        return _shown;
    }

    /// <summary>Whether a new state has the charge and the limits that were last shown.</summary>
    public bool DiffersOnlyInFlow(CarState reported) =>
        reported.StoredKwh == _shown.StoredKwh && reported.MinKw == _shown.MinKw && reported.MaxKw == _shown.MaxKw;

    private CarState AsKnown(CarState car) => car with { Car = _knownCar };
}
