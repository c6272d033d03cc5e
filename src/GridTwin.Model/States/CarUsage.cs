namespace GridTwin.Model;

/// <summary>How a car has been used in its stay so far.</summary>
/// <param name="Direction">1 if it last charged, −1 if it last discharged, and 0 before either.</param>
/// <param name="Reversals">How often it has changed between charging and discharging.</param>
/// <param name="ActiveSteps">The number of steps in which any power flowed.</param>
internal readonly record struct CarUsage(int Direction, int Reversals, int ActiveSteps);
