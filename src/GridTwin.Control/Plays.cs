namespace GridTwin.Control;

/// <summary>Why a controller is being played. Only the main play is the run that was asked for.</summary>
internal static class Plays
{
    public const string Main = "main";

    /// <summary>On the planner's view of the site, to stand in for the plan of a controller that makes none.</summary>
    public const string Ideal = "ideal";

    /// <summary>With breakers and fuses that never trip, to tell what a trip has cost.</summary>
    public const string NoTrips = "no_trips";

    /// <summary>As the controller that <c>--baseline</c> names, to compare the run with.</summary>
    public const string Baseline = "baseline";

    /// <summary>With some causes of deviation switched off, to tell what each has cost.</summary>
    public const string Explain = "explain";
}
