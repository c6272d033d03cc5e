namespace GridTwin.Model;

/// <summary>Efficiency by load, as a multiple of the nameplate efficiency. Load is a share of the rating.</summary>
internal abstract record EfficiencyCurve
{
    // Keeps the input finite where a curve reaches zero at no load.
    private const double MinEfficiency = 1e-3;

    /// <summary>Type 2 of Notton et al. 2010.</summary>
    public static Losses Inverter { get; } = new(NoLoad: 0.0072, Quadratic: 0.0345);

    /// <summary>An assumed engine that burns a quarter of its full-load fuel when idling.</summary>
    public static Losses Engine { get; } = new(NoLoad: 1.0 / 3, Quadratic: 0);

    /// <summary>Argonne's model of a 50 kW system, whose efficiency is 50.8% at full load.</summary>
    public static Table PemFuelCell { get; } =
        Table.FromEfficiencies(
            loads: [0.04, 0.1, 0.15, 0.2, 0.4, 0.6, 0.8, 1],
            efficiencies: [33, 49.2, 53.3, 55.9, 59.6, 59.1, 56.2, 50.8]
        );

    /// <summary>An assumed shape: the stack gains a little at part load, until the auxiliaries outweigh that.</summary>
    public static Table PemElectrolyser { get; } =
        new(Loads: [0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1], Relative: [0.25, 0.74, 0.99, 1.06, 1.06, 1.03, 1]);

    /// <summary>The efficiency at a load. Without a curve, it is the nameplate efficiency at every load.</summary>
    public static double Apply(EfficiencyCurve? curve, double nameplate, double load)
    {
        if (curve is null)
            return nameplate;

        // A nameplate value above 1 is a coefficient of performance, such as a chiller's.
        var maxEfficiency = nameplate > 1 ? double.PositiveInfinity : 1;
        return Math.Clamp(nameplate * curve.RelativeAt(load), MinEfficiency, maxEfficiency);
    }

    public abstract double RelativeAt(double load);

    /// <summary>Efficiency = p / (p + no-load loss + quadratic loss × p²), scaled to 1 at full load.</summary>
    public sealed record Losses(double NoLoad, double Quadratic) : EfficiencyCurve
    {
        public override double RelativeAt(double load)
        {
            if (load <= 0)
                return 0;

            var input = load + NoLoad + (Quadratic * load * load);
            var inputAtFullLoad = 1 + NoLoad + Quadratic;
            return load / input * inputAtFullLoad;
        }
    }

    /// <summary>Linear interpolation between points of rising load. It is constant beyond the ends.</summary>
    public sealed record Table(IReadOnlyList<double> Loads, IReadOnlyList<double> Relative) : EfficiencyCurve
    {
        /// <summary>Scales efficiencies by the last of them, which is the one at full load.</summary>
        public static Table FromEfficiencies(double[] loads, double[] efficiencies) =>
            new(loads, [.. efficiencies.Select(efficiency => efficiency / efficiencies[^1])]);

        public override double RelativeAt(double load)
        {
            if (load <= Loads[0])
                return Relative[0];
            for (var i = 1; i < Loads.Count; i++)
            {
                if (load <= Loads[i])
                {
                    var position = (load - Loads[i - 1]) / (Loads[i] - Loads[i - 1]);
                    return double.Lerp(Relative[i - 1], Relative[i], position);
                }
            }

            return Relative[^1];
        }
    }
}
