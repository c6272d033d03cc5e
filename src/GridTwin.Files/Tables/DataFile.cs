namespace GridTwin.Files;

/// <summary>A table that a twin refers to, with the keys that every such reference takes.</summary>
internal sealed record DataFile(Field File, Field? Where, DateTimeZone? Zone, DateTimeZone SiteZone, DateOrder? DateOrder, char? DecimalMark, Duration Shift)
{
    public static DataFile Read(Section section, ReadContext context) => new(
        section.Required("file"),
        section.Optional("where"),
        section.Optional("zone")?.AsZone(),
        context.Time.Zone,
        section.Optional("date_order")?.AsChoice<DateOrder?>(("dmy", Files.DateOrder.DayFirst), ("mdy", Files.DateOrder.MonthFirst)),
        section.Optional("decimal")?.AsChoice<char?>(("point", '.'), ("comma", ',')),
        section.Optional("shift")?.AsSignedDuration() ?? Duration.Zero);

    /// <summary>The rows that pass <c>where</c>.</summary>
    public Table Open(ReadContext context)
    {
        var table = context.OpenTable(File);
        foreach (var (name, field) in Where?.AsNamed() ?? [])
        {
            var column = table.Column(name, field.Place);
            var wanted = field.AsText() ?? "";
            var rows = table.Rows.Where(row => row[column].Equals(wanted, StringComparison.OrdinalIgnoreCase)).ToList();
            if (rows.Count == 0)
                throw new InputException(field.Place, $"No row of {table.File.Name} has {Spelling.Quote(wanted)} in {Spelling.Quote(name)}.", Spelling.Suggest(wanted, [.. table.Rows.Select(row => row[column]).Distinct().Take(30)]));
            table = table with { Rows = rows };
        }

        return table;
    }
}
