namespace GridTwin.Files;

/// <summary>The conventions that a table does not always show. Those that the user has not stated are null.</summary>
/// <param name="SiteZone">The zone of times for which nothing else gives one.</param>
/// <param name="Zone">The zone of times without an offset.</param>
/// <param name="DateOrder">The order of day and month.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="HowToState">Spells a setting and its value for a message, as a key or as an option.</param>
internal sealed record TableFormat(
    DateTimeZone SiteZone,
    DateTimeZone? Zone,
    DateOrder? DateOrder,
    char? DecimalMark,
    Func<string, string, string> HowToState
)
{
    public static readonly (string Word, DateOrder? Value)[] DateOrders =
    [
        ("dmy", Files.DateOrder.DayFirst),
        ("mdy", Files.DateOrder.MonthFirst),
        ("ymd", Files.DateOrder.YearFirst),
        ("swapped", Files.DateOrder.Swapped),
    ];

    public static readonly (string Word, char? Value)[] DecimalMarks = [("point", '.'), ("comma", ',')];

    /// <summary>The zone that the file's publisher uses. It holds if neither the user nor the file gives one.</summary>
    public DateTimeZone? PublisherZone { get; init; }

    /// <summary>The publisher's order of day and month. It holds if neither the user nor the file gives one.</summary>
    public DateOrder? PublisherDateOrder { get; init; }

    /// <summary>A format about which the user has said nothing, with UTC as the site's zone.</summary>
    public static TableFormat Unstated(Func<string, string, string> howToState) =>
        new(DateTimeZone.Utc, Zone: null, DateOrder: null, DecimalMark: null, howToState);

    /// <summary>The fix for a message that asks the user to choose between two values of a setting.</summary>
    public string AskToChoose(string setting, string first, string second) =>
        $"Add {HowToState(setting, first)} or {HowToState(setting, second)}.";
}
