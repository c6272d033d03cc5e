namespace GridTwin.Model;

/// <summary>The real-gas equation of Lemmon, Huber and Leachman (2008). Pressures are absolute.</summary>
internal static class HydrogenGas
{
    public const double KgPerMol = 2.01588e-3;

    // The paper's own gas constant: its densities do not follow from today's value.
    private const double GasConstant = 8.314472;
    private const double ZeroCelsiusK = 273.15;
    private const double ReferenceTemperatureK = 100;
    private const double BarPerMegapascal = 10;
    private const double PascalsPerBar = 1e5;
    private const double ToleranceBar = 1e-10;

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

    /// <summary>The compressibility factor Z = 1 + Σ a (100 K / T)^b (p / 1 MPa)^c.</summary>
    public static double Compressibility(double pressureBar, double temperatureC)
    {
        var temperatureRatio = ReferenceTemperatureK / (temperatureC + ZeroCelsiusK);
        var pressureMpa = pressureBar / BarPerMegapascal;
        return 1 + Terms.Sum(term => term.A * Math.Pow(temperatureRatio, term.B) * Math.Pow(pressureMpa, term.C));
    }

    public static double DensityKgM3(double pressureBar, double temperatureC, bool isIdeal = false)
    {
        var compressibility = isIdeal ? 1 : Compressibility(pressureBar, temperatureC);
        return pressureBar / (IdealBarPerDensity(temperatureC) * compressibility);
    }

    public static double PressureBar(double densityKgM3, double temperatureC, bool isIdeal = false)
    {
        var idealBar = Math.Max(0, densityKgM3) * IdealBarPerDensity(temperatureC);
        if (isIdeal)
            return idealBar;

        // Fixed-point iteration on p = ideal × Z(p). It converges because Z grows more slowly than p.
        var pressureBar = idealBar;
        double previousBar;
        do
        {
            previousBar = pressureBar;
            pressureBar = idealBar * Compressibility(previousBar, temperatureC);
        } while (Math.Abs(pressureBar - previousBar) > ToleranceBar);
        return pressureBar;
    }

    private static double IdealBarPerDensity(double temperatureC) =>
        GasConstant * (temperatureC + ZeroCelsiusK) / KgPerMol / PascalsPerBar;
}
