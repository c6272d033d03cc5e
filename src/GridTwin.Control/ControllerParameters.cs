using System.Globalization;

namespace GridTwin.Control;

/// <summary>The <c>key=value,key=value</c> after a controller's name. The keys that are asked for are the valid ones.</summary>
internal sealed class ControllerParameters(string controller, string text, SourceLocation place)
{
    private readonly List<string[]> _given =
    [
        .. text.Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries)),
    ];
    private readonly List<string> _known = [];

    public double? Number(string key, double min = 0, double max = 1e9) =>
        Find(key) is not { } value ? null
        : double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && number >= min
        && number <= max
            ? number
        : throw Bad(
            key,
            value,
            max < 1e9 ? $"Use a number from {Text.Number(min)} to {Text.Number(max)}." : "Use a number of 0 or more."
        );

    public Duration? Duration(string key, bool mayBeZero = false) =>
        Find(key) is not { } value ? null
        : Durations.Parse(value) is { TotalSeconds: var seconds } duration && seconds >= (mayBeZero ? 0 : 1) ? duration
        : throw Bad(key, value, Durations.Fix);

    public void RefuseUnknown()
    {
        if (_given.Find(pair => !_known.Contains(pair[0])) is [var key, ..])
        {
            throw new InputException(
                place,
                $"{controller} has no parameter {Spelling.Quote(key)}.",
                _known.Count == 0 ? "It takes none." : Spelling.Suggest(key, _known)
            );
        }
    }

    private string? Find(string key)
    {
        _known.Add(key);
        return _given.FindLast(pair => pair[0] == key) is { } pair ? pair.ElementAtOrDefault(1) ?? "" : null;
    }

    private InputException Bad(string key, string value, string mend) =>
        new(place, $"{controller}'s {key} cannot be {Spelling.Quote(value)}.", mend);
}
