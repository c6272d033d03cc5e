namespace GridTwin.Files;

/// <summary>Reads an asset's <c>fmu:</c>: the file, and how its variables map to the twin's values.</summary>
internal sealed class FmuReader
{
    public const string Key = "fmu";
    public const string InputsKey = "inputs";
    public const string OutputsKey = "outputs";
    public const string NameplateKey = "nameplate";

    private static readonly Duration DefaultTimeout = Duration.FromSeconds(30);

    private readonly Asset _asset;
    private readonly Weather _weather;
    private readonly FmuVariableReader _variables;
    private readonly Dictionary<string, FmuMapping> _signals = [];
    private readonly HashSet<string> _givenKeys = [];

    private FmuReader(Asset asset, Weather weather, FmuFile? file)
    {
        _asset = asset;
        _weather = weather;
        _variables = new FmuVariableReader(file);
    }

    /// <summary>Null if the file cannot be used, which has then been reported.</summary>
    public static Fmu? Read(Field field, Asset asset, ReadContext context) =>
        field.AsSection(section => ReadSection(section, asset, context));

    private static Fmu? ReadSection(Section section, Asset asset, ReadContext context)
    {
        var path = section.Required("file");
        var file = context.Problems.Attempt(() => context.OpenFmu(path));
        var reader = new FmuReader(asset, context.Weather, file);
        section.Optional(InputsKey)?.AsSection(reader.ReadInputs);
        section.Optional(OutputsKey)?.AsSection(reader.ReadOutputs);
        section.Optional(NameplateKey)?.AsSection(reader.ReadNameplate);
        var parameters = (section.Optional("parameters")?.AsNamed() ?? [])
            .Select(parameter => reader._variables.ReadParameter(parameter.Key, parameter.Value))
            .OfType<FmuValue>()
            .ToList();
        var step = section.Optional("step")?.AsDuration(mayBeZero: false);
        var startTime = section.DurationOrZero("start_time");
        var timeout = ReadTimeout(section);
        if (file is null)
            return null;

        reader.RequireSignals(section.Self, file);
        return new Fmu(file.Archive, file.Description, reader._signals, parameters)
        {
            Step = step,
            StartTime = startTime,
            Timeout = timeout,
        };
    }

    private static Duration ReadTimeout(Section section)
    {
        var field = section.Optional("timeout");
        var timeout = field?.AsDuration(mayBeZero: false) ?? DefaultTimeout;
        if (timeout > Duration.FromDays(1))
            field?.Error("is more than a day.", "Give the time that one step of the FMU may take, such as 5min.");
        return timeout;
    }

    // The schema tells maps apart by the method that reads them, so each has its own.
    private bool ReadInputs(Section section) => ReadSignals(section, FmuSignals.InputKeys, FmuRole.Input);

    private bool ReadOutputs(Section section) => ReadSignals(section, FmuSignals.OutputKeys, FmuRole.Output);

    private bool ReadNameplate(Section section) => ReadSignals(section, FmuSignals.NameplateKeys, FmuRole.Parameter);

    private bool ReadSignals(Section section, IReadOnlyList<string> keys, FmuRole role)
    {
        foreach (var key in keys)
        {
            if (section.Optional(key) is not { } field)
                continue;

            _givenKeys.Add(key);
            if (_variables.ReadMapping(key, field, role) is { } mapping)
                _signals[key] = mapping;
            if (!FmuSignals.AppliesTo(key, _asset))
            {
                var usable = string.Join(", ", keys.Where(other => FmuSignals.AppliesTo(other, _asset)));
                field.Error(
                    $"is not a value that this {_asset.Type} has.",
                    usable.Length > 0 ? $"It has: {usable}." : "Set the variable under 'parameters'."
                );
            }
            else if (FmuSignals.WeatherFor(key, _weather) is { } needed)
            {
                WeatherReader.Require(field, needed.Profile, needed.Key);
            }
        }

        return true;
    }

    private void RequireSignals(Field fmu, FmuFile file)
    {
        (string Group, string Key)[] required = FmuSignals.IsStore(_asset)
            ? [(InputsKey, FmuSignals.SetPoint), (OutputsKey, FmuSignals.Soc)]
            : [(OutputsKey, FmuSignals.Power)];
        foreach (var (group, key) in required.Where(signal => !_givenKeys.Contains(signal.Key)))
        {
            fmu.Error(
                $"has no {group}.{key}, which a {_asset.Type} needs.",
                $"Add '{group}: {{{key}: VARIABLE}}'. 'gridtwin inspect {file.Archive.Name}' lists the variables."
            );
        }
    }
}
