using System.Globalization;
using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>
/// One value in a twin, with the name by which messages call it. A conversion that fails records the problem and gives a
/// stand-in (NaN for a number, so that later comparisons stay silent). A required key that is missing has no node.
/// </summary>
internal sealed record Field(Node? Node, string Name, SourceLocation Place, ProblemList Problems)
{
    public void Error(string cause, string mend) => Problems.Error(Place, $"{Name} {cause}", mend);

    public void Warn(string cause, string mend) => Problems.Warn(Place, $"{Name} {cause}", mend);

    public string? AsText(string what = "text", string mend = "Write a single value.")
    {
        Problems.Listener?.Invoke(
            Node,
            new ValueShape.Scalar(() => new() { ["type"] = new JsonArray("string", "number", "boolean") })
        );
        if (Node is ScalarNode { IsNull: false } scalar)
            return scalar.Text.Trim();
        if (Node is not null)
            WrongShape(what, mend);
        return null;
    }

    public double AsNumber(Bounds bounds)
    {
        Problems.Listener?.Invoke(Node, bounds.As("number"));
        if (AsText("a number", bounds.Fix) is not { } text)
            return double.NaN;
        if (
            !double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || !double.IsFinite(value)
        )
        {
            Error(
                $"is {Spelling.Quote(text)}, which is not a number.",
                "Write digits with a decimal point and no unit, such as 12.5. The unit is in the key's name."
            );
        }
        else if (!bounds.Holds(value))
        {
            Error($"is {text}, which is out of range.", bounds.Fix);
        }
        else
        {
            return value;
        }

        return double.NaN;
    }

    public int AsWholeNumber(Bounds bounds)
    {
        Problems.Listener?.Invoke(Node, bounds.As("integer"));
        var value = AsNumber(bounds);
        if (double.IsFinite(value) && !double.IsInteger(value))
            Error($"is {Text.Number(value)}, which is not a whole number.", "Use a whole number.");
        return (int)value;
    }

    public bool AsBool()
    {
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.Of("boolean", "true or false"));
        if (AsText("true or false") is not { } text)
            return false;
        var value = ParseBool(text);
        if (value is null)
            Error($"is {Spelling.Quote(text)}.", "Write true or false.");
        return value ?? false;
    }

    public static bool? ParseBool(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => true,
            "false" or "no" or "off" or "0" => false,
            _ => null,
        };

    public Duration? AsSignedDuration()
    {
        Problems.Listener?.Invoke(
            Node,
            new ValueShape.Scalar(() => new() { ["type"] = new JsonArray("string", "number"), ["title"] = "duration" })
        );
        if (AsText("a duration", Durations.Fix) is not { } text)
            return null;
        var duration = Durations.Parse(text);
        if (duration is null)
            Error($"is {Spelling.Quote(text)}, which is not a duration.", Durations.Fix);
        return duration;
    }

    public Duration? AsDuration(bool mayBeZero = true)
    {
        var duration = AsSignedDuration();
        if (duration is null || duration > Duration.Zero || (duration == Duration.Zero && mayBeZero))
            return duration;
        Error(mayBeZero ? "is negative." : "must be at least 1s.", Durations.Fix);
        return null;
    }

    public DateTimeZone? AsZone()
    {
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.Of("string", "IANA time zone"));
        if (AsText("a time zone") is not { } text)
            return null;
        var ids = DateTimeZoneProviders.Tzdb.Ids;
        if (
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(
                ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase)) ?? text
            ) is
            { } zone
        )
        {
            return zone;
        }

        Error(
            $"is {Spelling.Quote(text)}, which is not an IANA time zone.",
            Spelling.Nearest(text, ids) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : "Use a name such as Europe/Amsterdam, UTC or UTC+02."
        );
        return null;
    }

    /// <summary>A time without an offset is read in <paramref name="zone"/>, and must occur there exactly once.</summary>
    public Instant? AsInstant(DateTimeZone zone)
    {
        const string Mend = "Write it as 2026-06-15T08:30, with an offset such as +02:00 if it is not local time.";
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.Of("string", "date and time"));
        if (AsText("a date and time", Mend) is not { } text)
            return null;
        if (
            WrittenTimestamp.Parse(text) is not { OrderIsOpen: false } stamp
            || stamp.ToLocal(DateOrder.DayFirst) is not { } local
        )
        {
            Error($"is {Spelling.Quote(text)}, which is not a date and time.", Mend);
            return null;
        }

        if (stamp.Offset is { } offset)
            return local.WithOffset(offset).ToInstant();
        var mapping = zone.MapLocal(local);
        if (mapping.Count == 1)
            return mapping.Single().ToInstant();
        if (mapping.Count == 0)
        {
            Error($"is {text}, which the clocks in {zone.Id} skip.", "Use a time that exists, or add an offset.");
        }
        else
        {
            Error(
                $"is {text}, which occurs twice in {zone.Id}.",
                $"Add {mapping.First().Offset:m} for the first or {mapping.Last().Offset:m} for the second."
            );
        }

        return null;
    }

    public T? AsChoice<T>(params (string Word, T Value)[] choices)
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        Problems.Listener?.Invoke(
            Node,
            new ValueShape.Scalar(() => new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) })
        );
        if (AsText("one word", $"Use one of: {string.Join(", ", words)}.") is not { } text)
            return default;
        var index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return choices[index].Value;
        Error($"cannot be {Spelling.Quote(text)}.", Spelling.Suggest(text, words));
        return default;
    }

    public List<Field> AsList()
    {
        Problems.Listener?.Invoke(Node, new ValueShape.List());
        if (Node is ListNode list)
            return [.. list.Items.Select((item, index) => new Field(item, $"{Name}[{index}]", item.Place, Problems))];
        if (Node is not null)
            WrongShape("a list", "Write it as [a, b, c].");
        return [];
    }

    /// <summary>A map whose keys are the user's own names.</summary>
    public List<(string Key, Field Value)> AsNamed()
    {
        Problems.Listener?.Invoke(Node, new ValueShape.Named());
        return [.. AsMap()?.Entries.Select(entry => (entry.Key, Child(entry))) ?? []];
    }

    /// <summary>A map with fixed keys. Those that <paramref name="read"/> does not ask for are errors.</summary>
    public T AsSection<T>(Func<Section, T> read)
    {
        var section = new Section(this, AsMap());
        var value = read(section);
        Problems.Listener?.Invoke(Node, section.AsAskedBy(read.Method));
        section.ReportUnknownAndMissing();
        return value;
    }

    /// <summary>One word that names a preset, <c>none</c>, or a map of the details.</summary>
    public T? AsPreset<T>(Func<Section, T> read, params (string Word, T? Value)[] presets)
        where T : class => Node is MapNode ? AsSection(read) : AsChoice([.. presets, ("none", null)]);

    public Field Child(Entry entry) =>
        new(entry.Value, Name.Length == 0 ? entry.Key : $"{Name}.{entry.Key}", entry.Place, Problems);

    private MapNode? AsMap()
    {
        if (Node is not (null or MapNode))
            WrongShape("a map of keys", "Write 'key: value' lines indented below it, or {key: value}.");
        return Node as MapNode;
    }

    private void WrongShape(string what, string mend) =>
        Error(Node is ScalarNode { IsNull: true } ? $"has no value; it should be {what}." : $"should be {what}.", mend);
}
