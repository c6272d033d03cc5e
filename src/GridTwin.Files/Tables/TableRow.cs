namespace GridTwin.Files;

/// <summary>The cells of one row, and its line in the file. A cell beyond the row's end reads as empty.</summary>
internal sealed record TableRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int FilledCells => Cells.Count(cell => cell.Length > 0);

    public bool HasSameCells(TableRow other) => Cells.AsSpan().SequenceEqual(other.Cells);
}
