using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>What a run says of the drivers who left short.</summary>
/// <param name="expected">The site as the twin expects it.</param>
internal sealed class DriverFindings(Site expected)
{
    private readonly Wording _words = new(expected);

    /// <summary>
    /// A clause that ends a sentence about the driver's shortfall. Only a proven cause gets "because".
    /// </summary>
    public string Reason(ShortDriver driver)
    {
        var stay = Text.RoundedSpan(driver.Stay.Duration);
        var lasting = Text.RoundedSpan(driver.CauseLasts);
        var ofStay = driver.CauseLasts >= driver.Stay.Duration ? "the whole stay" : $"{lasting} of a stay of {stay}";
        return driver.Cause switch
        {
            ShortfallCause.TurnedAway => $"because no {(driver.Fault is null ? "" : "working ")}charger is free",
            ShortfallCause.TripTooLong => $"because a trip of {Wording.Kwh(driver.NeededKwh)} is beyond the battery",
            ShortfallCause.StayTooShort => $"because the stay of {stay} is too short even at full power",
            ShortfallCause.Tripped => $"after {driver.Supply?.Id} has tripped for {ofStay}",
            ShortfallCause.Understated => $"after asking for only {Wording.Kwh(driver.Session?.StatedKwh ?? 0)}",
            ShortfallCause.LeftEarly => $"after leaving {lasting} earlier than stated",
            ShortfallCause.Fault => $"after a fault ({driver.Fault?.Kind.Name}) during {ofStay}",
            ShortfallCause.ScarceSupply => $"with {driver.Supply?.Id} at or near its limit for {ofStay}",
            _ => Surprise(driver) ?? $"although the stay of {stay} is long enough for more",
        };
    }

    /// <summary>For drivers who are short for one cause, the worst served first.</summary>
    public Finding Of(IReadOnlyList<ShortDriver> alike)
    {
        var worst = alike[0];
        var isTurnedAway = worst.Cause == ShortfallCause.TurnedAway;
        var time = _words.Time(worst.Violation.Start);
        var needed = $"the {Wording.Kwh(worst.NeededKwh)} needed";
        var story = isTurnedAway
            ? $"is turned away at {time} without {needed}, {Reason(worst)}"
            : $"lacks {Wording.Amount(worst.ShortfallKwh)} of {needed} at {time}, {Reason(worst)}";

        var total = Wording.Kwh(alike.Sum(driver => driver.ShortfallKwh));
        var text =
            alike.Count == 1
                ? $"The driver of {worst.Violation.Asset} {story}."
                : $"{alike.Count} drivers {Fate(worst.Cause)}, and miss {total} in all. "
                    + $"The worst served, {worst.Violation.Asset}, {story}.";
        return new Finding(alike.Max(Severities.Of), text) { Target = "power", Period = worst.Stay };
    }

    public DisplayTable Table(IReadOnlyList<ShortDriver> drivers, int maxRows)
    {
        var note = drivers.Count > maxRows ? $"These are {maxRows} of {drivers.Count}. All are in summary.json." : "";
        string[] headings = ["Car", "Short by", "Severity", "Left", "Why"];
        return new DisplayTable(
            "Worst-served drivers",
            headings,
            [.. drivers.Take(maxRows).Select(RowOf)],
            note,
            headings.Length
        );
    }

    private static string Fate(ShortfallCause cause) =>
        cause switch
        {
            ShortfallCause.TurnedAway => "are turned away",
            ShortfallCause.TripTooLong => "have trips beyond their batteries",
            ShortfallCause.StayTooShort => "stay too briefly",
            ShortfallCause.Tripped => "lose their supply to a trip",
            ShortfallCause.Understated => "ask for too little",
            ShortfallCause.LeftEarly => "leave early",
            ShortfallCause.Fault => "wait through a fault",
            ShortfallCause.ScarceSupply => "share a supply that is at or near its limit",
            _ => "are given too little",
        };

    /// <summary>How a car departs from its booking, if by enough to matter.</summary>
    private string? Surprise(ShortDriver driver)
    {
        var park = expected.Assets.OfType<CarPark>().FirstOrDefault(each => each.Id == driver.Asset.Id);
        if (driver.Session is not { } actual || park is not { KnownAhead: true, Pattern: null })
            return null;
        if (park.Sessions.FirstOrDefault(session => session.Id == actual.Id) is not { } booked)
            return "after coming unannounced";

        var extraKwh = actual.NeededKwh - booked.NeededKwh;
        if (extraKwh >= ShortDrivers.MainShare * driver.ShortfallKwh)
            return $"after needing {Wording.Kwh(extraKwh)} more than booked";

        var late = actual.Arrival - booked.Arrival;
        return ShortDrivers.Explains(driver, late)
            ? $"after arriving {Text.RoundedSpan(late)} later than booked"
            : null;
    }

    private DisplayTable.Row RowOf(ShortDriver driver)
    {
        var share = driver.NeededKwh > 0 ? $" ({Wording.Percent(driver.ShortfallKwh / driver.NeededKwh)})" : "";
        string[] cells =
        [
            driver.Violation.Asset,
            Wording.Kwh(driver.ShortfallKwh) + share,
            Finding.LabelOf(Severities.Of(driver)),
            _words.Time(driver.Violation.Start),
            Wording.Capitalised(Reason(driver)),
        ];
        return new DisplayTable.Row(cells, Span: driver.Stay);
    }
}
