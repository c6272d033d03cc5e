using NodaTime.Text;

namespace GridTwin.Files;

/// <summary>
/// Reads NEM12, the Australian format for interval meters. A 200 record describes a channel, each 300 record below it
/// holds a day, and 400 records give the quality of parts of that day. Days are in market time, which is UTC+10 all
/// year.
/// </summary>
internal sealed class Nem12Format
{
    private const string HeaderRecord = "100";
    private const string ChannelRecord = "200";
    private const string DayRecord = "300";
    private const string QualityRecord = "400";

    // The values of an interval with this quality are zeros that stand for no data.
    private const string NullQuality = "N";

    private const int NmiField = 1;
    private const int SuffixField = 4;
    private const int UnitField = 7;
    private const int MinutesField = 8;
    private const int FirstValueField = 2;

    private static readonly Offset MarketTime = Offset.FromHours(10);
    private static readonly LocalDatePattern DatePattern = LocalDatePattern.CreateWithInvariantCulture("uuuuMMdd");

    private readonly IntervalTable _table;
    private TableRow? _channel;

    private Nem12Format(TextFile file) => _table = new IntervalTable(file, "NEM12", ["suffix", "nmi"]);

    /// <summary>Distributors' portals often leave out the header record.</summary>
    public static bool Recognises(TableRows rows) =>
        rows.Count > 1
        && (
            (rows[0][0] == HeaderRecord && rows[0][1].Equals("NEM12", StringComparison.OrdinalIgnoreCase))
            || (rows[0][0] == ChannelRecord && rows[1][0] == DayRecord && DatePattern.Parse(rows[1][1]).Success)
        );

    public static Table Read(TextFile file, TableRows rows)
    {
        var format = new Nem12Format(file);
        foreach (var (index, row) in rows.Index())
        {
            if (row[0] == ChannelRecord)
                format._channel = row;
            else if (row[0] == DayRecord)
                format.AddDay(row, [.. rows.From(index + 1).TakeWhile(next => next[0] == QualityRecord)]);
            else if (row[0] is not (HeaderRecord or QualityRecord or "500" or "900"))
                throw format._table.Invalid(row.Line, $"No kind of record starts with {Spelling.Quote(row[0])}.");
        }

        return format._table.ToTable();
    }

    private static bool IsNull(TableRow quality, int interval) =>
        quality[3] == NullQuality
        && interval >= SplitTimestamps.ParseCount(quality[1])
        && interval <= SplitTimestamps.ParseCount(quality[2]);

    private void AddDay(TableRow day, List<TableRow> qualities)
    {
        if (_channel is not { } channel)
            throw _table.Invalid(day.Line, "No 200 record above it says what it measures.");
        if (
            SplitTimestamps.ParseCount(channel[MinutesField]) is not ({ } minutes and > 0)
            || NodaConstants.MinutesPerDay % minutes != 0
        )
        {
            throw _table.Invalid(channel.Line, "The record has no interval length that divides a day.");
        }
        if (
            !DatePattern.Parse(day[1]).TryGetValue(default, out var date)
            || date.Year is < WrittenTimestamp.MinYear or > WrittenTimestamp.MaxYear
        )
        {
            throw _table.Invalid(day.Line, $"{Spelling.Quote(day[1])} is not a date such as 20260615.");
        }

        // The day's quality, which starts with a letter, follows the last value.
        var values = day.Cells.Skip(FirstValueField).TakeWhile(cell => cell is not [>= 'A' and <= 'Z', ..]).ToList();
        var count = NodaConstants.MinutesPerDay / minutes;
        if (values.Count < count || values.Skip(count).Any(cell => cell.Length > 0))
        {
            throw _table.Invalid(
                day.Line,
                $"It has {Text.Count(values.Count, "value")}, but a day has {count} of {minutes} minutes."
            );
        }

        var isNullDay = day[FirstValueField + count] == NullQuality;
        var midnight = date.AtMidnight().WithOffset(MarketTime).ToInstant();
        var width = Duration.FromMinutes(minutes);
        var unit = PhysicalDimension.Power.Parse(channel[UnitField])?.Name ?? channel[UnitField];
        string[] unitAndLabels = [unit, channel[SuffixField], channel[NmiField]];
        for (var index = 0; index < count; index++)
        {
            var isNull = isNullDay || qualities.Exists(quality => IsNull(quality, interval: index + 1));
            _table.Add(day.Line, midnight + (width * index), width, isNull ? "" : values[index], unitAndLabels);
        }
    }
}
