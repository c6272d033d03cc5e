namespace GridTwin.Files;

/// <summary>A table that a twin refers to, with the keys that every such reference takes.</summary>
internal sealed record DataFile(
    Field File,
    TableChoice Choice,
    List<RowFilter> Where,
    TableFormat Format,
    Duration Shift
)
{
    public static DataFile Read(Section section, ReadContext context)
    {
        var source = ReadUntimed(section.Required("file"), section, context);
        var format = source.Format with
        {
            Zone = section.Optional("zone")?.AsZone(),
            DateOrder = section.Optional("date_order")?.AsChoice(TableFormat.DateOrders),
        };
        var shift = section.Optional("shift")?.AsSignedDuration() ?? Duration.Zero;
        return source with { Format = format, Shift = shift };
    }

    /// <summary>Reads the keys of a table that holds no times.</summary>
    public static DataFile ReadUntimed(Field file, Section section, ReadContext context)
    {
        var choice = TableChoice.Read(section, context);
        var where = section.Optional("where")?.AsNamed() ?? [];
        var filters = where.ConvertAll(entry => RowFilter.Read(entry.Key, entry.Value));
        var decimalMark = section.Optional("decimal")?.AsChoice(TableFormat.DecimalMarks);
        var format = new TableFormat(context.Zone, Zone: null, DateOrder: null, decimalMark, context.HowToState);
        return new DataFile(file, choice, filters, format, Shift: Duration.Zero);
    }

    /// <summary>The table, with only the rows that match <c>where</c>.</summary>
    public Table Open(ReadContext context) => Filter(context.OpenTable(File, Choice));

    public Table Filter(Table table) => Where.Aggregate(table, (filtered, filter) => filter.Apply(filtered));
}
