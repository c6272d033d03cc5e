using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Reads the <c>{file, column, …}</c> form of a profile: which columns, which unit, and the instant of each row.</summary>
internal static partial class SeriesFile
{
    public static Profile? Read(Section section, ReadContext context, Dimension dimension, bool isHistory)
    {
        var source = DataFile.Read(section, context);
        var (columnField, timeField) = (section.Optional("column"), section.Optional("time_column"));
        var statedUnit = dimension.Read(section.Optional("unit"));
        var stampsEnd = section.Optional("stamps")?.AsChoice(("start", false), ("end", true)) ?? false;
        var every = section.Optional("every")?.AsDuration(mayBeZero: false);
        var fillGaps = section.DurationOrZero("fill_gaps");

        return context.Problems.Attempt(() =>
        {
            var table = source.Open(context);
            var timeColumn = Named(table, timeField) ?? FindTimeColumn(table, section.Self, stampsEnd);
            var column = Named(table, columnField) ?? FindValueColumn(table, section.Self);
            var unit = statedUnit ?? dimension.InHeader(table.Header[column]) ?? Unit.Native;
            if (unit.Currency is { } currency && context.Currency is { Length: 3 } own && !currency.Equals(own, StringComparison.OrdinalIgnoreCase) && !section.Has("scale"))
                section.Self.Error($"is in {currency}, but the twin's currency is {own}.", "Add 'scale:' with the exchange rate, or change 'currency'.");

            var numbers = new NumberColumn(table, column, source.Format);
            if (timeColumn is null && isHistory) throw new InputException(table.At(table.Rows[0]), "No column holds dates and times, which a history needs.", "Write times like 2026-06-15 08:30.");
            if (timeColumn is null) return WithoutTimes(section.Self, context, table, numbers, unit, every) ?? Profile.Constant(0);
            if (every is not null) section.Forbid("a file that has times", "every");
            var readings = Readings(table, new TimeColumn(table, timeColumn.Value, source.Format), numbers, source.Shift, context);
            var series = new Series(section.Self, table, context);
            return isHistory ? series.ToHistory(readings, unit, stampsEnd, fillGaps) : series.ToProfile(readings, unit, stampsEnd, fillGaps);
        });
    }

    private static int? Named(Table table, Field? field) => field?.AsText() is { } name ? table.Column(name, field.Place) : null;

    private static int? FindTimeColumn(Table table, Field profile, bool stampsEnd)
    {
        var columns = table.TimeColumns();
        if (columns.Count > 1 && columns.FindAll(column => (stampsEnd ? SaysEnd() : SaysStart()).IsMatch(table.Header[column])) is [var named]) return named;
        return columns.Count <= 1 ? columns.Cast<int?>().FirstOrDefault() : throw Undecided(table, profile, columns, "times", "time_column");
    }

    private static int FindValueColumn(Table table, Field profile)
    {
        var columns = table.Columns(column => table.Header[column].Length > 0 && table.Mostly(column, NumberColumn.LooksNumeric));
        return columns.Count == 1 ? columns[0] : throw Undecided(table, profile, columns, "numbers", "column");
    }

    private static InputException Undecided(Table table, Field profile, List<int> columns, string what, string key) => new(
        profile.Place,
        $"{profile.Name}: {table.File.Name} has {Text.Count(columns.Count, "column")} of {what}.",
        $"Add '{key}:' with one of: {string.Join(", ", (columns.Count > 0 ? columns.Select(column => table.Header[column]) : table.Header.Cells).Select(Spelling.Quote))}.");

    private static Profile? WithoutTimes(Field profile, ReadContext context, Table table, NumberColumn numbers, Unit unit, Duration? every)
    {
        // Other columns may be times in a spelling that is not understood, so taking the rows in order would be a guess.
        if (every is null && table.Rows[0].Filled > 1)
            throw new InputException(table.At(table.Rows[0]), $"No column holds dates and times, which {profile.Name} needs.", "Write times like 2026-06-15 08:30, or add 'every: 1h' to take the rows in order from the run's start.");

        var interval = every ?? context.Time.Step;
        var values = table.Rows.Select((row, index) => index > 0 && row.Line != table.Rows[index - 1].Line + 1 && table.Rows[0].Filled == 1
            ? throw new InputException(table.File.At(row.Line - 1), "The line is blank, and in a file without times that may be a missing value.", "Fill it in or remove it.")
            : numbers.Read(row, context.Problems) ?? throw new InputException(table.At(row), "The row has no value.", "Fill it in."));
        return ProfileReader.FromStart(profile, context, interval, [.. values.Select(value => unit.Convert(value, interval))]);
    }

    private static List<Reading> Readings(Table table, TimeColumn times, NumberColumn numbers, Duration shift, ReadContext context)
    {
        var rows = new List<(Row Row, ClockTime Time)>();
        foreach (var row in table.Rows)
            if (times.Read(row, context.Problems) is { } time) rows.Add((row, time));
        if (rows.Count > 1 && rows[0].Time.Local > rows[^1].Time.Local) rows.Reverse();

        var readings = new List<Reading>();
        var repeatedHour = new HashSet<LocalDateTime>();
        foreach (var (row, time) in rows)
        {
            var mapping = time.Mapping;
            var value = numbers.Read(row, context.Problems);
            if (mapping.Count > 0)
                readings.Add(new(row, (mapping.Count == 1 || repeatedHour.Add(time.Local) ? mapping.First() : mapping.Last()).ToInstant() + shift, value));
            else if (value is not null && context.IsInRun(mapping.LateInterval.Start + shift))
                context.Problems.Error(table.At(row), $"The clocks in {time.Zone.Id} skip {times.TextOf(row)}.", "If the file ignores summer time, name its zone beside 'file', such as 'zone: UTC+01'.");
        }

        return readings;
    }

    [GeneratedRegex("start|begin|from|von", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysStart();

    [GeneratedRegex("end|until|bis", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysEnd();
}
