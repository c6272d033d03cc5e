namespace GridTwin.Reporting;

/// <summary>A table that the terminal and the reports both show. Its first <paramref name="TextColumns"/> hold text, and the rest numbers.</summary>
internal sealed record DisplayTable(
    string Title,
    IReadOnlyList<string> Headings,
    IReadOnlyList<DisplayTable.Row> Rows,
    string Note = "",
    int TextColumns = 1
)
{
    /// <summary>A row with a span of time zooms a report's charts to it.</summary>
    public sealed record Row(IReadOnlyList<string> Cells, bool IsTotal = false, Interval? Span = null);
}
