namespace GridTwin.Planning;

/// <summary>A linear function of a car's stored energy before and after one period.</summary>
internal readonly record struct EnergyForm(double PerKwhBefore, double PerKwhAfter, double Constant)
{
    private const double NegligibleFactor = 1e-10;

    public static EnergyForm Before { get; } = new(PerKwhBefore: 1, PerKwhAfter: 0, Constant: 0);

    public static EnergyForm After { get; } = new(PerKwhBefore: 0, PerKwhAfter: 1, Constant: 0);

    public bool DependsOnBefore => Math.Abs(PerKwhBefore) > NegligibleFactor;

    public bool DependsOnAfter => Math.Abs(PerKwhAfter) > NegligibleFactor;

    public bool DependsOnlyOnGain => Math.Abs(PerKwhBefore + PerKwhAfter) <= NegligibleFactor;

    public static EnergyForm Of(double constant) => new(PerKwhBefore: 0, PerKwhAfter: 0, constant);

    public static EnergyForm operator +(EnergyForm left, EnergyForm right) =>
        new(
            left.PerKwhBefore + right.PerKwhBefore,
            left.PerKwhAfter + right.PerKwhAfter,
            left.Constant + right.Constant
        );

    public static EnergyForm operator -(EnergyForm left, EnergyForm right) => left + (right * -1);

    public static EnergyForm operator *(EnergyForm form, double factor) =>
        new(form.PerKwhBefore * factor, form.PerKwhAfter * factor, form.Constant * factor);

    public double At(double beforeKwh, double afterKwh) =>
        (PerKwhBefore * beforeKwh) + (PerKwhAfter * afterKwh) + Constant;
}
