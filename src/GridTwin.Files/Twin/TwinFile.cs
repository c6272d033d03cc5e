namespace GridTwin.Files;

/// <summary>A twin as loaded, with what is needed to load the same again.</summary>
/// <param name="Twin">The twin itself.</param>
/// <param name="Warnings">Problems that did not stop it from loading.</param>
/// <param name="ResolvedYaml">The file with overrides applied, aliases expanded and full paths.</param>
/// <param name="Inputs">The twin file and every file that it refers to.</param>
/// <param name="FirstProgram">Where it first names an outside program.</param>
internal sealed record LoadedTwin(Twin Twin, IReadOnlyList<Problem> Warnings, string ResolvedYaml, IReadOnlyList<InputFile> Inputs, Place? FirstProgram)
{
    /// <summary>A twin may come from anyone, so it starts a program only when told that it may.</summary>
    public void RefusePrograms(string howToAllow)
    {
        if (FirstProgram is { } place) throw new InputException(place, "The twin would start an outside program.", $"If you trust the file, {howToAllow}.");
    }
}

internal static class TwinFile
{
    private const int Format = 1;
    private const int MostSteps = 2_000_000;

    /// <summary>Throws <see cref="InputException"/> with every problem in the twin and its data.</summary>
    public static LoadedTwin Load(string path, IEnumerable<string> overrides)
    {
        var problems = new ProblemList();
        var context = new ReadContext(path, problems);
        var file = TextFile.Read(path, new(path, 0), problems);
        var root = YamlTree.Parse(file.Content, file.At, problems);
        if (root is not MapNode) throw new InputException(root.Place, "This is not a twin file.", "A twin starts with 'format: 1', 'time:' and 'assets:'.");
        foreach (var assignment in overrides) root = problems.Attempt(() => Overrides.Apply(root, assignment, problems)) ?? root;

        var twin = new Field(root, "", root.Place, problems).AsSection(section => Read(section, context, Path.GetFileNameWithoutExtension(path)));
        if (problems.HasErrors) throw new InputException(problems.ToList());

        // The name defaults to the file's, which a copy of the twin does not share.
        var named = ((MapNode)root).With(new("name", root.Place, new ScalarNode(root.Place, twin.Expected.Name, isQuoted: true)));
        var inputs = context.Files.Prepend(file).DistinctBy(input => input.FullPath).Select(input => new InputFile(input.FullPath, input.Sha256));
        return new(twin, problems.ToList(), YamlText.Write(named, context.Resolved), [.. inputs], context.FirstProgram);
    }

    private static Twin Read(Section root, ReadContext context, string fileName)
    {
        var format = root.Required("format");
        if (format.AsNumber(Bounds.Any) is not (Format or double.NaN) and var other)
            throw new InputException(format.Place, $"The twin has format {Text.Number(other)}, and this version of GridTwin reads format {Format}.", "Update GridTwin, or write 'format: 1'.");

        var name = root.Optional("name")?.AsText() ?? fileName;
        var tick = root.Required("time").AsSection(section => ReadTime(section, context));
        context.Currency = root.Optional("currency")?.AsText();
        var emissionPrices = ReadEmissionPrices(root.Optional("emission_price_per_kg"));
        var weather = root.Optional("weather");
        context.Weather = WeatherReader.Read(weather, context);
        var assets = root.Required("assets");
        var site = new Site(name, context.Currency ?? "", context.Time, tick, context.Weather, emissionPrices, AssetReaders.ReadAll(assets, context));
        var reality = root.Optional("reality")?.AsSection(section => new RealityReader(site, context).Read(section, assets, weather));
        return new(site, reality, root.Optional("seed")?.AsWholeNumber(Bounds.NotNegative) ?? 1);
    }

    private static Duration ReadTime(Section section, ReadContext context)
    {
        var zone = section.Required("zone").AsZone();
        var start = section.Required("start").AsInstant(zone ?? DateTimeZone.Utc);
        var durationField = section.Required("duration");
        var duration = durationField.AsDuration(mayBeZero: false);
        var step = section.Required("step").AsDuration(mayBeZero: false);
        var tick = section.Optional("tick")?.AsDuration(mayBeZero: false) ?? Duration.FromMinutes(1);
        if (duration is null || step is null) return tick;

        var steps = duration.Value / step.Value;
        if (!double.IsInteger(steps)) durationField.Error($"({Text.Span(duration.Value)}) is not a whole number of steps of {Text.Span(step.Value)}.", "Change the duration or the step.");
        else if (steps > MostSteps) durationField.Error($"makes {Text.Number(steps)} steps; the limit is {MostSteps}.", "Shorten the run or lengthen the step.");
        else if (zone is not null && start is not null) context.SetTime(new(start.Value, step.Value, (int)steps, zone));
        return Duration.Min(tick, step.Value);
    }

    private static EmissionPrices ReadEmissionPrices(Field? field) => field?.Node is MapNode
        ? new(0, field.AsNamed().ToDictionary(price => price.Key, price => price.Value.AsNumber(Bounds.NotNegative)))
        : new(field?.AsNumber(Bounds.NotNegative) ?? 0, new Dictionary<string, double>());
}
