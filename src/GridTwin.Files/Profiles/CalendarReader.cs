using System.Globalization;

namespace GridTwin.Files;

/// <summary>Reads <c>days</c> and <c>months</c>: a name, a range such as <c>mon-fri</c> or <c>nov-feb</c>, or a list of them.</summary>
internal static class CalendarReader
{
    private static readonly string[] DayNames =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    private static readonly string[] MonthNames = [.. CultureInfo.InvariantCulture.DateTimeFormat.MonthNames.Take(12)];

    /// <summary>A key that is left out excludes nothing.</summary>
    public static Func<LocalDate, bool> Days(Section section)
    {
        var days = Read(
            section.Optional("days"),
            DayNames,
            numbered: false,
            "Write mon, sat-sun, weekdays, weekends, or a list such as [mon, wed]."
        );
        var months = Read(
            section.Optional("months"),
            MonthNames,
            numbered: true,
            "Write jun, nov-feb, 6, or a list such as [6, 7, 8]."
        );
        return date => days?.Contains((int)date.DayOfWeek) != false && months?.Contains(date.Month) != false;
    }

    private static HashSet<int>? Read(Field? field, string[] names, bool numbered, string mend)
    {
        if (field is null)
            return null;
        int NumberOf(string word) =>
            numbered && int.TryParse(word, CultureInfo.InvariantCulture, out var number) && number <= names.Length
                ? number
                : Array.FindIndex(names, name =>
                    word.Length >= 3 && name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                ) + 1;

        var chosen = new HashSet<int>();
        foreach (var item in field.Node is ListNode ? field.AsList() : [field])
        {
            if (item.AsText("a name or a range", mend) is not { } text)
                continue;
            var range = numbered
                ? text
                : text.ToLowerInvariant() switch
                {
                    "weekdays" or "weekday" => "mon-fri",
                    "weekends" or "weekend" => "sat-sun",
                    _ => text,
                };
            var ends = Array.ConvertAll(range.Split(['-', '–'], StringSplitOptions.TrimEntries), NumberOf);
            if (ends.Length > 2 || ends.Min() < 1)
            {
                item.Error($"cannot be {Spelling.Quote(text)}.", mend);
                return null;
            }

            chosen.UnionWith(
                Enumerable
                    .Range(ends[0] - 1, ((ends[^1] - ends[0] + names.Length) % names.Length) + 1)
                    .Select(index => (index % names.Length) + 1)
            );
        }

        return chosen;
    }
}
