using System.Globalization;

namespace GridTwin.Files;

/// <summary>
/// Reads <c>days</c> and <c>months</c>: a name, a range such as <c>mon-fri</c> or <c>nov-feb</c>, or a list of them.
/// </summary>
internal static class CalendarReader
{
    private const int MinAbbreviationLength = 3;

    private static readonly Cycle Week = new(
        Names: ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"],
        AllowsNumbers: false,
        Fix: "Write mon, sat-sun, weekdays, weekends, or a list such as [mon, wed]."
    );

    private static readonly Cycle Year = new(
        Names: [.. CultureInfo.InvariantCulture.DateTimeFormat.MonthNames.Take(12)],
        AllowsNumbers: true,
        Fix: "Write jun, nov-feb, 6, or a list such as [6, 7, 8]."
    );

    /// <summary>A test for the chosen dates. A key that is left out, or is faulty, excludes nothing.</summary>
    public static Func<LocalDate, bool> Days(Section section) => DaysUnlessFaulty(section) ?? (_ => true);

    /// <summary>As <see cref="Days"/>, but null if a key is faulty.</summary>
    public static Func<LocalDate, bool>? DaysUnlessFaulty(Section section)
    {
        var days = Read(section.Optional("days"), Week);
        var months = Read(section.Optional("months"), Year);
        if (days is null || months is null)
            return null;
        return date => days.Contains((int)date.DayOfWeek) && months.Contains(date.Month);
    }

    public static Func<LocalDate, bool> Weekdays(Field? field)
    {
        var days = Read(field, Week) ?? Week.All;
        return date => days.Contains((int)date.DayOfWeek);
    }

    /// <summary>A test for the chosen months, which are numbered from 1.</summary>
    public static Func<int, bool> Months(Field? field) => (Read(field, Year) ?? Year.All).Contains;

    /// <summary>Whether a text begins with a day of the week, as <c>mon-fri</c> and <c>Saturday</c> do.</summary>
    public static bool StartsWithDay(string text) =>
        Week.NumberOf(string.Concat(ExpandPartOfWeek(text).TakeWhile(char.IsLetter))) > 0;

    /// <summary>Null if the field is faulty.</summary>
    private static HashSet<int>? Read(Field? field, Cycle cycle)
    {
        if (field is null)
            return cycle.All;

        var chosen = new HashSet<int>();
        foreach (var item in field.Node is ListNode ? field.AsList() : [field])
        {
            if (item.AsText("a name or a range", cycle.Fix) is not { } text)
                return null;

            var range = cycle == Week ? ExpandPartOfWeek(text) : text;
            var ends = Array.ConvertAll(range.Split(['-', '–'], StringSplitOptions.TrimEntries), cycle.NumberOf);
            if (ends.Length > 2 || ends.Min() < 1)
            {
                item.Error($"cannot be {Spelling.Quote(text)}.", cycle.Fix);
                return null;
            }

            chosen.UnionWith(cycle.Range(first: ends[0], last: ends[^1]));
        }

        return chosen;
    }

    private static string ExpandPartOfWeek(string text) =>
        text.ToLowerInvariant() switch
        {
            "weekdays" or "weekday" => "mon-fri",
            "weekends" or "weekend" => "sat-sun",
            _ => text,
        };

    /// <summary>The days of the week or the months of the year, numbered from 1.</summary>
    private sealed record Cycle(string[] Names, bool AllowsNumbers, string Fix)
    {
        public HashSet<int> All => [.. Enumerable.Range(1, Names.Length)];

        /// <summary>Below 1 for a word that names none.</summary>
        public int NumberOf(string word)
        {
            var isNumber = int.TryParse(word, CultureInfo.InvariantCulture, out var number);
            if (AllowsNumbers && isNumber && number <= Names.Length)
                return number;
            if (word.Length < MinAbbreviationLength)
                return 0;
            return Array.FindIndex(Names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase)) + 1;
        }

        /// <summary>Includes both ends, and wraps round from the last name to the first.</summary>
        public IEnumerable<int> Range(int first, int last)
        {
            var count = ((last - first + Names.Length) % Names.Length) + 1;
            return Enumerable.Range(first - 1, count).Select(index => (index % Names.Length) + 1);
        }
    }
}
