namespace GridTwin.Model;

/// <summary>
/// The slowing of charging as a battery fills. Above <paramref name="FromSoc"/>, the charging limit falls in a straight
/// line, and reaches <paramref name="EndFraction"/> of the rating when the battery is full.
/// </summary>
internal sealed record Taper(double FromSoc, double EndFraction)
{
    public static Taper ConstantVoltage { get; } = new(FromSoc: 0.8, EndFraction: 0.1);

    public double FallPerSoc => (1 - EndFraction) / (1 - FromSoc);

    public double FractionAt(double soc) => 1 - (FallPerSoc * Math.Max(0, soc - FromSoc));

    public double SocAt(double fraction) => FromSoc + ((1 - fraction) / FallPerSoc);
}
