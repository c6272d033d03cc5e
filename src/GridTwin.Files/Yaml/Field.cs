using System.Globalization;

namespace GridTwin.Files;

/// <summary>
/// One value in a twin, with the name by which messages call it. A conversion that fails records the problem and
/// returns a placeholder, so that reading can go on. For a number that is NaN, so later comparisons report nothing.
/// </summary>
/// <param name="Node">Null for a required key that is missing, which its <see cref="Section"/> reports.</param>
/// <param name="Name">The path to the value, such as <c>lot.sessions[2].arrival</c>.</param>
/// <param name="Place">Where it is written.</param>
/// <param name="Problems">Where its errors and warnings go.</param>
internal sealed record Field(Node? Node, string Name, SourceLocation Place, ProblemList Problems)
{
    private const char TypographicMinus = '−';

    public static bool? ParseBool(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => true,
            "false" or "no" or "off" or "0" => false,
            _ => null,
        };

    /// <summary>Records an error. The cause continues a sentence that starts with the field's name.</summary>
    public void Error(string cause, string fix) => Problems.Error(Place, $"{Name} {cause}", fix);

    public void Warn(string cause, string fix) => Problems.Warn(Place, $"{Name} {cause}", fix);

    public string? AsText(string what = "text", string fix = "Write a single value.")
    {
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.AnyText);
        if (Node is ScalarNode { IsNull: false } scalar)
            return scalar.Text.Trim();
        if (Node is not null)
            ReportWrongShape(what, fix);
        return null;
    }

    public double AsNumber(Bounds bounds)
    {
        Problems.Listener?.Invoke(Node, bounds.ToShape("number"));
        if (AsText("a number", bounds.Fix) is not { } text)
            return double.NaN;

        if (ParseNumber(text) is not { } value)
        {
            Error(
                $"is {Spelling.Quote(text)}, which is not a number.",
                "Write digits with a decimal point and no unit, such as 12.5. The unit is in the key's name."
            );
            return double.NaN;
        }

        if (!bounds.Contains(value))
        {
            Error($"is {text}, which is out of range.", bounds.Fix);
            return double.NaN;
        }

        return value;
    }

    public int AsWholeNumber(Bounds bounds)
    {
        Problems.Listener?.Invoke(Node, bounds.ToShape("integer"));
        var value = AsNumber(bounds);
        if (double.IsFinite(value) && !double.IsInteger(value))
            Error($"is {Text.Number(value)}, which is not a whole number.", "Use a whole number.");
        return (int)value;
    }

    public bool AsBool()
    {
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.Boolean);
        if (AsText("true or false") is not { } text)
            return false;

        var value = ParseBool(text);
        if (value is null)
            Error($"is {Spelling.Quote(text)}.", "Write true or false.");
        return value ?? false;
    }

    public Duration? AsSignedDuration()
    {
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.Duration);
        if (AsText("a duration", Durations.Fix) is not { } text)
            return null;

        var duration = Durations.Parse(text);
        if (duration is null)
            Error($"is {Spelling.Quote(text)}, which is not a duration.", Durations.Fix);
        return duration;
    }

    public Duration? AsDuration(bool mayBeZero = true)
    {
        if (AsSignedDuration() is not { } duration)
            return null;

        var isAllowed = mayBeZero ? duration >= Duration.Zero : duration > Duration.Zero;
        if (isAllowed)
            return duration;
        Error(mayBeZero ? "is negative." : "must be at least 1s.", Durations.Fix);
        return null;
    }

    public DateTimeZone? AsZone()
    {
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.TimeZone);
        if (AsText("a time zone") is not { } text)
            return null;

        var zones = DateTimeZoneProviders.Tzdb;
        var listedId = zones.Ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase));

        // Fixed offsets such as UTC+02 are valid, but not listed.
        if (zones.GetZoneOrNull(listedId ?? text) is { } zone)
            return zone;

        var fix = Spelling.Nearest(text, zones.Ids) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : "Use a name such as Europe/Amsterdam, UTC or UTC+02.";
        Error($"is {Spelling.Quote(text)}, which is not an IANA time zone.", fix);
        return null;
    }

    /// <summary>A time without an offset is read in <paramref name="zone"/>, and must occur there once.</summary>
    public Instant? AsInstant(DateTimeZone zone)
    {
        const string Fix = "Write it as 2026-06-15T08:30, with an offset such as +02:00 if it is not local time.";
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.DateAndTime);
        if (AsText("a date and time", Fix) is not { } text)
            return null;

        if (
            WrittenTimestamp.Parse(text) is not { IsOrderAmbiguous: false } timestamp
            || timestamp.ToLocal(DateOrder.DayFirst) is not { } local
        )
        {
            Error($"is {Spelling.Quote(text)}, which is not a date and time.", Fix);
            return null;
        }

        return timestamp.Offset is { } offset ? local.WithOffset(offset).ToInstant() : InZone(local, zone, text);
    }

    public T? AsChoice<T>(params (string Word, T Value)[] choices)
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        Problems.Listener?.Invoke(Node, ValueShape.Scalar.OneOf(words));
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
            ReportWrongShape("a list", "Write it as [a, b, c].");
        return [];
    }

    /// <summary>Reads one text, or a list of at least one.</summary>
    public List<string> AsTextOrList()
    {
        if (Node is not ListNode)
            return [AsText(fix: "Write a single value, or a list such as [a, b].") ?? ""];

        var texts = AsList().ConvertAll(item => item.AsText() ?? "");
        if (texts.Count > 0)
            return texts;
        Error("is empty.", "Write a single value, or a list such as [a, b].");
        return [""];
    }

    /// <summary>Reads a map whose keys are the user's own names.</summary>
    public List<(string Key, Field Value)> AsNamed()
    {
        Problems.Listener?.Invoke(Node, new ValueShape.Named());
        var entries = AsMap()?.Entries ?? [];
        return [.. entries.Select(entry => (entry.Key, Child(entry)))];
    }

    /// <summary>Reads a map with fixed keys. Those that <paramref name="read"/> does not ask for are errors.</summary>
    public T AsSection<T>(Func<Section, T> read)
    {
        var section = new Section(this, AsMap());
        var value = read(section);
        Problems.Listener?.Invoke(Node, section.ToShape(read.Method));
        section.ReportUnknownAndMissing();
        return value;
    }

    /// <summary>Reads the name of a preset, the word <c>none</c>, or a map with the details.</summary>
    public T? AsPreset<T>(Func<Section, T> read, params (string Word, T? Value)[] presets)
        where T : class => Node is MapNode ? AsSection(read) : AsChoice([.. presets, ("none", null)]);

    public Field Child(Entry entry)
    {
        var name = Name.Length == 0 ? entry.Key : $"{Name}.{entry.Key}";
        return new Field(entry.Value, name, entry.Place, Problems);
    }

    private static double? ParseNumber(string text)
    {
        var plainText = text.Replace(TypographicMinus, '-');
        var isNumber = double.TryParse(plainText, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    private Instant? InZone(LocalDateTime local, DateTimeZone zone, string text)
    {
        var mapping = zone.MapLocal(local);
        switch (mapping.Count)
        {
            case 0:
                Error($"is {text}, which the clocks in {zone.Id} skip.", "Use a time that exists, or add an offset.");
                return null;
            case 1:
                return mapping.Single().ToInstant();
            default:
                Error(
                    $"is {text}, which occurs twice in {zone.Id}.",
                    $"Add {mapping.First().Offset:m} for the first or {mapping.Last().Offset:m} for the second."
                );
                return null;
        }
    }

    private MapNode? AsMap()
    {
        if (Node is not (null or MapNode))
            ReportWrongShape("a map of keys", "Write 'key: value' lines indented below it, or {key: value}.");
        return Node as MapNode;
    }

    private void ReportWrongShape(string what, string fix)
    {
        var isEmpty = Node is ScalarNode { IsNull: true };
        Error(isEmpty ? $"has no value; it should be {what}." : $"should be {what}.", fix);
    }
}
