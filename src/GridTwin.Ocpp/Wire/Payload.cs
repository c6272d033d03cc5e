using System.Text.Json;
using NodaTime.Text;

namespace GridTwin.Ocpp;

/// <summary>The errors that answer a call. Each version spells them in its own way.</summary>
internal enum CallError
{
    NotImplemented,
    NotSupported,
    Frame,
    Format,
    Occurrence,
    Type,
    Property,
}

/// <summary>A message of the backend cannot be carried out. The text is a sentence for its sender.</summary>
internal sealed class CallException(CallError error, string message) : Exception(message)
{
    public CallError Error => error;
}

/// <summary>
/// Reads an object in a backend's message, and throws a <see cref="CallException"/> where that breaks the schema.
/// </summary>
/// <param name="element">The object.</param>
/// <param name="remark">Is told of each fault that does not keep the message from being understood.</param>
/// <param name="isAnswer">An answer cannot be refused, so its nulls and unknown fields are only remarked on.</param>
internal sealed class Payload(JsonElement element, Action<string> remark, bool isAnswer)
{
    public JsonElement Element { get; } =
        element.ValueKind == JsonValueKind.Object
            ? element
            : throw new CallException(CallError.Format, "The payload is not an object.");

    /// <summary>Names all the fields that it may have.</summary>
    public Payload Only(params string[] names)
    {
        foreach (var field in Element.EnumerateObject())
        {
            if (!names.Contains(field.Name))
                Complain(CallError.Format, $"There is no field {Spelling.Quote(field.Name)}.");
            else if (field.Value.ValueKind == JsonValueKind.Null)
                Complain(CallError.Type, $"{field.Name} is null, where an absent field must be left out.");
        }

        return this;
    }

    public bool Has(string name) =>
        Element.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null;

    public void Remark(string text) => remark(text);

    public string Text(string name, int maxLength) => TextOf(Field(name), name, maxLength);

    public string? OptionalText(string name, int maxLength) => Has(name) ? Text(name, maxLength) : null;

    public List<string> Texts(string name, int maxLength) =>
        Items(name).ConvertAll(item => TextOf(item, name, maxLength));

    public double Number(string name) => NumberOf(Field(name), name);

    /// <summary>An identifier, for which backends also use numbers beyond 32 bits.</summary>
    public long Id(string name) => IdOf(Field(name), name);

    public long? OptionalId(string name) => Has(name) ? Id(name) : null;

    public List<long> Ids(string name) => Items(name).ConvertAll(item => IdOf(item, name));

    public int Integer(string name) =>
        Id(name) is >= int.MinValue and <= int.MaxValue and var value
            ? (int)value
            : throw new CallException(CallError.Property, $"{name} is too large.");

    public int? OptionalInteger(string name) => Has(name) ? Integer(name) : null;

    public string Choice(string name, params string[] choices)
    {
        var text = Text(name, int.MaxValue);
        return choices.Contains(text)
            ? text
            : throw new CallException(CallError.Property, $"{name} is not one of {string.Join(", ", choices)}.");
    }

    public string? OptionalChoice(string name, params string[] choices) => Has(name) ? Choice(name, choices) : null;

    public T Choice<T>(string name)
        where T : struct, Enum => Enum.Parse<T>(Choice(name, Enum.GetNames<T>()));

    public T? OptionalChoice<T>(string name)
        where T : struct, Enum => Has(name) ? Choice<T>(name) : null;

    public Instant Time(string name)
    {
        var text = Text(name, int.MaxValue).ToUpperInvariant();
        if (OffsetDateTimePattern.ExtendedIso.Parse(text) is { Success: true } withZone)
            return withZone.Value.ToInstant();
        if (LocalDateTimePattern.ExtendedIso.Parse(text) is not { Success: true } local)
            throw new CallException(CallError.Property, $"{name} is not a time such as 2026-03-10T08:00:00Z.");

        remark($"{name} has no time zone, and was read as UTC.");
        return local.Value.InUtc().ToInstant();
    }

    public Instant? OptionalTime(string name) => Has(name) ? Time(name) : null;

    public Payload Child(string name) => ChildOf(Field(name), name);

    public Payload? OptionalChild(string name) => Has(name) ? Child(name) : null;

    /// <summary>A list of at least one object.</summary>
    public List<Payload> Children(string name) =>
        Items(name) is { Count: > 0 } items
            ? items.ConvertAll(item => ChildOf(item, name))
            : throw new CallException(CallError.Occurrence, $"{name} is missing or empty.");

    private static JsonElement OfKind(JsonElement value, JsonValueKind kind, string name) =>
        value.ValueKind == kind
            ? value
            : throw new CallException(CallError.Type, $"{name} is not a JSON {kind.ToString().ToLowerInvariant()}.");

    private static string TextOf(JsonElement value, string name, int maxLength)
    {
        var text = OfKind(value, JsonValueKind.String, name).GetString() ?? "";
        return text.Length <= maxLength
            ? text
            : throw new CallException(CallError.Property, $"{name} is longer than {maxLength} characters.");
    }

    private static double NumberOf(JsonElement value, string name) =>
        OfKind(value, JsonValueKind.Number, name).TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw new CallException(CallError.Property, $"{name} is too large.");

    private static long IdOf(JsonElement value, string name)
    {
        var number = NumberOf(value, name);
        if (!double.IsInteger(number))
            throw new CallException(CallError.Type, $"{name} is not a whole number.");
        return value.TryGetInt64(out var exact) ? exact : (long)number;
    }

    private Payload ChildOf(JsonElement value, string name) =>
        new(OfKind(value, JsonValueKind.Object, name), remark, isAnswer);

    private JsonElement Field(string name) =>
        Has(name) ? Element.GetProperty(name) : throw new CallException(CallError.Occurrence, $"{name} is missing.");

    /// <summary>An absent list is an empty one.</summary>
    private List<JsonElement> Items(string name) =>
        Has(name) ? [.. OfKind(Field(name), JsonValueKind.Array, name).EnumerateArray()] : [];

    private void Complain(CallError error, string text)
    {
        if (!isAnswer)
            throw new CallException(error, text);
        remark(text);
    }
}
