using System.Globalization;

namespace GridTwin.Control;

/// <summary>
/// The <c>key=value,key=value</c> after a controller's name. The valid keys are those that the controller asks for.
/// </summary>
internal sealed class ControllerParameters(string controller, string text, SourceLocation location)
{
    private const double NoMax = 1e9;

    private readonly List<(string Key, string Value)> _given =
    [
        .. text.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(SplitPair),
    ];
    private readonly List<string> _knownKeys = [];

    public double? Number(string key, double min = 0, double max = NoMax)
    {
        if (Find(key) is not { } value)
            return null;

        var isNumber = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (isNumber && number >= min && number <= max)
            return number;

        var fix =
            max < NoMax ? $"Use a number from {Text.Number(min)} to {Text.Number(max)}." : "Use a number of 0 or more.";
        throw InvalidValue(key, value, fix);
    }

    public Duration? Duration(string key, bool mayBeZero = false)
    {
        if (Find(key) is not { } value)
            return null;

        var minSeconds = mayBeZero ? 0 : 1;
        if (Durations.Parse(value) is { } duration && duration.TotalSeconds >= minSeconds)
            return duration;
        throw InvalidValue(key, value, Durations.Fix);
    }

    /// <summary>Throws if a key was given that has not been asked for.</summary>
    public void RefuseUnknown()
    {
        var unknownKey = _given.Select(pair => pair.Key).FirstOrDefault(key => !_knownKeys.Contains(key));
        if (unknownKey is null)
            return;

        var fix = _knownKeys.Count == 0 ? "It takes none." : Spelling.Suggest(unknownKey, _knownKeys);
        throw new InputException(location, $"{controller} has no parameter {Spelling.Quote(unknownKey)}.", fix);
    }

    private static (string Key, string Value) SplitPair(string pair)
    {
        var parts = pair.Split('=', count: 2, StringSplitOptions.TrimEntries);
        return (parts[0], parts.ElementAtOrDefault(1) ?? "");
    }

    /// <summary>The last value given for a key. Asking makes the key a known one.</summary>
    private string? Find(string key)
    {
        _knownKeys.Add(key);
        return _given.Where(pair => pair.Key == key).Select(pair => pair.Value).LastOrDefault();
    }

    private InputException InvalidValue(string key, string value, string fix) =>
        new(location, $"{controller}'s {key} cannot be {Spelling.Quote(value)}.", fix);
}
