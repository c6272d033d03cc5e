using System.Globalization;

namespace GridTwin.Files;

/// <summary>
/// Reads Green Button XML (NAESB ESPI). Its entries are linked: each block of readings belongs to a meter reading,
/// which names the reading type that gives the unit and the direction of flow.
/// </summary>
internal sealed class GreenButtonFeed
{
    private const int MaxPowerOfTen = 12;
    private const long MaxUnixSeconds = 10_000_000_000;

    private static readonly Dictionary<string, string> UnitsByCode = new()
    {
        ["38"] = "W",
        ["42"] = "m3",
        ["61"] = "VA",
        ["63"] = "var",
        ["71"] = "VAh",
        ["72"] = "Wh",
        ["73"] = "varh",
        ["119"] = "ft3",
        ["169"] = "therm",
    };

    private static readonly Dictionary<string, string> FlowsByCode = new()
    {
        ["1"] = "delivered",
        ["4"] = "net",
        ["19"] = "received",
    };

    private readonly TextFile _file;
    private readonly IntervalTable _table;
    private readonly List<FeedEntry> _entries;
    private readonly List<FeedEntry> _readingTypes;
    private readonly List<FeedEntry> _meterReadings;

    private GreenButtonFeed(TextFile file)
    {
        _file = file;
        _table = new IntervalTable(file, "Green Button", ["flow", "series"]);
        _entries = ReadEntries(file);
        _readingTypes = _entries.FindAll(entry => entry.ReadingType.Count > 0);
        _meterReadings = _entries.FindAll(entry => entry.IsMeterReading);
    }

    /// <summary>It takes two passes, since the entries may come in any order.</summary>
    public static Table Read(TextFile file) => new GreenButtonFeed(file).ReadIntervals();

    private static List<FeedEntry> ReadEntries(TextFile file)
    {
        var entries = new List<FeedEntry>();
        var entry = new FeedEntry();
        foreach (var element in XmlTable.Elements(file))
        {
            if (element is { Name: "link", Parent: "entry", Text.Length: > 0 })
                entry.Links.Add(element.Text);
            else if (element.Parent == "ReadingType")
                entry.ReadingType[element.Name] = element.Text;
            else if (element.Name == "MeterReading")
                entry.IsMeterReading = true;

            if (element.Name == "entry")
            {
                entry.Line = element.Line;
                entries.Add(entry);
                entry = new FeedEntry();
            }
        }

        return entries;
    }

    private Table ReadIntervals()
    {
        var entryIndex = 0;
        Series? series = null;
        var reading = new Dictionary<string, string>();
        foreach (var element in XmlTable.Elements(_file))
        {
            if (element.Parent is "IntervalReading" or "timePeriod")
            {
                reading[element.Name] = element.Text;
            }
            else if (element.Name == "IntervalReading" && entryIndex < _entries.Count)
            {
                series ??= SeriesOf(_entries[entryIndex]);
                AddReading(reading, series, element.Line);
                reading.Clear();
            }
            else if (element.Name == "entry")
            {
                entryIndex++;
                series = null;
            }
        }

        return _table.ToTable();
    }

    private void AddReading(Dictionary<string, string> reading, Series series, int line)
    {
        var start = ReadSeconds(reading.GetValueOrDefault("start"));
        var duration = ReadSeconds(reading.GetValueOrDefault("duration") ?? series.IntervalLength);
        if (start is null || duration is null)
            throw _table.Invalid(line, "The reading has no start or no duration.");

        var value = reading.GetValueOrDefault("value", "");
        var scaled =
            series.PowerOfTen == 0 || value.Length == 0
                ? value
                : FormattableString.Invariant($"{value}e{series.PowerOfTen}");
        _table.Add(
            line,
            Instant.FromUnixTimeSeconds(start.Value),
            Duration.FromSeconds(duration.Value),
            scaled,
            series.UnitAndLabels
        );
    }

    private static long? ReadSeconds(string? text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds is >= 0 and < MaxUnixSeconds
            ? seconds
            : null;

    private Series SeriesOf(FeedEntry block)
    {
        var meterReading = _meterReadings.Find(entry => entry.Links.Intersect(block.Links).Any())
            ?? _meterReadings.Find(entry => entry.Links.Exists(link => block.Links.Contains($"{link}/IntervalBlock")));
        var linked = _readingTypes.FindAll(type => meterReading?.Links.Intersect(type.Links).Any() == true);
        if ((linked.Count > 0 ? linked : _readingTypes) is not [{ ReadingType: var type }])
        {
            throw _table.Invalid(
                block.Line,
                "The block of readings is not linked to one ReadingType, which gives its unit."
            );
        }

        var multiplier = type.GetValueOrDefault("powerOfTenMultiplier", "0");
        if (
            !int.TryParse(multiplier, CultureInfo.InvariantCulture, out var power)
            || power is < -MaxPowerOfTen or > MaxPowerOfTen
        )
        {
            throw _table.Invalid(
                block.Line,
                $"The powerOfTenMultiplier of its ReadingType is {Spelling.Quote(multiplier)}."
            );
        }

        var unitCode = type.GetValueOrDefault("uom", "");
        var flowCode = type.GetValueOrDefault("flowDirection", "");
        var number = meterReading is null ? 1 : _meterReadings.IndexOf(meterReading) + 1;
        string[] unitAndLabels =
        [
            UnitsByCode.GetValueOrDefault(unitCode, $"uom {unitCode}"),
            FlowsByCode.GetValueOrDefault(flowCode, flowCode),
            $"{number}",
        ];
        return new Series(power, type.GetValueOrDefault("intervalLength"), unitAndLabels);
    }

    private sealed record Series(int PowerOfTen, string? IntervalLength, string[] UnitAndLabels);

    private sealed class FeedEntry
    {
        public int Line { get; set; }

        public bool IsMeterReading { get; set; }

        /// <summary>The addresses of the entry itself and of those that it is related to.</summary>
        public List<string> Links { get; } = [];

        /// <summary>The fields of its reading type. Empty for any other entry.</summary>
        public Dictionary<string, string> ReadingType { get; } = [];
    }
}
