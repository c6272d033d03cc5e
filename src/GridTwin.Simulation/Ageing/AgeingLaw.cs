namespace GridTwin.Simulation;

/// <summary>Capacity lost, as a fraction: calendar rate × days^exponent, plus cycle rate × √(full equivalent cycles).</summary>
internal sealed record AgeingLaw(double CalendarExponent, AgeingLaw.CalendarRate Calendar, AgeingLaw.CycleRate Cycling)
{
    public delegate double CalendarRate(double soc, double temperatureK);

    public delegate double CycleRate(double depth, double meanSoc, double cRate);

    /// <summary>Naumann et al. 2018 and 2020, whose calendar law is in seconds and whose cycle law is in percent.</summary>
    public static AgeingLaw Lfp { get; } =
        new(
            0.5,
            (soc, temperatureK) =>
                1.2571e-5
                * Math.Exp(-17126 / 8.3144598 * ((1 / temperatureK) - (1 / 298.15)))
                * ((2.8575 * Math.Pow(soc - 0.5, 3)) + 0.60225)
                * Math.Sqrt(NodaConstants.SecondsPerDay),
            (depth, _, cRate) => ((0.0630 * cRate) + 0.0971) * ((4.0253 * Math.Pow(depth - 0.6, 3)) + 1.0923) / 100
        );

    /// <summary>Schmalstieg et al. 2014, whose cycle law counts the amp-hours, in and out, of a 2.15 Ah cell.</summary>
    public static AgeingLaw Nmc { get; } =
        new(
            0.75,
            (soc, temperatureK) => ((7.543 * NmcVolts(soc)) - 23.75) * 1e6 * Math.Exp(-6976 / temperatureK),
            (depth, meanSoc, _) =>
                ((7.348e-3 * Math.Pow(NmcVolts(meanSoc) - 3.667, 2)) + 7.6e-4 + (4.081e-3 * depth))
                * Math.Sqrt(2 * 2.15)
        );

    private static double NmcVolts(double soc) =>
        soc < 0.5 ? double.Lerp(3.331, 3.70, 2 * soc) : double.Lerp(3.70, 4.162, (2 * soc) - 1);
}
