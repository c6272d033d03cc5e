namespace GridTwin.Model;

/// <summary>Efficiency by load, as a multiple of the nameplate efficiency. Load is a share of the rating.</summary>
internal abstract record EfficiencyCurve
{
    // Keeps the input finite where a curve reaches zero at no load.
    private const double LowestEfficiency = 1e-3;

    /// <summary>Type 2 of Notton et al. 2010.</summary>
    public static Losses Inverter { get; } = new(0.0072, 0.0345);

    /// <summary>An assumed engine that burns a quarter of its full-load fuel when idling.</summary>
    public static Losses Engine { get; } = new(1.0 / 3, 0);

    /// <summary>Argonne's model of a 50 kW system, whose efficiency is 50.8% at full load.</summary>
    public static Table PemFuelCell { get; } =
        new(
            [0.04, 0.1, 0.15, 0.2, 0.4, 0.6, 0.8, 1],
            [.. ((double[])[33, 49.2, 53.3, 55.9, 59.6, 59.1, 56.2, 50.8]).Select(percent => percent / 50.8)]
        );

    /// <summary>An assumed shape: the stack gains a little at part load, until the auxiliaries outweigh that.</summary>
    public static Table PemElectrolyser { get; } =
        new([0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1], [0.25, 0.74, 0.99, 1.06, 1.06, 1.03, 1]);

    public static double Apply(EfficiencyCurve? curve, double nameplate, double load) =>
        curve is null
            ? nameplate
            : Math.Clamp(
                nameplate * curve.RelativeAt(load),
                LowestEfficiency,
                nameplate > 1 ? double.PositiveInfinity : 1
            );

    public abstract double RelativeAt(double load);

    /// <summary>Efficiency = p / (p + no-load loss + quadratic loss × p²), scaled to 1 at full load.</summary>
    public sealed record Losses(double NoLoad, double Quadratic) : EfficiencyCurve
    {
        public override double RelativeAt(double load) =>
            load <= 0 ? 0 : load / (load + NoLoad + (Quadratic * load * load)) * (1 + NoLoad + Quadratic);
    }

    /// <summary>Straight lines between points of rising load, and level beyond the ends.</summary>
    public sealed record Table(IReadOnlyList<double> Loads, IReadOnlyList<double> Relative) : EfficiencyCurve
    {
        public override double RelativeAt(double load)
        {
            if (load <= Loads[0])
                return Relative[0];
            for (var i = 1; i < Loads.Count; i++)
            {
                if (load <= Loads[i])
                    return double.Lerp(Relative[i - 1], Relative[i], (load - Loads[i - 1]) / (Loads[i] - Loads[i - 1]));
            }

            return Relative[^1];
        }
    }
}
