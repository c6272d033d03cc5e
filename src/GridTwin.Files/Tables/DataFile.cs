namespace GridTwin.Files;

/// <summary>What a table cannot always tell by itself. <paramref name="HowToState"/> says where a setting and its value go.</summary>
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

    /// <summary>What the file's publisher is known to use. It holds where neither the user nor the file says otherwise.</summary>
    public DateTimeZone? PublishersZone { get; init; }

    public DateOrder? PublishersOrder { get; init; }

    public string Choose(string setting, string first, string second) =>
        $"Add {HowToState(setting, first)} or {HowToState(setting, second)}.";

    /// <summary>Null if the dates look right, or the user has said how they are.</summary>
    public Problem? SwappedDates(Table table, TimeColumn times) =>
        DateOrder is null && times.SignOfSwappedDates() is { } row
            ? new(
                table.At(row),
                $"Day and month look swapped wherever the day is 12 or less: at {Spelling.Quote(times.TextOf(row))} the dates leap by weeks, and swapped back they run on.",
                $"Add {HowToState("date_order", "swapped")} to swap them back, or {HowToState("date_order", "ymd")} to take them as written."
            )
            : null;
}

/// <summary>A table that a twin refers to, with the keys that every such reference takes.</summary>
internal sealed record DataFile(
    Field File,
    string? Sheet,
    List<(string Column, Field Value)> Where,
    TableFormat Format,
    Duration Shift
)
{
    public static DataFile Read(Section section, ReadContext context) =>
        new(
            section.Required("file"),
            section.Optional("sheet")?.AsText(),
            section.Optional("where")?.AsNamed() ?? [],
            new(
                context.Zone,
                section.Optional("zone")?.AsZone(),
                section.Optional("date_order")?.AsChoice(TableFormat.DateOrders),
                section.Optional("decimal")?.AsChoice(TableFormat.DecimalMarks),
                context.HowToState
            ),
            section.Optional("shift")?.AsSignedDuration() ?? Duration.Zero
        );

    /// <summary>The rows that pass <c>where</c>.</summary>
    public Table Open(ReadContext context)
    {
        var wanted = Where.ConvertAll(filter => filter.Value.AsText() ?? "");
        var table = context.OpenTable(File, Sheet);
        foreach (var ((name, field), value) in Where.Zip(wanted))
        {
            var column = table.Column(name, field.Place);
            var rows = table.Rows.Where(row => row[column].Equals(value, StringComparison.OrdinalIgnoreCase)).ToList();
            if (rows.Count == 0)
            {
                throw new InputException(
                    field.Place,
                    $"No row of {table.File.Name} has {Spelling.Quote(value)} in {Spelling.Quote(name)}.",
                    Spelling.Suggest(value, [.. table.Rows.Select(row => row[column]).Distinct().Take(30)])
                );
            }

            table = table with { Rows = rows };
        }

        return table;
    }
}
