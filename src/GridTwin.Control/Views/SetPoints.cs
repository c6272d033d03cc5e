namespace GridTwin.Api;

/// <summary>A controller of your own. Make a new one for each run.</summary>
public interface ISiteController
{
    /// <summary>Called at each step, and whenever something on the site changes; so possibly several times at one instant.</summary>
    SetPoints Decide(SiteView site);
}

/// <summary>All set-points from now on, in a schedule's signs. Without one, storage, generators and cars idle, while loads and renewables run free.</summary>
public sealed class SetPoints
{
    /// <summary>Set to false to be asked only at each step and when a car comes or goes.</summary>
    public bool Watch { get; set; } = true;

    internal Dictionary<string, SetPoint> Given { get; } = [];

    /// <summary>With <paramref name="untilTarget"/>, a car stops by itself at its driver's target.</summary>
    public SetPoints Set(string id, double powerKw, bool untilTarget = false)
    {
        if (!(Math.Abs(powerKw) <= 1e9))
            throw new ArgumentException($"The set-point of {id} is not a usable number.");
        Given[id] = new(powerKw, untilTarget);
        return this;
    }
}
