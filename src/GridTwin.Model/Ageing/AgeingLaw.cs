namespace GridTwin.Model;

/// <summary>
/// An empirical law of capacity fade. The fraction lost is calendar rate × days^exponent, plus cycle rate × √(full
/// equivalent cycles). The coefficients are the published fits.
/// </summary>
internal sealed record AgeingLaw(double CalendarExponent, AgeingLaw.CalendarRate Calendar, AgeingLaw.CycleRate Cycling)
{
    public const double CycleExponent = 0.5;

    public delegate double CalendarRate(double soc, double temperatureK);

    public delegate double CycleRate(double depth, double meanSoc, double cRate);

    /// <summary>Naumann et al. 2018 (calendar ageing) and 2020 (cycle ageing).</summary>
    public static AgeingLaw Lfp { get; } =
        new(CalendarExponent: 0.5, LfpCalendarRate, (depth, _, cRate) => LfpCycleRate(depth, cRate));

    /// <summary>Schmalstieg et al. 2014.</summary>
    public static AgeingLaw Nmc { get; } =
        new(CalendarExponent: 0.75, NmcCalendarRate, (depth, meanSoc, _) => NmcCycleRate(depth, meanSoc));

    /// <summary>Continues from the age at which the present rate would have caused the loss so far.</summary>
    public static double LossAfter(double lossSoFar, double rate, double addedAge, double exponent)
    {
        var equivalentAge = Math.Pow(lossSoFar / rate, 1 / exponent);
        return rate * Math.Pow(equivalentAge + addedAge, exponent);
    }

    private static double LfpCalendarRate(double soc, double temperatureK)
    {
        const double ReferenceRate = 1.2571e-5;
        const double ReferenceK = 298.15;
        const double ActivationEnergyJPerMol = 17126;
        const double GasConstant = 8.3144598;

        var arrhenius = Math.Exp(-ActivationEnergyJPerMol / GasConstant * ((1 / temperatureK) - (1 / ReferenceK)));
        var socFactor = (2.8575 * Math.Pow(soc - 0.5, 3)) + 0.60225;

        // The published law counts time in seconds.
        return ReferenceRate * arrhenius * socFactor * Math.Sqrt(NodaConstants.SecondsPerDay);
    }

    private static double LfpCycleRate(double depth, double cRate)
    {
        var cRateFactor = (0.0630 * cRate) + 0.0971;
        var depthFactor = (4.0253 * Math.Pow(depth - 0.6, 3)) + 1.0923;

        // The published law gives percent.
        return cRateFactor * depthFactor / 100;
    }

    private static double NmcCalendarRate(double soc, double temperatureK)
    {
        var voltageFactor = (7.543 * NmcVolts(soc)) - 23.75;
        return voltageFactor * 1e6 * Math.Exp(-6976 / temperatureK);
    }

    private static double NmcCycleRate(double depth, double meanSoc)
    {
        // The published law counts the amp-hours that go into and out of a 2.15 Ah cell.
        const double AmpHoursPerCycle = 2 * 2.15;

        var voltageTerm = 7.348e-3 * Math.Pow(NmcVolts(meanSoc) - 3.667, 2);
        var depthTerm = 4.081e-3 * depth;
        return (voltageTerm + 7.6e-4 + depthTerm) * Math.Sqrt(AmpHoursPerCycle);
    }

    /// <summary>The cell's open-circuit voltage, interpolated between empty, half full and full.</summary>
    private static double NmcVolts(double soc)
    {
        const double EmptyVolts = 3.331;
        const double HalfVolts = 3.70;
        const double FullVolts = 4.162;

        return soc < 0.5
            ? double.Lerp(EmptyVolts, HalfVolts, 2 * soc)
            : double.Lerp(HalfVolts, FullVolts, (2 * soc) - 1);
    }
}
