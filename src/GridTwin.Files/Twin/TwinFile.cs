namespace GridTwin.Files;

/// <summary>A twin as loaded, with what is needed to load the same again.</summary>
/// <param name="Twin">The twin itself.</param>
/// <param name="Warnings">Problems that did not stop it from loading.</param>
/// <param name="ResolvedYaml">The file with overrides applied, aliases expanded and full paths.</param>
/// <param name="Inputs">The twin file and every file that it refers to.</param>
/// <param name="FirstProgram">Where it first names an outside program.</param>
internal sealed record LoadedTwin(
    Twin Twin,
    IReadOnlyList<Problem> Warnings,
    string ResolvedYaml,
    IReadOnlyList<InputFile> Inputs,
    SourceLocation? FirstProgram
)
{
    /// <summary>Empty unless all of them were asked for.</summary>
    public IReadOnlyList<TwinCase> Cases { get; init; } = [];

    /// <summary>A twin may come from anyone, so it starts a program only when told that it may.</summary>
    public void RefusePrograms(string howToAllow)
    {
        if (FirstProgram is { } place)
        {
            throw new InputException(
                place,
                "The twin would start an outside program.",
                $"If you trust the file, {howToAllow}."
            );
        }
    }
}

internal static class TwinFile
{
    private const int Format = 1;

    /// <summary>Throws <see cref="InputException"/> with every problem in the twin and its data.</summary>
    /// <param name="path">The twin file.</param>
    /// <param name="overrides">Applied after the case.</param>
    /// <param name="caseName">Null is the twin as it is written.</param>
    /// <param name="withCases">Reads every case as well. The resolved twin then keeps them, and leaves the overrides to be given again.</param>
    /// <param name="overlays">Files that are laid over the twin, in turn, before anything else.</param>
    public static LoadedTwin Load(
        string path,
        IReadOnlyCollection<string> overrides,
        string? caseName = null,
        bool withCases = false,
        IEnumerable<string>? overlays = null
    )
    {
        var problems = new ProblemList();
        return Load(
            TextFile.Read(path, new(path, 0), problems),
            new(path, problems),
            overrides,
            caseName,
            withCases,
            overlays
        );
    }

    /// <summary>Loads a resolved twin from another machine, with the files that came with it.</summary>
    public static LoadedTwin LoadSent(
        string yaml,
        IReadOnlyDictionary<string, byte[]> files,
        IReadOnlyCollection<string> overrides,
        string? caseName
    ) =>
        Load(
            new TextFile("twin.yaml", "twin.yaml", "", yaml),
            new("twin.yaml", new()) { SentFiles = files },
            overrides,
            caseName,
            withCases: false,
            overlays: null
        );

    private static LoadedTwin Load(
        TextFile file,
        ReadContext context,
        IReadOnlyCollection<string> overrides,
        string? caseName,
        bool withCases,
        IEnumerable<string>? overlays
    )
    {
        var (path, problems) = (file.Name, context.Problems);
        var parsed = YamlTree.Parse(file.Content, file.At, problems);
        if (parsed is not MapNode written)
        {
            throw new InputException(
                parsed.Place,
                "This is not a twin file.",
                "A twin starts with 'format: 1', 'time:' and 'assets:'."
            );
        }

        List<TextFile> overlayFiles =
        [
            .. (overlays ?? []).Select(overlay => TextFile.Read(overlay, new("--overlay", 0), problems)),
        ];
        foreach (var overlay in overlayFiles)
        {
            written =
                Node.Merge(written, YamlTree.Parse(overlay.Content, overlay.At, problems)) as MapNode
                ?? throw new InputException(
                    overlay.At(1),
                    "This is not an overlay.",
                    "An overlay has the keys of a twin, such as 'assets: {battery: {capacity_kwh: 90}}'."
                );
        }

        var caseReader = new CaseReader(written, problems);
        (Node Root, Twin Twin) ReadCase(string? name)
        {
            var changed = overrides.Aggregate(caseReader.Apply(name), (node, assignment) =>
                problems.Attempt(() => Overrides.Apply(node, assignment, problems)) ?? node
            );
            return (
                changed,
                new Field(changed, "", changed.Place, problems).AsSection(section =>
                    Read(section, context, Path.GetFileNameWithoutExtension(path))
                )
            );
        }

        var (root, twin) = ReadCase(caseName);
        List<TwinCase> cases = withCases
            ?
            [
                .. caseReader
                    .All.Select(named =>
                        problems.Attempt(() => new TwinCase(named.Name, named.Description, ReadCase(named.Name).Twin))
                    )
                    .OfType<TwinCase>(),
            ]
            : [];
        if (problems.HasErrors)
            throw new InputException(problems.ToList());

        // The name defaults to the file's, which a copy of the twin does not share.
        var named = (withCases ? written : (MapNode)root).With(
            new("name", root.Place, new ScalarNode(root.Place, twin.Expected.Name, isQuoted: true))
        );
        var inputs = context
            .Files.Concat(overlayFiles)
            .Prepend(file)
            .DistinctBy(input => input.FullPath)
            .Select(input => new InputFile(input.FullPath, input.Sha256));
        return new(twin, problems.ToList(), YamlText.Write(named, context.Resolved), [.. inputs], context.FirstProgram)
        {
            Cases = cases,
        };
    }

