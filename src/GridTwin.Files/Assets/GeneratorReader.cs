namespace GridTwin.Files;

/// <summary>Reads a dispatchable generator: its power range, its switching constraints and its costs.</summary>
internal static class GeneratorReader
{
    private const int DefaultCostSegments = 8;

    public static Asset Read(string id, Section section, ReadContext _)
    {
        var generator = new Generator(
            id,
            MinKw: section.Number("min_kw", Bounds.NotNegative, fallback: 0),
            MaxKw: section.Number("max_kw", Bounds.Positive),
            RampKwPerH: section.Optional("ramp_kw_per_h")?.AsNumber(Bounds.Positive),
            MinUp: section.DurationOrZero("min_up"),
            MinDown: section.DurationOrZero("min_down"),
            StartCost: section.Number("start_cost", Bounds.NotNegative, fallback: 0),
            NoLoadCostPerH: section.Number("no_load_cost_per_h", Bounds.NotNegative, fallback: 0),
            CostPerKwh: section.Number("cost_per_kwh", Bounds.NotNegative),
            InitialKw: section.Number("initial_kw", Bounds.NotNegative, fallback: 0),
            InitialFor: section.Optional("initial_for")?.AsDuration(),
            Footprint: FootprintReader.Read(section),
            PartLoad: EfficiencyCurveReader.ReadPartLoad(section, "engine", EfficiencyCurve.Engine),
            StartDelay: section.DurationOrZero("start_delay")
        )
        {
            RampDownKwPerH = section.Optional("ramp_down_kw_per_h")?.AsNumber(Bounds.Positive),
            StartStopKw = section.Optional("start_stop_kw")?.AsNumber(Bounds.NotNegative),
            QuadraticCost = ReadQuadraticCost(section),
        };
        CheckPowers(generator, section);
        return generator;
    }

    private static QuadraticCost? ReadQuadraticCost(Section section)
    {
        if (section.Optional("cost_per_kw2_h")?.AsNumber(Bounds.NotNegative) is not { } costPerKw2H)
            return null;
        var segments = section.Optional("cost_segments")?.AsWholeNumber(Bounds.Between(1, 100));
        return new QuadraticCost(costPerKw2H, segments ?? DefaultCostSegments);
    }

    private static void CheckPowers(Generator generator, Section section)
    {
        section.RequireOrder("start_stop_kw", generator.StartStopKw ?? 0, "max_kw", generator.MaxKw);
        section.RequireOrder("min_kw", generator.MinKw, "max_kw", generator.MaxKw);
        section.RequireOrder("initial_kw", generator.InitialKw, "max_kw", generator.MaxKw);
        if (generator.InitialKw > 0)
            section.RequireOrder("min_kw", generator.MinKw, "initial_kw", generator.InitialKw);
    }
}
