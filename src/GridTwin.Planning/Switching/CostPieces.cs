namespace GridTwin.Planning;

/// <summary>A cost that is linear in a car's stored energy, between two energies.</summary>
internal readonly record struct CostPiece(double FromKwh, double ToKwh, double Intercept, double PerKwh)
{
    public double At(double kwh) => Intercept + (PerKwh * kwh);
}

/// <summary>
/// A piecewise linear cost of stored energy, built from left to right. It may jump, and it has no piece where an energy
/// is not allowed.
/// </summary>
internal sealed class CostPieces
{
    /// <summary>Every bound on an energy is widened by this much, so that no piece shrinks to a point.</summary>
    public const double WideningKwh = 1e-7;

    /// <summary>Energies that are this near differ only by rounding.</summary>
    public const double SameKwh = 2e-8;

    public const double SameCost = 1e-9;

    private const double SliverKwh = 1e-9;
    private const int FirstCapacity = 64;

    private CostPiece[] _pieces = new CostPiece[FirstCapacity];

    public int Count { get; private set; }

    public ReadOnlySpan<CostPiece> All => _pieces.AsSpan(0, Count);

    public double EndKwh => Count > 0 ? _pieces[Count - 1].ToKwh : double.NegativeInfinity;

    public void Clear() => Count = 0;

    public void Append(in CostPiece piece) => Append(piece, piece.FromKwh, piece.ToKwh);

    /// <summary>Adds the line of a piece between two energies.</summary>
    public void Append(in CostPiece line, double fromKwh, double toKwh)
    {
        if (toKwh - fromKwh < SliverKwh || toKwh <= EndKwh)
            return;

        if (fromKwh - EndKwh < SameKwh)
        {
            ref var last = ref _pieces[Count - 1];
            fromKwh = last.ToKwh;
            if (Math.Abs(last.PerKwh - line.PerKwh) + Math.Abs(last.Intercept - line.Intercept) < SameCost)
            {
                last = last with { ToKwh = toKwh };
                return;
            }
        }

        if (Count == _pieces.Length)
            Array.Resize(ref _pieces, 2 * Count);
        _pieces[Count++] = new CostPiece(fromKwh, toKwh, line.Intercept, line.PerKwh);
    }

    /// <summary>Becomes the lower of two costs at each energy.</summary>
    public void SetToLower(ReadOnlySpan<CostPiece> first, ReadOnlySpan<CostPiece> second)
    {
        Clear();
        var doneKwh = double.NegativeInfinity;
        while (!first.IsEmpty && !second.IsEmpty)
        {
            doneKwh = AppendLower(first[0], second[0], doneKwh);
            if (first[0].ToKwh <= doneKwh)
                first = first[1..];
            if (second[0].ToKwh <= doneKwh)
                second = second[1..];
        }

        foreach (ref readonly var piece in first.IsEmpty ? second : first)
            Append(piece, double.MaxNative(doneKwh, piece.FromKwh), piece.ToKwh);
    }

    /// <summary>Goes on to where one of two pieces next starts or ends, and returns that energy.</summary>
    private double AppendLower(in CostPiece first, in CostPiece second, double doneKwh)
    {
        var fromKwh = double.MaxNative(doneKwh, double.MinNative(first.FromKwh, second.FromKwh));
        if (second.FromKwh > fromKwh)
            return AppendUntil(first, fromKwh, second.FromKwh);
        if (first.FromKwh > fromKwh)
            return AppendUntil(second, fromKwh, first.FromKwh);

        var toKwh = double.MinNative(first.ToKwh, second.ToKwh);
        var excessAtStart = first.At(fromKwh) - second.At(fromKwh);
        var excessAtEnd = first.At(toKwh) - second.At(toKwh);
        if (excessAtStart <= SameCost && excessAtEnd <= SameCost)
            return AppendUntil(first, fromKwh, toKwh);
        if (excessAtStart >= -SameCost && excessAtEnd >= -SameCost)
            return AppendUntil(second, fromKwh, toKwh);

        var crossingKwh = double.Lerp(fromKwh, toKwh, excessAtStart / (excessAtStart - excessAtEnd));
        Append(excessAtStart < 0 ? first : second, fromKwh, crossingKwh);
        Append(excessAtStart < 0 ? second : first, crossingKwh, toKwh);
        return toKwh;
    }

    private double AppendUntil(in CostPiece piece, double fromKwh, double untilKwh)
    {
        var toKwh = double.MinNative(piece.ToKwh, untilKwh);
        Append(piece, fromKwh, toKwh);
        return toKwh;
    }
}
