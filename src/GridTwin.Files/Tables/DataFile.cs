namespace GridTwin.Files;

/// <summary>What a table cannot always tell by itself. <paramref name="HowToState"/> says where a setting and its value go.</summary>
internal sealed record TableFormat(DateTimeZone SiteZone, DateTimeZone? Zone, DateOrder? DateOrder, char? DecimalMark, Func<string, string, string> HowToState)
{
    public static readonly (string Word, DateOrder? Value)[] DateOrders = [("dmy", Files.DateOrder.DayFirst), ("mdy", Files.DateOrder.MonthFirst)];
    public static readonly (string Word, char? Value)[] DecimalMarks = [("point", '.'), ("comma", ',')];

    public string Choose(string setting, string first, string second) => $"Add {HowToState(setting, first)} or {HowToState(setting, second)}.";
}

/// <summary>A table that a twin refers to, with the keys that every such reference takes.</summary>
internal sealed record DataFile(Field File, Field? Where, TableFormat Format, Duration Shift)
{
    public static DataFile Read(Section section, ReadContext context) => new(
        section.Required("file"),
        section.Optional("where"),
        new(
            context.Time.Zone,
            section.Optional("zone")?.AsZone(),
            section.Optional("date_order")?.AsChoice(TableFormat.DateOrders),
            section.Optional("decimal")?.AsChoice(TableFormat.DecimalMarks),
            (setting, value) => $"'{setting}: {value}' beside 'file'"),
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
