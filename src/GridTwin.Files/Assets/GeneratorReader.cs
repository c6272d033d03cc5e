namespace GridTwin.Files;

internal static class GeneratorReader
{
    public static Asset Read(string id, Section section, ReadContext _)
    {
        var generator = new Generator(
            id,
            section.Number("min_kw", Bounds.NotNegative, 0),
            section.Number("max_kw", Bounds.Positive),
            section.Optional("ramp_kw_per_h")?.AsNumber(Bounds.Positive),
            section.DurationOrZero("min_up"),
            section.DurationOrZero("min_down"),
            section.Number("start_cost", Bounds.NotNegative, 0),
            section.Number("no_load_cost_per_h", Bounds.NotNegative, 0),
            section.Number("cost_per_kwh", Bounds.NotNegative),
            section.Number("initial_kw", Bounds.NotNegative, 0),
            section.Optional("initial_for")?.AsDuration(),
            SharedKeys.ReadFootprint(section),
            SharedKeys.ReadPartLoad(section, "engine", EfficiencyCurve.Engine),
            section.DurationOrZero("start_delay")
        )
        {
            RampDownKwPerH = section.Optional("ramp_down_kw_per_h")?.AsNumber(Bounds.Positive),
            StartStopKw = section.Optional("start_stop_kw")?.AsNumber(Bounds.NotNegative),
            QuadraticCost = section.Optional("cost_per_kw2_h") is { } quadratic
                ? new(
                    quadratic.AsNumber(Bounds.NotNegative),
                    section.Optional("cost_segments")?.AsWholeNumber(Bounds.Between(1, 100)) ?? 8
                )
                : null,
        };
        section.RequireOrder("start_stop_kw", generator.StartStopKw ?? 0, "max_kw", generator.MaxKw);
        section.RequireOrder("min_kw", generator.MinKw, "max_kw", generator.MaxKw);
        section.RequireOrder("initial_kw", generator.InitialKw, "max_kw", generator.MaxKw);
        if (generator.InitialKw > 0)
            section.RequireOrder("min_kw", generator.MinKw, "initial_kw", generator.InitialKw);
        return generator;
    }
}
