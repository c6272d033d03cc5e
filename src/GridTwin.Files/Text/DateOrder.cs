namespace GridTwin.Files;

/// <summary>The order in which a file writes the day and the month.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,

    /// <summary>Dates start with the year, and are taken as they are written.</summary>
    YearFirst,

    /// <summary>Some tool has swapped day and month wherever the day is 12 or less.</summary>
    Swapped,
}
