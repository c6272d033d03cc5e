using System.Text.Json;

namespace GridTwin.Control;

/// <summary>A conversation in JSON with an outside program.</summary>
internal interface IJsonLink : IDisposable
{
    /// <summary>Throws <see cref="OutsideFailureException"/> if no answer comes, or if <paramref name="read"/> cannot use it.</summary>
    Task<T> AskAsync<T>(string json, Func<JsonElement, T> read);
}

/// <summary>Reads answers strictly, so that a misspelt key is an error and not a silent default.</summary>
internal static class JsonAnswers
{
    public const int MostCharacters = 16_000_000;

    /// <summary>A reader throws <see cref="ArgumentException"/> to say what is wrong.</summary>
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

    public static IEnumerable<JsonProperty> Members(this JsonElement element, string what, params string[] known)
    {
        if (element.ValueKind != JsonValueKind.Object)
            throw new ArgumentException($"{what} should be an object.");
        return element
            .EnumerateObject()
            .Select(member =>
                known.Length == 0 || known.Contains(member.Name)
                    ? member
                    : throw new ArgumentException(
                        $"{what} has an unknown key {Spelling.Quote(member.Name)}. {Spelling.Suggest(member.Name, known)}"
                    )
            );
    }

    public static double Number(this JsonProperty member) =>
        member.Value.ValueKind == JsonValueKind.Number
        && member.Value.TryGetDouble(out var value)
        && Math.Abs(value) <= 1e9
            ? value
            : throw new ArgumentException($"{Spelling.Quote(member.Name)} should be a number.");

    public static bool Flag(this JsonProperty member) =>
        member.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? member.Value.GetBoolean()
            : throw new ArgumentException($"{Spelling.Quote(member.Name)} should be true or false.");
}
