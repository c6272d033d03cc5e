namespace GridTwin.Control;

/// <summary>How a policy's arrays are read and filled.</summary>
/// <param name="Project">Whether actions are corrected so that the site keeps to its limits.</param>
/// <param name="UntilTarget">Whether cars and vehicles stop by themselves at their targets.</param>
/// <param name="ForecastSteps">The length of each forecast. Null is a day, or the whole run if that is shorter.</param>
internal sealed record ArraySettings(bool Project, bool UntilTarget, int? ForecastSteps);