    /// <summary>Reads a twin that has no folder, only to see what the readers ask of it.</summary>
    public static Twin Probe(MapNode root, ProblemList problems)
    {
        _ = new CaseReader(root, problems);
        return new Field(root, "", root.Place, problems).AsSection(section =>
            Read(section, new("twin.yaml", problems) { SentFiles = new Dictionary<string, byte[]>() }, "")
        );
    }

    private static Twin Read(Section root, ReadContext context, string fileName)
    {
        var format = root.Required("format");
        if (format.AsNumber(Bounds.Any) is not (Format or double.NaN) and var other)
        {
            throw new InputException(
                format.Place,
                $"The twin has format {Text.Number(other)}, and this version of GridTwin reads format {Format}.",
                "Update GridTwin, or write 'format: 1'."
            );
        }

        var name = root.Optional("name")?.AsText() ?? fileName;
        var tick = root.Required("time").AsSection(section => ReadTime(section, context));
        context.Currency = root.Optional("currency")?.AsText();
        var emissionPrices = ReadEmissionPrices(root.Optional("emission_price_per_kg"));
        var (counted, iterating) = root.Optional("planning")
            ?.AsSection(section => ReadPlanning(section, emissionPrices))
            ?? (emissionPrices, null);
        root.Optional(CaseReader.Key)
            ?.Error(
                "cannot be set from outside the file.",
                "Change the values themselves, and choose a case with --case."
            );
        var weather = root.Optional("weather");
        context.Weather = WeatherReader.Read(weather, context);
        var assets = root.Required("assets");
        var site = new Site(
            name,
            context.Currency ?? "",
            context.Time,
            tick,
            context.Weather,
            counted,
            AssetReaders.ReadAll(assets, context)
        )
        {
            Iteration = iterating,
        };
        var reality = root.Optional("reality")
            ?.AsSection(section => new RealityReader(site, context).Read(section, assets, weather));
        return new(
            site with
            {
                Uncertainty = reality?.Uncertainty.AsKnown() ?? Uncertainty.None,
            },
            reality,
            root.Optional("seed")?.AsWholeNumber(Bounds.NotNegative) ?? 1
        );
    }

    private static Duration ReadTime(Section section, ReadContext context)
    {
        var zone = section.Required("zone").AsZone();
        var start = section.Required("start").AsInstant(zone ?? DateTimeZone.Utc);
        var durationField = section.Required("duration");
        var duration = durationField.AsDuration(mayBeZero: false);
        var step = section.Required("step").AsDuration(mayBeZero: false);
        var tick = section.Optional("tick")?.AsDuration(mayBeZero: false) ?? Duration.FromMinutes(1);
        if (duration is null || step is null)
            return tick;

        var steps = duration.Value / step.Value;
        if (!double.IsInteger(steps))
        {
            durationField.Error(
                $"({Text.Span(duration.Value)}) is not a whole number of steps of {Text.Span(step.Value)}.",
                "Change the duration or the step."
            );
        }
        else if (steps > InputLimits.Steps)
        {
            durationField.Error(
                $"makes {Text.Number(steps)} steps; the limit is {InputLimits.Steps}.",
                "Shorten the run or lengthen the step."
            );
        }
        else if (zone is not null && start is not null)
        {
            context.SetTime(new(start.Value, step.Value, (int)steps, zone));
        }

        return Duration.Min(tick, step.Value);
    }

    private static (EmissionPrices, IterationSettings?) ReadPlanning(Section section, EmissionPrices prices)
    {
        var counted = prices with
        {
            CountsEcoCosts = section.Optional("count_eco_costs")?.AsBool() ?? true,
            CountsEmissions = section.Optional("count_emissions")?.AsBool() ?? true,
        };
        var iterating = new IterationSettings(
            section.Optional("max_iterations")?.AsWholeNumber(Bounds.Between(2, 1000))
                ?? IterationSettings.Default.MostIterations,
            section.Number("tolerance_kwh", Bounds.Positive, IterationSettings.Default.ToleranceKwh)
        );
        return (counted, section.Optional("iterate")?.AsBool() == true ? iterating : null);
    }

    private static EmissionPrices ReadEmissionPrices(Field? field) =>
        field?.Node is MapNode
            ? new(
                0,
                field.AsNamed().ToDictionary(price => price.Key, price => price.Value.AsNumber(Bounds.NotNegative))
            )
            : new(field?.AsNumber(Bounds.NotNegative) ?? 0, new Dictionary<string, double>());
}
