namespace GridTwin.Files;

/// <summary>
/// A map with fixed keys, while it is being read. It notes which keys its reader asks for, and reports all others as
/// unknown. So the readers are the only list of valid keys.
/// </summary>
internal sealed class Section(Field self, MapNode? map)
{
    private readonly List<string> _knownKeys = [];
    private readonly List<string> _missingKeys = [];

    // Only the schema needs the defaults, so they are not noted when an ordinary twin is read.
    private readonly Dictionary<string, double>? _defaults = self.Problems.Listener is null ? null : [];

    /// <summary>The map as a whole, for problems that belong to no single key.</summary>
    public Field Self => self;

    private string Name => self.Name.Length == 0 ? "The twin" : self.Name;

    /// <summary>Whether the key is given. Unlike <see cref="Optional"/>, this does not make it a valid key.</summary>
    public bool Has(string key) => map?.Find(key) is not null;

    public Field? Optional(string key)
    {
        if (!_knownKeys.Contains(key))
            _knownKeys.Add(key);
        return map?.Find(key) is { } entry ? self.Child(entry) : null;
    }

    /// <summary>A missing key gives a field without a node, and is reported once the whole map has been read.</summary>
    public Field Required(string key)
    {
        if (Optional(key) is { } field)
            return field;
        _missingKeys.Add(key);
        return self with { Node = null };
    }

    /// <summary>Reads a required number.</summary>
    public double Number(string key, Bounds bounds) => Required(key).AsNumber(bounds);

    /// <summary>Reads an optional number.</summary>
    public double Number(string key, Bounds bounds, double fallback)
    {
        if (double.IsFinite(fallback))
            _defaults?.TryAdd(key, fallback);
        return Optional(key)?.AsNumber(bounds) ?? fallback;
    }

    public Duration DurationOrZero(string key) => Optional(key)?.AsDuration() ?? Duration.Zero;

    /// <summary>Reports an error if the low value exceeds the high one.</summary>
    public void RequireOrder(string lowKey, double low, string highKey, double high)
    {
        if (low > high)
        {
            var culprit = Optional(lowKey) ?? Optional(highKey) ?? self;
            self.Problems.Error(
                culprit.Place,
                $"{Name}: {lowKey} ({Text.Number(low)}) is above {highKey} ({Text.Number(high)}).",
                $"Lower {lowKey} or raise {highKey}."
            );
        }
    }

    /// <summary>Reports each of the keys that is given, as it has no effect beside <paramref name="other"/>.</summary>
    public void Forbid(string other, params string[] keys)
    {
        foreach (var key in keys)
            Optional(key)?.Error($"cannot be used together with {other}.", "Remove one of the two.");
    }

    /// <summary>
    /// Accepts the remaining keys of a map whose type is unknown, since they cannot be judged. A likely misspelling of
    /// a missing key is still reported.
    /// </summary>
    public void SkipOtherKeys()
    {
        var givenKeys = map?.Entries.Select(entry => entry.Key) ?? [];
        _knownKeys.AddRange(givenKeys.Where(key => Spelling.Nearest(key, _missingKeys) is null));
    }

    /// <summary>What <paramref name="reader"/> has asked of this map.</summary>
    public ValueShape.Keys ToShape(object reader) => new(reader, [.. _knownKeys], [.. _missingKeys], _defaults ?? []);

    public void ReportUnknownAndMissing()
    {
        if (map is null)
            return;

        foreach (var entry in map.Entries.Where(entry => !_knownKeys.Contains(entry.Key)))
            ReportUnknown(entry);
        foreach (var key in _missingKeys)
            self.Problems.Error(self.Place, $"{Name} has no {key}.", $"Add '{key}: …'.");
    }

    private void ReportUnknown(Entry entry)
    {
        var unusedKeys = _knownKeys.Where(key => !Has(key));
        var nearest = Spelling.Nearest(entry.Key, unusedKeys) ?? Spelling.Nearest(entry.Key, _knownKeys);
        var cause = $"{Name} has an unknown key {Spelling.Quote(entry.Key)}.";
        self.Problems.Error(entry.Place, cause, FixForUnknown(entry.Key, nearest));

        // A misspelt key is one problem, so the key that was meant is not reported as missing too.
        if (nearest is not null)
            _missingKeys.Remove(nearest);
    }

    private string FixForUnknown(string key, string? nearest)
    {
        if (nearest is not null)
            return $"Did you mean '{nearest}'?";

        // YAML reads {price: 0,25} as a price of 0 and a key called 25.
        if (key.All(char.IsAsciiDigit))
            return "If this is part of a number, write it with a decimal point and no comma.";
        return $"The keys here are: {string.Join(", ", _knownKeys)}.";
    }
}
