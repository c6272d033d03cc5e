namespace GridTwin.Planning;

/// <summary>The energies between two ends.</summary>
internal readonly record struct KwhRange(double FromKwh, double ToKwh)
{
    public bool IsEmpty => ToKwh <= FromKwh;

    public KwhRange Within(double fromKwh, double toKwh) =>
        new(double.MaxNative(FromKwh, fromKwh), double.MinNative(ToKwh, toKwh));

    /// <summary>The part in which perKwh × the energy + the constant is at least zero.</summary>
    public KwhRange WhereNotNegative(double perKwh, double constant) =>
        perKwh switch
        {
            > 0 => Within(-constant / perKwh, ToKwh),
            < 0 => Within(FromKwh, -constant / perKwh),
            _ => constant >= 0 ? this : new KwhRange(double.PositiveInfinity, double.NegativeInfinity),
        };
}
