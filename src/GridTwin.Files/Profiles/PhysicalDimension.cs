using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>What a profile measures, and the units that it may come in.</summary>
/// <param name="Examples">Its units, for messages.</param>
/// <param name="Parse">Gives null for text that is not one of its units.</param>
internal sealed partial record PhysicalDimension(string Examples, Func<string, Unit?> Parse)
{
    private const int MinUnitLength = 2;
    private const int MaxUnitLength = 19;
    private const int MaxHeaderLength = 500;

    public static PhysicalDimension Power { get; } =
        Of(
            new Unit("kW", 1),
            new Unit("W", 1e-3),
            new Unit("MW", 1e3),
            new Unit("kWh", 1) { IsPerInterval = true },
            new Unit("Wh", 1e-3) { IsPerInterval = true },
            new Unit("MWh", 1e3) { IsPerInterval = true }
        );

    public static PhysicalDimension Energy { get; } =
        Of(new Unit("kWh", 1), new Unit("Wh", 1e-3), new Unit("MWh", 1e3));

    public static PhysicalDimension Irradiance { get; } =
        Of(new Unit("W/m2", 1), new Unit("kW/m2", 1e3), new Unit("Wh/m2", 1) { IsPerInterval = true });

    public static PhysicalDimension Temperature { get; } =
        Of(new Unit("C", 1), new Unit("K", 1) { Offset = -273.15 }, new Unit("F", 5.0 / 9) { Offset = -160.0 / 9 });

    public static PhysicalDimension Speed { get; } =
        Of(new Unit("m/s", 1), new Unit("km/h", 1 / 3.6), new Unit("mph", 0.44704), new Unit("kn", 1852.0 / 3600));

    public static PhysicalDimension Price { get; } =
        new("EUR/kWh, EUR/MWh, ct/kWh, or the same in another currency", PriceUnits.Parse);

    /// <summary>The dimensions that a series may have, the likeliest first.</summary>
    public static IReadOnlyList<PhysicalDimension> All { get; } = [Price, Power, Irradiance, Speed, Temperature];

    public static bool IsUnit(string text) =>
        text.Length is >= MinUnitLength and <= MaxUnitLength && All.Any(dimension => dimension.Parse(text) is not null);

    /// <summary>What the twin's profile of this name measures.</summary>
    public static PhysicalDimension OfKey(string name) =>
        name switch
        {
            Weather.IrradianceKey => Irradiance,
            Weather.TemperatureKey => Temperature,
            Weather.WindKey => Speed,
            _ => name.EndsWith("_kw", StringComparison.Ordinal) ? Power : Price,
        };

    /// <summary>The unit that a column's name gives in brackets, as its last words, or else as any word.</summary>
    public Unit? InHeader(string header)
    {
        if (header.Length > MaxHeaderLength)
            return null;

        var inBrackets = Brackets().Matches(header).Select(match => JoinPrefix(match.Groups[1].Value));
        var lastWords = WordStarts().Matches(header).Select(match => JoinPrefix(header[match.Index..]));
        if (inBrackets.Concat(lastWords).Select(Parse).FirstOrDefault(unit => unit is not null) is { } found)
            return found;

        // Only a word that can be nothing but a unit counts elsewhere, and only if the name has no other.
        var words = UnitWords()
            .Matches(header)
            .Select(match =>
                Parse(match.Value.StartsWith("kilo", StringComparison.OrdinalIgnoreCase) ? "kWh" : match.Value)
            );
        return words.Distinct().ToList() is [{ IsAmbiguous: false } only] ? only : null;
    }

    /// <summary>Reads a <c>unit</c> key. Null if it is left out, or, with the problem recorded, unknown.</summary>
    public Unit? Read(Field? field)
    {
        if (field?.AsText() is not { } text)
            return null;
        var unit = Parse(text);
        if (unit is null)
        {
            field.Error(
                $"is {Spelling.Quote(text)}, which is not a unit of this quantity.",
                $"Use one of: {Examples}."
            );
        }

        return unit;
    }

    private static PhysicalDimension Of(params Unit[] units)
    {
        Unit? Find(string text)
        {
            var name = NormaliseSpelling(text);
            return Array.Find(units, unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        }

        return new PhysicalDimension(string.Join(", ", units.Select(unit => unit.Name)), Find);
    }

    private static string NormaliseSpelling(string text) =>
        text.Trim()
            .Replace("^", "", StringComparison.Ordinal)
            .Replace("Whr", "Wh", StringComparison.OrdinalIgnoreCase)
            .Replace('²', '2')
            .Replace('_', '/')
            .TrimStart('°');

    /// <summary>Turns <c>k_wh</c>, which some tools make of <c>kWh</c>, back into one word.</summary>
    private static string JoinPrefix(string words) =>
        words is ['k' or 'K' or 'M', ' ' or '_', 'W' or 'w', ..] ? words.Remove(1, 1) : words;

    [GeneratedRegex(@"[\[(]([^\])]*)[\])]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"(?<=^|[\s_,/])[^\s_,/]")]
    private static partial Regex WordStarts();

    [GeneratedRegex(
        @"(?<![A-Za-z/]|(?i:per|(?<![a-z])[km])[\s_])(?i:[kM]Wh?|Wh|kilowatt[- ]?hours?)(?![A-Za-z/])"
            + "|(?<=[A-Za-z])(?<!(?i:per))(?i:kwh)$|(?<=[a-jln-z])(?<!Per)M?Wh$",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitWords();
}
