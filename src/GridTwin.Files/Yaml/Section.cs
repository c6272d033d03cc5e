namespace GridTwin.Files;

/// <summary>A map being read. It notes which keys are asked for, so that the readers are the only list of valid keys.</summary>
internal sealed class Section(Field self, MapNode? map)
{
    private readonly List<string> _known = [];
    private readonly List<string> _missing = [];

    // Noted only for the schema.
    private readonly Dictionary<string, double>? _defaults = self.Problems.Listener is null ? null : [];

    public Field Self => self;

    private string Name => self.Name.Length == 0 ? "The twin" : self.Name;

    public bool Has(string key) => map?.Find(key) is not null;

    public Field? Optional(string key)
    {
        if (!_known.Contains(key))
            _known.Add(key);
        return map?.Find(key) is { } entry ? self.Child(entry) : null;
    }

    public Field Required(string key)
    {
        if (Optional(key) is { } field)
            return field;
        _missing.Add(key);
        return self with { Node = null };
    }

    public double Number(string key, Bounds bounds) => Required(key).AsNumber(bounds);

    public double Number(string key, Bounds bounds, double fallback)
    {
        if (double.IsFinite(fallback))
            _defaults?.TryAdd(key, fallback);
        return Optional(key)?.AsNumber(bounds) ?? fallback;
    }

    public Duration DurationOrZero(string key) => Optional(key)?.AsDuration() ?? Duration.Zero;

    public void RequireOrder(string lowKey, double low, string highKey, double high)
    {
        if (low > high)
        {
            self.Problems.Error(
                (Optional(lowKey) ?? Optional(highKey) ?? self).Place,
                $"{Name}: {lowKey} ({Text.Number(low)}) is above {highKey} ({Text.Number(high)}).",
                $"Lower {lowKey} or raise {highKey}."
            );
        }
    }

    /// <summary>Reports keys that have no effect beside <paramref name="other"/>.</summary>
    public void Forbid(string other, params string[] keys)
    {
        foreach (var key in keys)
            Optional(key)?.Error($"cannot be used together with {other}.", "Remove one of the two.");
    }

    /// <summary>For a map whose kind could not be told, so that its other keys cannot be judged.</summary>
    public void SkipOtherKeys() =>
        _known.AddRange(
            map?.Entries.Select(entry => entry.Key).Where(key => Spelling.Nearest(key, _missing) is null) ?? []
        );

    public ValueShape.Keys AsAskedBy(object reader) => new(reader, [.. _known], [.. _missing], _defaults ?? []);

    public void ReportUnknownAndMissing()
    {
        if (map is null)
            return;

        foreach (var entry in map.Entries.Where(entry => !_known.Contains(entry.Key)))
        {
            var nearest = Spelling.Nearest(entry.Key, _known.Where(key => !Has(key)))
                ?? Spelling.Nearest(entry.Key, _known);
            var mend =
                nearest is not null ? $"Did you mean '{nearest}'?"
                : entry.Key.All(char.IsAsciiDigit)
                    ? "If this is part of a number, write it with a decimal point and no comma."
                : $"The keys here are: {string.Join(", ", _known)}.";
            self.Problems.Error(entry.Place, $"{Name} has an unknown key {Spelling.Quote(entry.Key)}.", mend);

            // One misspelling is one problem.
            if (nearest is not null)
                _missing.Remove(nearest);
        }

        foreach (var key in _missing)
            self.Problems.Error(self.Place, $"{Name} has no {key}.", $"Add '{key}: …'.");
    }
}
