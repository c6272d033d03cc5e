namespace GridTwin.Files;

/// <summary>
/// The row of units below the header of a <see cref="KeyTable"/>. A key's name fixes its unit, so the row is checked
/// and left out.
/// </summary>
internal static class UnitsRow
{
    private static readonly (string KeyEnding, string[] Spellings)[] Units =
    [
        ("_ohm_per_km", ["ohm/km", "Ω/km"]),
        ("_km", ["km"]),
        ("_kwh", ["kWh"]),
        ("_mm2", ["mm2", "mm²", "mm^2"]),
        ("_m", ["m"]),
        ("_a", ["A", "amps"]),
    ];

    /// <summary>The table without its first row if that holds units, each of which must be its key's.</summary>
    public static Table Remove(Table table, Dictionary<string, int> columnsByKey)
    {
        var row = table.Rows[0];
        var cells = columnsByKey
            .Where(column => !NumberColumn.IsMissing(row[column.Value]))
            .Select(column => new Cell(column.Key, row[column.Value].Trim('[', ']', '(', ')')))
            .ToList();
        var holdsValues = cells.Exists(cell => !cell.IsOwnUnit && cell.Text.Any(char.IsAsciiDigit));
        if (holdsValues || !(cells.Count == 0 || cells.Exists(cell => cell.IsOwnUnit)))
            return table;

        if (cells.Find(cell => cell is { Spellings.Length: > 0, IsOwnUnit: false }) is { } other)
        {
            throw new InputException(
                table.At(row),
                $"The column for {other.Key} is in {Spelling.Quote(other.Text)}.",
                $"Convert its values to {other.Spellings[0]}."
            );
        }
        return table with { Rows = table.Rows.At([.. table.Rows.Indices.Skip(1)]) };
    }

    private sealed record Cell(string Key, string Text)
    {
        /// <summary>Those of its key's unit. Empty for a key without one.</summary>
        public string[] Spellings { get; } =
            Array.Find(Units, unit => Key.EndsWith(unit.KeyEnding, StringComparison.Ordinal)).Spellings ?? [];

        public bool IsOwnUnit => Spellings.Contains(Text, StringComparer.OrdinalIgnoreCase);
    }
}
