namespace GridTwin.Api;

/// <summary>
/// All set-points from now on, with the same signs as in a schedule. Without a set-point, storage, generators and cars
/// idle, while loads and renewables run free.
/// </summary>
public sealed class SetPoints
{
    private const double MaxMagnitudeKw = 1e9;

    /// <summary>Set to false to be asked only at each step and when a car comes or goes.</summary>
    public bool Watch { get; set; } = true;

    internal Dictionary<string, SetPoint> Given { get; } = [];

    /// <summary>With <paramref name="untilTarget"/>, a car stops by itself at its driver's target.</summary>
    public SetPoints Set(string id, double powerKw, bool untilTarget = false)
    {
        if (double.IsNaN(powerKw) || Math.Abs(powerKw) > MaxMagnitudeKw)
            throw new ArgumentException($"The set-point of {id} must be a number from -1e9 to 1e9.");
        Given[id] = new SetPoint(powerKw, untilTarget);
        return this;
    }
}
