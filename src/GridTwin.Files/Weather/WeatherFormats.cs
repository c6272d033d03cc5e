using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Recognises a weather file by its first lines, and hands it to the reader of its format.</summary>
internal static partial class WeatherFormats
{
    public const string Names = "EPW, TMY3, PVGIS, NSRDB or Open-Meteo";

    private const int PreambleCharacters = 8000;

    public static bool IsWeather(TextFile file) => IsEpw(file) || OtherSignatures().IsMatch(Preamble(file));

    public static WeatherFile Read(TextFile file)
    {
        // The quotes in the free text of an EPW header need not pair up.
        var text = IsEpw(file)
            ? TextFile.Of(file.Name, file.ReadText().Replace("\"", "", StringComparison.Ordinal))
            : file;
        var rows = new WeatherRows(file, DelimitedText.Split(text).Rows);
        var weather = EpwFormat.TryRead(rows)
            ?? Tmy3Format.TryRead(rows)
            ?? PvgisFormat.TryRead(rows)
            ?? NsrdbFormat.TryRead(rows)
            ?? OpenMeteoFormat.TryRead(rows);
        if (weather is null)
        {
            throw new InputException(
                file.At(1),
                $"This is not a weather file of a known kind: {Names}.",
                "Use one of those, or give irradiance_w_m2, temperature_c and wind_m_s as profiles with {file, column}."
            );
        }

        if (weather.Rows.Count == 0)
        {
            throw new InputException(
                file.At(1),
                "The weather file has no rows of data.",
                "Check that it was downloaded whole."
            );
        }

        return weather;
    }

    private static bool IsEpw(TextFile file) => EpwSignature().IsMatch(Preamble(file));

    private static string Preamble(TextFile file) => file.ReadStart(PreambleCharacters);

    [GeneratedRegex(
        "^\"?LOCATION\"?\\s*[,;\\t](?:[^\\n,;\\t]*[,;\\t]){5}[-\" ]*[0-9]",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex EpwSignature();

    [GeneratedRegex(
        @"ETR \(W/m|Latitude \(decimal degrees\)|utc_offset_seconds|Location ID.*Time Zone",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherSignatures();
}
