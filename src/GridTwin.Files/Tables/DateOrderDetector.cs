namespace GridTwin.Files;

/// <summary>
/// Decides whether dates like <c>6/7/2026</c> start with the day or the month. Each date with a number above 12 is a
/// vote. Every column of such dates takes part, so a departure on the 13th settles the arrivals too.
/// </summary>
internal static class DateOrderDetector
{
    private const int DecisiveLead = 20;

    public static DateOrder Detect(Table table, int column, TableFormat format)
    {
        if (!HasAmbiguousDates(table, column))
            return DateOrder.DayFirst;

        var (dayFirstLead, firstAffectedRow) = CountVotes(table);
        if (dayFirstLead != 0)
            return dayFirstLead > 0 ? DateOrder.DayFirst : DateOrder.MonthFirst;
        if (format.PublisherDateOrder is { } publisherOrder)
            return publisherOrder;
        if (firstAffectedRow is null)
            return DateOrder.DayFirst;

        throw new InputException(
            table.At(firstAffectedRow),
            $"The date {Spelling.Quote(firstAffectedRow[column])} could start with the day or with the month.",
            format.AskToChoose("date_order", "dmy", "mdy")
        );
    }

    /// <summary>The votes for day first less those for month first, and the first row that the order affects.</summary>
    private static (int DayFirstLead, TableRow? FirstAffectedRow) CountVotes(Table table)
    {
        var columns = table.Columns(column => HasAmbiguousDates(table, column));
        var dayFirstLead = 0;
        TableRow? firstAffectedRow = null;
        foreach (var row in table.Rows)
        {
            foreach (var column in columns)
            {
                if (
                    WrittenTimestamp.Parse(row[column]) is not { IsOrderAmbiguous: true } date
                    || date.First == date.Second
                )
                {
                    continue;
                }
                firstAffectedRow ??= row;
                if (date.FirstMustBeDay)
                    dayFirstLead++;
                if (date.SecondMustBeDay)
                    dayFirstLead--;
            }

            if (Math.Abs(dayFirstLead) >= DecisiveLead)
                break;
        }

        return (dayFirstLead, firstAffectedRow);
    }

    private static bool HasAmbiguousDates(Table table, int column) =>
        table.MostCellsMatch(column, cell => WrittenTimestamp.Parse(cell) is { IsOrderAmbiguous: true });
}
