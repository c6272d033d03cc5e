namespace GridTwin.Model;

/// <summary>The real-gas equation of Lemmon, Huber and Leachman (2008). Pressures are absolute.</summary>
internal static class HydrogenGas
{
    public const double KgPerMol = 2.01588e-3;

    // The paper's own gas constant: its densities do not follow from today's value.
    private const double GasConstant = 8.314472;
    private const double ZeroCelsiusK = 273.15;

    private static readonly (double A, double B, double C)[] Terms =
    [
        (0.05888460, 1.325, 1.0),
        (-0.06136111, 1.87, 1.0),
        (-0.002650473, 2.5, 2.0),
        (0.002731125, 2.8, 2.0),
        (0.001802374, 2.938, 2.42),
        (-0.001150707, 3.14, 2.63),
        (0.9588528e-4, 3.37, 3.0),
        (-0.1109040e-6, 3.75, 4.0),
        (0.1264403e-9, 4.0, 5.0),
    ];

    public static double Compressibility(double pressureBar, double temperatureC) =>
        1
        + Terms.Sum(term =>
            term.A * Math.Pow(100 / (temperatureC + ZeroCelsiusK), term.B) * Math.Pow(pressureBar / 10, term.C)
        );

    public static double DensityKgM3(double pressureBar, double temperatureC, bool isIdeal = false) =>
        pressureBar / (IdealBarPerDensity(temperatureC) * (isIdeal ? 1 : Compressibility(pressureBar, temperatureC)));

    public static double PressureBar(double densityKgM3, double temperatureC, bool isIdeal = false)
    {
        var idealBar = Math.Max(0, densityKgM3) * IdealBarPerDensity(temperatureC);

        // p = ideal × Z(p) is a contraction, since Z grows more slowly than p.
        var pressureBar = idealBar;
        for (var previous = -1.0; !isIdeal && Math.Abs(pressureBar - previous) > 1e-10; )
            (previous, pressureBar) = (pressureBar, idealBar * Compressibility(pressureBar, temperatureC));
        return pressureBar;
    }

    private static double IdealBarPerDensity(double temperatureC) =>
        GasConstant * (temperatureC + ZeroCelsiusK) / KgPerMol / 1e5;
}
