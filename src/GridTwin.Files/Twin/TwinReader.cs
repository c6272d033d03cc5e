namespace GridTwin.Files;

/// <summary>Reads the top level of a twin, and hands its parts to their own readers.</summary>
internal static class TwinReader
{
    private const int SupportedFormat = 1;
    private const int DefaultSeed = 1;

    private static readonly Duration DefaultTick = Duration.FromMinutes(1);

    public static Twin Read(Node root, ReadContext context, string defaultName)
    {
        var field = new Field(root, Name: "", root.Place, context.Problems);
        return field.AsSection(section => ReadTopLevel(section, context, defaultName));
    }

    private static Twin ReadTopLevel(Section root, ReadContext context, string defaultName)
    {
        CheckFormat(root.Required("format"));
        var name = root.Optional("name")?.AsText() ?? defaultName;
        var tick = root.Required("time").AsSection(section => ReadTime(section, context));
        context.Currency = root.Optional("currency")?.AsText();
        var emissionPrices = ReadEmissionPrices(root.Optional("emission_price_per_kg"));
        var planning = root.Optional("planning")?.AsSection(ReadPlanning) ?? PlanningKeys.Default;
        emissionPrices = emissionPrices with
        {
            CountsEcoCosts = planning.CountsEcoCosts,
            CountsEmissions = planning.CountsEmissions,
        };
        RefuseCases(root.Optional(CaseReader.Key));

        var weatherField = root.Optional("weather");
        context.Weather = WeatherReader.Read(weatherField, context);
        var assetsField = root.Required("assets");
        var assets = AssetReaders.ReadAll(assetsField, context);
        var site = new Site(name, context.Currency ?? "", context.Time, tick, context.Weather, emissionPrices, assets)
        {
            Iteration = planning.Iteration,
            HasNaivePlanner = planning.IsNaive,
        };

        var realityField = root.Optional("reality");
        var reality = realityField?.AsSection(section =>
            new RealityReader(site, context).Read(section, assetsField, weatherField)
        );
        if (!context.Problems.HasErrors)
            SessionLimit.Check(site, assetsField);
        if (!context.Problems.HasErrors && reality is not null)
            SessionLimit.Check(reality.Site, realityField ?? assetsField);

        var expected = site with { Uncertainty = reality?.Uncertainty.AsKnown() ?? Uncertainty.None };
        var seed = root.Optional("seed")?.AsWholeNumber(Bounds.NotNegative) ?? DefaultSeed;
        var sizing = root.Optional("sizing")?.AsSection(new SizingReader(assets, root.Self.Node).Read);
        return AssetExpansion.Apply(new Twin(expected, reality, seed) { Sizing = sizing }, assetsField, realityField);
    }

    /// <summary>Gives up on a twin of another format, since its other keys cannot be judged.</summary>
    private static void CheckFormat(Field field)
    {
        var format = field.AsNumber(Bounds.Any);
        if (format == SupportedFormat || double.IsNaN(format))
            return;
        throw new InputException(
            field.Place,
            $"The twin has format {Text.Number(format)}, and this version of GridTwin reads format {SupportedFormat}.",
            "Update GridTwin, or write 'format: 1'."
        );
    }

    /// <summary>The file's own cases are removed before it is read, so any that are left come from a change.</summary>
    private static void RefuseCases(Field? cases) =>
        cases?.Error(
            "cannot be changed by --set or by a case.",
            "Edit the cases in the twin file, and choose one with --case."
        );

    /// <summary>Gives the context its time grid if the keys are valid, and returns the plant's tick.</summary>
    private static Duration ReadTime(Section section, ReadContext context)
    {
        var zone = section.Required("zone").AsZone();
        var start = section.Required("start").AsInstant(zone ?? DateTimeZone.Utc);
        var durationField = section.Required("duration");
        var duration = durationField.AsDuration(mayBeZero: false);
        var step = section.Required("step").AsDuration(mayBeZero: false);
        var tick = section.Optional("tick")?.AsDuration(mayBeZero: false) ?? DefaultTick;
        if (duration is null || step is null)
            return tick;

        var stepCount = CountSteps(duration.Value, step.Value, durationField);
        if (stepCount is not null && zone is not null && start is not null)
            context.SetTime(new TimeGrid(start.Value, step.Value, stepCount.Value, zone));
        return Duration.Min(tick, step.Value);
    }

    private static int? CountSteps(Duration duration, Duration step, Field durationField)
    {
        var steps = duration / step;
        if (!double.IsInteger(steps))
        {
            durationField.Error(
                $"({Text.Span(duration)}) is not a whole number of steps of {Text.Span(step)}.",
                "Change the duration or the step."
            );
            return null;
        }

        if (steps > InputLimits.MaxSteps)
        {
            durationField.Error(
                $"makes {Text.Number(steps)} steps; the limit is {InputLimits.MaxSteps}.",
                "Shorten the run or lengthen the step."
            );
            return null;
        }

        return (int)steps;
    }

    /// <summary>Reads one price for all pollutants, or a map with a price for each.</summary>
    private static EmissionPrices ReadEmissionPrices(Field? field)
    {
        if (field?.Node is MapNode)
            return new EmissionPrices(DefaultPerKg: 0, FootprintReader.ReadByPollutant(field));
        var pricePerKg = field?.AsNumber(Bounds.NotNegative) ?? 0;
        return new EmissionPrices(pricePerKg, new Dictionary<string, double>());
    }

    private static PlanningKeys ReadPlanning(Section section)
    {
        var countsEcoCosts = section.Optional("count_eco_costs")?.AsBool() ?? true;
        var countsEmissions = section.Optional("count_emissions")?.AsBool() ?? true;

        var defaults = IterationSettings.Default;
        var maxIterations = section.Optional("max_iterations")?.AsWholeNumber(Bounds.Between(2, 1000));
        var toleranceKwh = section.Number("tolerance_kwh", Bounds.Positive, defaults.ToleranceKwh);
        var iterates = section.Optional("iterate")?.AsBool() ?? false;
        var iteration = iterates ? new IterationSettings(maxIterations ?? defaults.MaxIterations, toleranceKwh) : null;
        var isNaive = section.Optional("naive")?.AsBool() ?? false;
        return new PlanningKeys(countsEcoCosts, countsEmissions, iteration) { IsNaive = isNaive };
    }

    /// <summary>What <c>planning:</c> says.</summary>
    private sealed record PlanningKeys(bool CountsEcoCosts, bool CountsEmissions, IterationSettings? Iteration)
    {
        public static PlanningKeys Default { get; } = new(CountsEcoCosts: true, CountsEmissions: true, Iteration: null);

        public bool IsNaive { get; init; }
    }
}
