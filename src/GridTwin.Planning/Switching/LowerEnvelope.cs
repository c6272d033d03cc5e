namespace GridTwin.Planning;

/// <summary>The lowest of many costs at each energy. It is quickest if pieces come in runs from the left.</summary>
internal sealed class LowerEnvelope
{
    private CostPieces _lowest = new();
    private CostPieces _run = new();
    private CostPieces _spare = new();

    public void Clear()
    {
        _lowest.Clear();
        _run.Clear();
    }

    public void Add(in CostPiece piece)
    {
        if (piece.ToKwh <= piece.FromKwh)
            return;
        if (piece.FromKwh < _run.EndKwh - CostPieces.SameKwh)
            EndRun();
        _run.Append(piece);
    }

    public void Add(ReadOnlySpan<CostPiece> cost)
    {
        if (cost.IsEmpty)
            return;

        _spare.SetToLower(_lowest.All, cost);
        (_lowest, _spare) = (_spare, _lowest);
    }

    /// <summary>The result is valid until the next change.</summary>
    public ReadOnlySpan<CostPiece> Lowest()
    {
        EndRun();
        return _lowest.All;
    }

    private void EndRun()
    {
        if (_lowest.Count == 0)
            (_lowest, _run) = (_run, _lowest);
        else
            Add(_run.All);
        _run.Clear();
    }
}
