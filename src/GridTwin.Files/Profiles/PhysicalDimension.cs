using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>How a value in some unit becomes one in the twin's unit. Energy in an interval is also divided by the interval's hours.</summary>
internal sealed record Unit(double Factor, bool IsPerInterval = false, double Offset = 0, string? Currency = null)
{
    /// <summary>As a twin can spell it.</summary>
    public string Name { get; init; } = "";

    /// <summary>Read as a price only because one is wanted: it could as well be an energy.</summary>
    public bool IsDoubtful { get; init; }

    public static Unit Native { get; } = new(1);

    public double Convert(double value, Duration interval) =>
        (value * Factor / (IsPerInterval ? interval.TotalHours : 1)) + Offset;
}

/// <summary>What a profile measures, and the units that it may come in.</summary>
internal sealed partial record PhysicalDimension(string Examples, Func<string, Unit?> Parse)
{
    public static PhysicalDimension Power { get; } =
        Of(
            ("kW", new(1)),
            ("W", new(1e-3)),
            ("MW", new(1e3)),
            ("kWh", new(1, true)),
            ("Wh", new(1e-3, true)),
            ("MWh", new(1e3, true))
        );

    public static PhysicalDimension Energy { get; } = Of(("kWh", new(1)), ("Wh", new(1e-3)), ("MWh", new(1e3)));

    public static PhysicalDimension Irradiance { get; } =
        Of(("W/m2", new(1)), ("kW/m2", new(1e3)), ("Wh/m2", new(1, true)));

    public static PhysicalDimension Temperature { get; } =
        Of(("C", new(1)), ("K", new(1, Offset: -273.15)), ("F", new(5.0 / 9, Offset: -160.0 / 9)));

    public static PhysicalDimension Speed { get; } =
        Of(("m/s", new(1)), ("km/h", new(1 / 3.6)), ("mph", new(0.44704)), ("kn", new(1852.0 / 3600)));

    public static PhysicalDimension Price { get; } =
        new("EUR/kWh, EUR/MWh, ct/kWh, and so for other currencies", ParsePrice);

    /// <summary>Those that a series may have, the likeliest first.</summary>
    public static IReadOnlyList<PhysicalDimension> All { get; } = [Price, Power, Irradiance, Speed, Temperature];

    public static bool IsUnit(string text) =>
        text.Length is > 1 and < 20 && All.Any(dimension => dimension.Parse(text) is not null);

    /// <summary>What the twin's profile of this name measures.</summary>
    public static PhysicalDimension OfKey(string name) =>
        name switch
        {
            Weather.IrradianceKey => Irradiance,
            Weather.TemperatureKey => Temperature,
            Weather.WindKey => Speed,
            _ => name.EndsWith("_kw", StringComparison.Ordinal) ? Power : Price,
        };

    /// <summary>The unit that a column's name gives in brackets or as its last words.</summary>
    public Unit? InHeader(string header) =>
        header.Length > 500
            ? null
            : Brackets()
                .Matches(header)
                .Select(match => match.Groups[1].Value)
                .Concat(
                    WordStarts()
                        .Matches(header)
                        .Select(match => header[match.Index..])
                        .Select(words =>
                            words is ['k' or 'K' or 'M', ' ' or '_', 'W' or 'w', ..] ? words.Remove(1, 1) : words
                        )
                )
                .Select(Parse)
                .FirstOrDefault(unit => unit is not null);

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

    private static PhysicalDimension Of(params (string Name, Unit Unit)[] units) =>
        new(string.Join(", ", units.Select(unit => unit.Name)), text =>
            Array
                .Find(Array.ConvertAll(units, unit => (unit.Name, Unit: unit.Unit with { Name = unit.Name })), unit =>
                    unit.Name.Equals(
                        text.Trim()
                            .Replace("^", "", StringComparison.Ordinal)
                            .Replace("Whr", "Wh", StringComparison.OrdinalIgnoreCase)
                            .Replace('²', '2')
                            .Replace('_', '/')
                            .TrimStart('°'),
                        StringComparison.OrdinalIgnoreCase
                    )
                )
                .Unit
        );

    private static Unit? ParsePrice(string text)
    {
        if (PricePattern().Match(text.Trim()) is not { Success: true, Groups: var parts })
            return null;
        var code = parts["code"].Value;
        var currency =
            code.Length > 0 && code.All(char.IsUpper) ? code
            : text.Contains('€', StringComparison.Ordinal) ? "EUR"
            : text.Contains('£', StringComparison.Ordinal) ? "GBP"
            : null;
        return new(
            (parts["cents"].Success ? 0.01 : 1) * (parts["mega"].Success ? 1e-3 : 1),
            Currency: code.Length > 0 ? currency : null
        )
        {
            IsDoubtful = !SaysPrice().IsMatch(text),
            Name =
                $"{(parts["cents"].Success ? "ct" : currency ?? (text.Contains('$', StringComparison.Ordinal) ? "$" : "currency"))}/{(parts["mega"].Success ? "MWh" : "kWh")}",
        };
    }

    [GeneratedRegex(
        @"^(?:(?<cents>ct|cents?|c|p|¢|øre|öre)|per|(?<code>[a-z]{3})|euro|currency|[$€£¥])?[\s_/]*(?:per[\s_]*)?(?:k|(?<mega>M))Whr?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PricePattern();

    [GeneratedRegex("/|per|[$€£¥¢]|eur|usd|gbp|aud|cent", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysPrice();

    [GeneratedRegex(@"[\[(]([^\])]*)[\])]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"(?<=^|[\s_,/])[^\s_,/]")]
    private static partial Regex WordStarts();
}
