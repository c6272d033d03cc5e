using System.Collections;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace GridTwin.Ocpp;

/// <summary>The charge points' passwords, and what keeps them out of every log and message.</summary>
internal sealed partial class Secrets
{
    /// <summary>With an underscore and a charge point's id appended, it names that one's own password.</summary>
    public const string Variable = "GRIDTWIN_OCPP_PASSWORD";

    private const string Mask = "***";

    private readonly Dictionary<string, string> _passwords;
    private readonly string[] _spellings;

    public Secrets(IDictionary environment)
    {
        _passwords = environment
            .Keys.OfType<string>()
            .Where(name => name.StartsWith(Variable, StringComparison.Ordinal) && $"{environment[name]}".Length > 0)
            .ToDictionary(name => name, name => $"{environment[name]}");
        var spellings = _passwords.Values.SelectMany(password => new[] { password, Escaped(password) });
        _spellings = [.. spellings.Distinct().OrderByDescending(spelling => spelling.Length)];
    }

    public bool HasAny => _passwords.Count > 0;

    /// <summary>The header for HTTP Basic authentication. Null without a password.</summary>
    public string? AuthorizationOf(string id)
    {
        var suffix = string.Concat(id.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        var password = _passwords.GetValueOrDefault($"{Variable}_{suffix.ToUpperInvariant()}")
            ?? _passwords.GetValueOrDefault(Variable);
        return password is null ? null : $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{id}:{password}"))}";
    }

    /// <summary>Masks the passwords, a header that a backend echoes, and any new password that it sets.</summary>
    public string Hide(string text)
    {
        if (PasswordSetting().IsMatch(text))
            text = SettingValue().Replace(text, $"$1\"{Mask}\"");
        if (HasAny)
            text = BasicHeader().Replace(text, $"Basic {Mask}");
        return _spellings.Aggregate(text, (hidden, secret) => hidden.Replace(secret, Mask, StringComparison.Ordinal));
    }

    private static string Escaped(string text) => JsonEncodedText.Encode(text, Frames.Options.Encoder).Value;

    [GeneratedRegex("AuthorizationKey|BasicAuthPassword", RegexOptions.IgnoreCase)]
    private static partial Regex PasswordSetting();

    [GeneratedRegex("""("(?:value|attributeValue)"\s*:\s*)"(?:\\.|[^"\\])*"?""")]
    private static partial Regex SettingValue();

    [GeneratedRegex("Basic [A-Za-z0-9+/]+=*")]
    private static partial Regex BasicHeader();
}
