namespace GridTwin.Model;

/// <summary>
/// A fault as the twin states it. It either happens at a set time with some probability, or starts at random within
/// some hours of the day.
/// </summary>
/// <param name="Pattern">The fault, apart from its time and size.</param>
/// <param name="At">The set time. Null for a fault that starts at random.</param>
/// <param name="Rate">The probability of a fault at a set time, or else the mean number of faults a day.</param>
/// <param name="FromHour">The earliest random start, on the local clock.</param>
/// <param name="ToHour">The latest random start.</param>
/// <param name="Hours">How long it lasts.</param>
/// <param name="Size">In the unit of its kind's size.</param>
internal sealed record FaultRisk(
    Fault Pattern,
    Instant? At,
    double Rate,
    double FromHour,
    double ToHour,
    Distribution Hours,
    Distribution Size
);
