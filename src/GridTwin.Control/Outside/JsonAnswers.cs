using System.Text.Json;

namespace GridTwin.Control;

/// <summary>Reads answers strictly, so that a misspelt key is an error and not a silent default.</summary>
internal static class JsonAnswers
{
    public const int MaxCharacters = 16_000_000;
    private const double MaxMagnitude = 1e9;

    /// <summary><paramref name="read"/> throws <see cref="ArgumentException"/> to say what is wrong.</summary>
    public static T Read<T>(string answer, Func<JsonElement, T> read, Func<string, Exception> failure)
    {
        try
        {
            using var document = JsonDocument.Parse(answer);
            return read(document.RootElement);
        }
        catch (JsonException)
        {
            throw failure(
                $"answered {Spelling.Quote(answer)}, which is not JSON. Print anything else to standard error."
            );
        }
        catch (ArgumentException exception)
        {
            throw failure($"answered {Spelling.Quote(answer)}. {exception.Message}");
        }
    }

    /// <summary>The members of an object. If any keys are listed as known, all others are refused.</summary>
    public static IEnumerable<JsonProperty> Members(this JsonElement element, string what, params string[] known)
    {
        if (element.ValueKind != JsonValueKind.Object)
            throw new ArgumentException($"{what} should be an object.");
        return element.EnumerateObject().Select(member => RequireKnown(member, what, known));
    }

    public static double Number(this JsonProperty member)
    {
        var isNumber = member.Value.ValueKind == JsonValueKind.Number;
        if (isNumber && member.Value.TryGetDouble(out var value) && Math.Abs(value) <= MaxMagnitude)
            return value;
        throw new ArgumentException($"{Spelling.Quote(member.Name)} should be a number.");
    }

    public static bool Flag(this JsonProperty member) =>
        member.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? member.Value.GetBoolean()
            : throw new ArgumentException($"{Spelling.Quote(member.Name)} should be true or false.");

    private static JsonProperty RequireKnown(JsonProperty member, string what, string[] known)
    {
        if (known.Length == 0 || known.Contains(member.Name))
            return member;

        var suggestion = Spelling.Suggest(member.Name, known);
        throw new ArgumentException($"{what} has an unknown key {Spelling.Quote(member.Name)}. {suggestion}");
    }
}
