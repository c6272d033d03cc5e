namespace GridTwin.Reporting;

/// <summary>
/// A table that the terminal and the reports both show. Its first <paramref name="TextColumns"/> columns hold text,
/// and the rest hold numbers.
/// </summary>
internal sealed record DisplayTable(
    string Title,
    IReadOnlyList<string> Headings,
    IReadOnlyList<DisplayTable.Row> Rows,
    string Note = "",
    int TextColumns = 1
)
{
    /// <summary>In a report, the id by which a finding links to it.</summary>
    public string? Id { get; init; }

    /// <summary>In a report, a click on a row that has a span of time zooms the charts to that span.</summary>
    public sealed record Row(IReadOnlyList<string> Cells, bool IsTotal = false, Interval? Span = null)
    {
        /// <summary>A report marks it as something that fails. Its cells must say so too.</summary>
        public bool IsFailed { get; init; }
    }
}
