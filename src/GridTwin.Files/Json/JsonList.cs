namespace GridTwin.Files;

/// <summary>Something in a JSON file that can be read as a table.</summary>
/// <param name="Place">Where each row stands, or the object whose lists are the columns.</param>
/// <param name="IsByColumn">Whether it has a list for each column, and not an item for each row.</param>
internal sealed record JsonList(JsonOutline Place, bool IsByColumn)
{
    private const int MaxListsNamed = 20;

    // Lists that are this many times shorter than another are taken to be summaries or remarks.
    private const int MinDominance = 4;

    private const string RootName = ".";
    private const string OcpiPeriods = "charging_periods";

    private string Name => Place.Path.Length > 0 ? Place.Path : RootName;

    private int RowCount => IsByColumn ? Values.Max(column => column.Count) : Place.Count;

    private HashSet<string> Keys => [.. Place.Members.Select(member => member.Name)];

    private IEnumerable<JsonOutline> Values =>
        IsByColumn ? ColumnsOf(Place)
        : Place.Items is { } cells ? [cells]
        : Place.OwnValues();

    private bool HasTimedNumbers =>
        Values.Any(value => value.HoldsTimes || (IsByColumn && SerialTime.IsUsualName(value.Parent?.Name ?? "")))
        && Values.Any(value => value.HoldsNumbers);

    /// <summary>The list to read, and a warning if another could be meant.</summary>
    public static (JsonList List, Problem? Doubt) Choose(JsonOutline root, TextFile file, TableChoice choice)
    {
        var all = AllIn(root).ToList();
        if (choice.List is { } wanted)
            return (Named(all, wanted, file), null);

        var timed = all.FindAll(list => list.HasTimedNumbers);
        if (FindSingleSession(root, timed) is { } session)
            return (new JsonList(session, IsByColumn: false), null);

        var candidates = timed.Count > 0 ? timed.FindAll(list => !list.IsWithinSession()) : all;
        if (candidates is not [var first, .. var others])
        {
            throw new InputException(
                file.At(1),
                "The JSON file holds no list of objects.",
                "Check that this is the right file, or export it as CSV."
            );
        }

        var rivals = others.FindAll(other => other.RowCount * MinDominance > first.RowCount);
        if (rivals.Count == 0)
            return (first, null);

        var cause = $"The file has {candidates.Count} lists that could be the table.";
        var fix = $"Add {choice.HowToState(TableChoice.ListKey, "NAME")}, with one of: {NamesOf(candidates)}.";
        if (choice.RefusesLikeLists && rivals.Exists(first.HasSameKeysAs))
            throw new InputException(file.At(1), cause, fix);

        var guess = $"Only the first, {Spelling.Quote(first.Name)}, is read.";
        return (first, new Problem(file.At(1), $"{cause} {guess}", fix, IsWarning: true));
    }

    /// <summary>The items of those lists in an object that hold plain values.</summary>
    public static IEnumerable<JsonOutline> ColumnsOf(JsonOutline place) =>
        place.Members.Select(member => member.Items).OfType<JsonOutline>().Where(items => items.FirstText is not null);

    private static IEnumerable<JsonList> AllIn(JsonOutline root)
    {
        foreach (var place in root.Within())
        {
            // A file may also have an object on each line.
            var isRepeated = place.IsItem || (place == root && root.Count > 1);
            if (isRepeated && (place.Members.Any() || place.Items?.FirstText is not null))
                yield return new JsonList(place, IsByColumn: false);

            var byColumn = new JsonList(place, IsByColumn: true);
            if (ColumnsOf(place).Count() > 1 && byColumn.HasTimedNumbers)
                yield return byColumn;
        }
    }

    private static JsonList Named(List<JsonList> all, string wanted, TextFile file)
    {
        var matches = all.FindAll(list => list.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (matches.Count == 0)
            matches = all.FindAll(list => list.Name.EndsWith($".{wanted}", StringComparison.OrdinalIgnoreCase));
        if (matches.DistinctBy(list => list.Name).Count() == 1)
            return matches[^1];

        throw new InputException(
            file.At(1),
            $"The file has {Text.Count(matches.Count, "list")} called {Spelling.Quote(wanted)}.",
            all.Count == 0 ? "Check that this is the right file." : $"Use one of: {NamesOf(all)}."
        );
    }

    private static string NamesOf(List<JsonList> lists) =>
        string.Join(
            ", ",
            lists
                .Take(MaxListsNamed)
                .Select(list => $"{Spelling.Quote(list.Name)} ({Text.Count(list.RowCount, "row")})")
        );

    /// <summary>The record of one session, bare or in a wrapper. Its lists are its parts, and not the table.</summary>
    private static JsonOutline? FindSingleSession(JsonOutline root, List<JsonList> timed) =>
        root.OwnValues()
            .Where(IsSession)
            .FirstOrDefault(place => timed.Count == 0 || place.Members.Any(member => member.Name == OcpiPeriods));

    private static bool IsSession(JsonOutline place) =>
        SessionColumns.NameASession(place.Members.Select(member => member.Name));

    private bool HasSameKeysAs(JsonList other) => Keys.SetEquals(other.Keys);

    private bool IsWithinSession() => Place.FromRoot().Any(outer => outer != Place && outer.IsItem && IsSession(outer));
}
